package io.flexpool.planner.bench;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes whole offers of a baseline and its envelope, of the sizes and kinds that agents send. */
final class Offers {
  static final LocalDay DAY = new LocalDay(LocalDate.of(2026, 1, 22), ZoneOffset.UTC);

  private static final List<Integer> SHIFT_SLOTS = List.of(6, 14, 26, 44);
  private static final int LEAD_SLOTS = 16;

  private Offers() {}

  static Offer of(String name, Flexibility asset) {
    return new Offer(
        DAY,
        DAY.start(),
        0.5,
        40,
        2,
        new Flexibility(
            name, asset.baselineKw(), asset.envelopes(), asset.shifts(), asset.store()));
  }

  /** Twelve shifts, as a gateway without a store offers them. */
  static Flexibility withShifts(Flexibility plain, Random random) {
    Envelope envelope = plain.envelopes().get(0);
    double rebound = random.nextDouble(0.5, 0.9);
    List<Shift> shifts = new ArrayList<>();
    for (int slots : SHIFT_SLOTS) {
      for (int lead : slots < 20 ? List.of(0, LEAD_SLOTS) : List.of(LEAD_SLOTS)) {
        double share = Math.min(1, (lead == 0 ? 1.0 : 2.0) * envelope.durationSlots() / slots);
        double leadShare = lead == 0 ? 0 : 0.5 * slots / lead;
        double reboundShare = rebound * (slots - lead * leadShare) / 32;
        for (SlotValues kw : List.of(envelope.downKw(), envelope.upKw())) {
          shifts.add(
              new Shift(
                  lead,
                  leadShare,
                  slots,
                  32,
                  reboundShare,
                  SlotValues.generate(kw.size(), t -> t < lead ? 0 : share * kw.get(t))));
        }
      }
    }
    return new Flexibility(plain.asset(), plain.baselineKw(), plain.envelopes(), shifts);
  }

  /** A store behind SG-Ready, a temperature offset or a power limit, in equal shares. */
  static Flexibility withStore(Flexibility plain, Random random) {
    SlotValues baselineKw = plain.baselineKw();
    double meanKw = baselineKw.stream().average().orElseThrow();
    SlotValues mostKw = baselineKw.map(kw -> Math.max(kw, 2.2 * meanKw));
    Lever nudge =
        new Lever(true, random.nextDouble(1, 4) * meanKw, random.nextDouble(0.6, 1), 44, 2);
    Lever down =
        List.of(new Lever(true, 1e3, 1, 8, 4), nudge, new Lever(false, 1e3, 1, 76, 0))
            .get(random.nextInt(3));
    Dynamics dynamics =
        new Dynamics(
            Slots.HOURS / random.nextDouble(20, 80),
            random.nextDouble(0.01, 0.1),
            random.nextDouble(0.2),
            random.nextDouble(0.8, 0.95),
            random.nextDouble(0.5));
    Store store =
        new Store(
            dynamics,
            Charge.NONE,
            0,
            baselineKw.size(),
            mostKw,
            side(down, baselineKw.map(kw -> 0), -random.nextDouble(1, 5) * meanKw),
            side(nudge, mostKw, random.nextDouble(2, 7) * meanKw));
    return new Flexibility(plain.asset(), baselineKw, plain.envelopes(), List.of(), store);
  }

  private static Store.Side side(Lever lever, SlotValues powerKw, double kwh) {
    return new Store.Side(lever, powerKw, powerKw.map(kw -> 0.85 * kwh), powerKw.map(kw -> kwh));
  }
}
