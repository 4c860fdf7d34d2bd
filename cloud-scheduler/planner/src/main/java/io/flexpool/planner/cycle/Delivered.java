package io.flexpool.planner.cycle;

import io.flexpool.message.Activation;
import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What some activations gave against their offered baselines, by slot of their day.
 *
 * @param deliveredKw NaN while nothing is measured
 * @param unreportedKw the part of what is scheduled for which no measurement has arrived
 */
public record Delivered(SlotValues scheduledKw, SlotValues deliveredKw, SlotValues unreportedKw) {
  public static Delivered of(LocalDay day, List<Booking> bookings, Metering metering) {
    Instant start = day.start();
    int slots = day.slots();
    double[] scheduledKw = new double[slots];
    double[] deliveredKw = SlotValues.constant(slots, Double.NaN).toArray();
    double[] unreportedKw = new double[slots];
    for (Booking booking : bookings) {
      Activation activation = booking.activation();
      int first = Slots.index(start, activation.start());
      for (int t = Math.max(first, 0);
          t < Math.min(first + activation.offsetsKw().size(), slots);
          t++) {
        double offsetKw = activation.offsetsKw().get(t - first);
        double givenKw = metering.kw(booking.asset(), t) - activation.baselineKw().get(t - first);
        scheduledKw[t] += offsetKw;
        if (Double.isNaN(givenKw)) {
          unreportedKw[t] += offsetKw;
        } else if (offsetKw != 0) {
          deliveredKw[t] = givenKw + (Double.isNaN(deliveredKw[t]) ? 0 : deliveredKw[t]);
        }
      }
    }
    return new Delivered(
        SlotValues.of(scheduledKw), SlotValues.of(deliveredKw), SlotValues.of(unreportedKw));
  }

  public static SlotValues scheduledKw(LocalDay day, List<Booking> bookings) {
    return of(day, bookings, new Metering(Map.of())).scheduledKw;
  }

  /** How much of their offsets the activations gave in one slot, each its own way; 1 if unknown. */
  static double shareIn(LocalDay day, List<Booking> bookings, Metering metering, Instant time) {
    int slot = Slots.index(day.start(), time);
    double askedKw = 0;
    double givenKw = 0;
    for (Booking booking : bookings) {
      Activation activation = booking.activation();
      double powerKw = metering.kw(booking.asset(), slot);
      if (activation.covers(time) && !Double.isNaN(powerKw)) {
        askedKw += Math.abs(activation.offsetKwAt(time));
        givenKw +=
            Math.signum(activation.offsetKwAt(time)) * (powerKw - activation.baselineKwAt(time));
      }
    }
    return askedKw > 0 ? givenKw / askedKw : 1;
  }

  /** With 0 where nothing is measured. */
  public SlotValues knownKw() {
    return deliveredKw.map(kw -> Double.isNaN(kw) ? 0 : kw);
  }

  /** How much of a promise was given; NaN without one. More in one slot makes up for no other. */
  public double shareOf(SlotValues promisedKw) {
    return Plan.served(knownKw(), promisedKw).absoluteKwh() / promisedKw.absoluteKwh();
  }

  /** The energy of some offsets, counted in the direction that others have in each slot. */
  public static double kwh(SlotValues offsetsKw, SlotValues directions) {
    return Slots.HOURS
        * IntStream.range(0, offsetsKw.size())
            .mapToDouble(t -> Math.signum(directions.get(t)) * offsetsKw.get(t))
            .sum();
  }
}
