package io.flexpool.agent.cli;

import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.input.Text;
import io.flexpool.message.Offer;
import io.flexpool.time.Slots;
import java.io.PrintWriter;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An offer as text for a person. */
final class OfferTable {
  private OfferTable() {}

  static void print(PrintWriter out, Offer offer, @Nullable Response response) {
    Flexibility flexibility = offer.flexibility();
    Envelope envelope = flexibility.envelopes().get(0);
    BaselineDetail detail = Objects.requireNonNull(offer.detail());
    Store store = Objects.requireNonNull(flexibility.store());
    out.printf(
        "Offsets for %s h on %s at risk %s.%n",
        Text.number(envelope.durationSlots() * Slots.HOURS),
        offer.day().date(),
        Text.number(offer.risk()));
    if (response != null) {
      Response.Room room = response.room();
      out.printf(
          Locale.ROOT,
          "A kWh moves the room by %.2f ± %.2f K, with a lag of %s h.%n",
          room.kPerKwh(),
          room.errorKPerKwh(),
          Text.number(room.lagHours()));
    }
    out.println();
    out.println(
        "slot  start  baseline kW  down kW    up kW  hot water kW  error kW  store from kWh   to"
            + " kWh");
    for (int t = 0; t < offer.day().slots(); t++) {
      boolean open = t >= store.firstSlot() && t < store.endSlot();
      out.printf(
          Locale.ROOT,
          "%4d  %s  %11.3f  %7.3f  %7.3f  %12.3f  %8.3f  %14s  %7s%n",
          t,
          LocalTime.ofInstant(offer.day().slotStart(t), offer.day().zone()),
          flexibility.baselineKw().get(t),
          envelope.downKw().get(t),
          envelope.upKw().get(t),
          detail.hotWaterKw().get(t),
          detail.errorKw().get(t),
          open ? kwh(store.down().feltKwh().get(t)) : "-",
          open ? kwh(store.up().feltKwh().get(t)) : "-");
    }
    out.printf("%nShifts%n  lead h  main h  rebound h  largest kW%n");
    for (Shift shift : flexibility.shifts()) {
      out.printf(
          Locale.ROOT,
          "  %6.2f  %6.2f  %9.2f  %10.2f%n",
          shift.leadSlots() * Slots.HOURS,
          shift.durationSlots() * Slots.HOURS,
          shift.reboundSlots() * Slots.HOURS,
          shift.kw().stream()
              .reduce(0, (one, other) -> Math.abs(other) > Math.abs(one) ? other : one));
    }
  }

  private static String kwh(double limit) {
    return Math.abs(limit) < Store.MAX_KWH ? Text.fixed(limit, 2) : "-";
  }
}
