package io.flexpool.agent.internal.offering;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.offering.Leeway;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Shift;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Shapes shifts for a building and sizes them for each start. The main phase is reckoned with the
 * risk level's response, and the lead with the mean one.
 */
final class ShiftDesigner {

  /** A lead stays this far within band and power, so that rounding does not take it past them. */
  private static final double LEAD_FILL = 0.97;

  private static final int MAX_REBOUND_SLOTS = 8 * Slots.PER_HOUR;

  /** A shift this long is offered only with its lead, if it gains from one. */
  private static final int LONG_SLOTS = 5 * Slots.PER_HOUR;

  private final Building building;
  private final StepResponse response;
  private final double holdingKw;
  private final double reboundShare;
  private final Leeway leeway;
  private final int starts;
  private final double margin;

  ShiftDesigner(
      Building building, StepResponse response, double reboundShare, Leeway leeway, int starts) {
    this.building = building;
    this.response = response;
    this.holdingKw = response.holdingKw();
    this.reboundShare = reboundShare;
    this.leeway = leeway;
    this.starts = starts;
    this.margin = Margins.OFFER_K / building.comfort().widthK();
  }

  /** {@code trust} scales the shifts down; {@code direction} is -1 to consume less. */
  List<Shift> design(int direction, int slots, int leadSlots, double trust) {
    if (trust <= 0 || Double.isInfinite(strong(direction))) {
      return List.of();
    }
    double room = usualRoom(direction);
    double mainKw = usualPowerRoomKw(direction);
    double perKw = strong(direction) * build(strong(direction), slots);
    List<Shift> shifts = new ArrayList<>();
    if (leadSlots > 0 && Double.isFinite(strong(-direction)) && mainKw * perKw > 1.1 * room) {
      // Store as much beforehand as the main phase can use, and as band and power allow.
      double usablePerKw =
          mean(-direction)
              * build(mean(-direction), leadSlots)
              * Math.pow(1 - strong(direction) * holdingKw, slots);
      double leadKw =
          Math.min(
              (mainKw * perKw - room) / usablePerKw,
              LEAD_FILL
                  * Math.min(
                      usualPowerRoomKw(-direction),
                      usualRoom(-direction)
                          / (mean(-direction) * build(mean(-direction), leadSlots))));
      double reachKw = (room + leadKw * usablePerKw) / perKw;
      if (leadKw > 0.1 * reachKw && reachKw > 0) {
        shifts.add(
            sized(direction, leadSlots, Math.min(leadKw / reachKw, 10), slots, reachKw, trust));
      }
    }
    if (shifts.isEmpty() || slots < LONG_SLOTS) {
      shifts.add(sized(direction, 0, 0, slots, Math.min(mainKw, room / perKw), trust));
    }
    return shifts;
  }

  private Shift sized(
      int direction,
      int leadSlots,
      double exactLeadShare,
      int slots,
      double usualKw,
      double trust) {
    double leadShare = Math.rint(100 * exactLeadShare) / 100;
    double[] far = deviations(leadSlots, -leadShare * mean(-direction), slots, strong(direction));
    double[] back = deviations(leadSlots, -leadShare * mean(-direction), slots, mean(direction));
    double[] mostKw = new double[starts];
    Arrays.fill(mostKw, Math.min(leadSlots, starts), starts, Double.POSITIVE_INFINITY);
    for (int i = 0; i < far.length; i++) {
      int shift = i - leadSlots;
      limit(
          mostKw,
          Reach.of(leeway, i < leadSlots ? -direction : direction).powerKw(),
          shift,
          0,
          i < leadSlots ? leadShare : 1);
      if (far[i] > 0) {
        limit(mostKw, Reach.of(leeway, direction).state(), shift + 1, margin, far[i]);
      }
      if (back[i] < 0) {
        limit(mostKw, Reach.of(leeway, -direction).state(), shift + 1, margin, -back[i]);
      }
    }
    SlotValues kw =
        SlotValues.of(mostKw)
            .map(most -> most > 0 ? direction * Math.floor(100 * trust * most) / 100 : 0);

    return withRebound(
        direction,
        new Shift(leadSlots, leadShare, slots, 0, 0, kw),
        Math.max(back[back.length - 1], 0),
        Math.max(usualKw, 1e-3));
  }

  /**
   * Lowers each start's power to what the room so many slots later allows; NaN where it is unknown.
   */
  private static void limit(
      double[] mostKw, SlotValues room, int later, double margin, double perKw) {
    for (int start = 0; start < mostKw.length; start++) {
      mostKw[start] = Math.min(mostKw[start], (room.getOrMissing(start + later) - margin) / perKw);
    }
  }

  /** The way back to the baseline state, at the power that the rebound limit allows. */
  private Shift withRebound(int direction, Shift shift, double deviationPerKw, double usualKw) {
    double a = mean(-direction);
    double usualBaselineKw = leeway.baselineKw().window(0, starts).stream().average().orElse(0);
    // Without a limit, the rebound is the controller's own: most of it in half the settling time.
    double limitKw =
        Math.min(
            Double.isInfinite(reboundShare)
                ? 2 * usualKw * deviationPerKw / (a * response.recovery().settlingSlots())
                : reboundShare * building.reboundScaleKw(usualBaselineKw),
            usualPowerRoomKw(-direction));
    int most =
        Math.min(
            MAX_REBOUND_SLOTS,
            Envelope.MAX_DURATION_SLOTS - shift.leadSlots() - shift.durationSlots());
    IntToDoubleFunction needed =
        slots -> deviationPerKw * Math.pow(1 - a * holdingKw, slots) / (a * build(a, slots));
    int slots = Slots.PER_HOUR;
    while (slots < most && needed.applyAsDouble(slots) * usualKw > limitKw) {
      slots++;
    }
    double share =
        Math.rint(100 * Math.min(Math.min(needed.applyAsDouble(slots), limitKw / usualKw), 10))
            / 100;
    return new Shift(
        shift.leadSlots(),
        shift.leadShare(),
        shift.durationSlots(),
        share > 0 ? slots : 0,
        share > 0 ? share : 0,
        shift.kw());
  }

  /** The deviation after each slot, per kW of the main phase and counted in its direction. */
  private double[] deviations(int leadSlots, double leadStep, int slots, double a) {
    double[] deviation = new double[leadSlots + slots];
    double x = 0;
    for (int i = 0; i < deviation.length; i++) {
      x += (i < leadSlots ? leadStep : a) - a * holdingKw * x;
      deviation[i] = x;
    }
    return deviation;
  }

  private double build(double a, int slots) {
    return EnvelopeFormula.effectiveSlots(a * holdingKw, slots);
  }

  private double strong(int direction) {
    return response.gain(direction).cautious();
  }

  /** A direction that was never tried is taken to mirror the other. */
  private double mean(int direction) {
    double own = response.gain(direction).mean();
    return Double.isFinite(own) ? own : response.gain(-direction).mean();
  }

  private double room(int direction, int slot) {
    return Reach.of(leeway, direction).state().getOrMissing(slot) - margin;
  }

  private double powerRoomKw(int direction, int slot) {
    return Reach.of(leeway, direction).powerKw().getOrMissing(slot);
  }

  private double usualRoom(int direction) {
    return Math.max(
        IntStream.range(0, starts).mapToDouble(t -> room(direction, t)).average().orElse(0), 0);
  }

  private double usualPowerRoomKw(int direction) {
    return IntStream.range(0, starts)
        .mapToDouble(t -> powerRoomKw(direction, t))
        .average()
        .orElse(0);
  }
}
