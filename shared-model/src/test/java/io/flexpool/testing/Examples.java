package io.flexpool.testing;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Valid messages to start a test from. */
public final class Examples {
  public static final ZoneId ZURICH = ZoneId.of("Europe/Zurich");
  public static final LocalDay DAY = day("2026-01-22");

  public static final Lever ANY_POWER = new Lever(false, 100, 1, 44, 0);
  public static final Lever BLOCK = new Lever(true, 100, 1, 8, 4);

  private Examples() {}

  public static LocalDay day(String date) {
    return new LocalDay(LocalDate.parse(date), ZURICH);
  }

  /** A baseline of 2 kW, with 1 kW down and 1.5 kW up for three hours from any start. */
  public static Offer offer(String asset, LocalDay day) {
    int slots = day.slots();
    Envelope envelope =
        new Envelope(12, SlotValues.constant(slots, -1), SlotValues.constant(slots, 1.5));
    return new Offer(
        day,
        day.start().minus(Duration.ofHours(12)),
        0.5,
        8,
        new Flexibility(asset, SlotValues.constant(slots, 2), List.of(envelope)));
  }

  /** The same with a store, and a baseline that errs by 0.3 kW and by 0.1 kW for each K. */
  public static Offer offer(String asset, LocalDay day, Store store, int maxActivations) {
    Offer plain = offer(asset, day);
    Flexibility own = plain.flexibility();
    return new Offer(
        day,
        plain.issuedAt(),
        plain.risk(),
        plain.recoverySlots(),
        maxActivations,
        new Flexibility(asset, own.baselineKw(), own.envelopes(), List.of(), store),
        new BaselineDetail(
            SlotValues.constant(day.slots(), 0), SlotValues.constant(day.slots(), 0.3), 0.1));
  }

  /** 6 kWh each way, between 0 and 4 kW, with a controller that catches up within hours. */
  public static Store store(LocalDay day, Lever down, Lever up) {
    IntFunction<SlotValues> all = value -> SlotValues.constant(day.slots(), value);
    return new Store(
        new Dynamics(0.005, 0.04, 0.08, 1, 0),
        Charge.NONE,
        0,
        day.slots(),
        all.apply(4),
        new Store.Side(down, all.apply(0), all.apply(-6), all.apply(-6)),
        new Store.Side(up, all.apply(4), all.apply(6), all.apply(6)));
  }

  public static Forecast forecast(LocalDay day) {
    Weather weather =
        new Weather(day.slotStart(-96), SlotValues.constant(292, 2), SlotValues.constant(292, 0));
    return new Forecast(day, day.slotStart(-48), day.slotStart(-24), weather);
  }

  /** {@code kw} in the slots from {@code from} up to {@code to}, and zero in the others. */
  public static SlotValues block(int slots, int from, int to, double kw) {
    return SlotValues.generate(slots, slot -> slot >= from && slot < to ? kw : 0);
  }

  public static String powerCsv(Instant start, SlotValues kw) {
    return IntStream.range(0, kw.size())
        .mapToObj(
            slot -> Slots.plus(start, slot).atZone(ZURICH).toOffsetDateTime() + "," + kw.get(slot))
        .collect(Collectors.joining("\n", "time,kw\n", "\n"));
  }
}
