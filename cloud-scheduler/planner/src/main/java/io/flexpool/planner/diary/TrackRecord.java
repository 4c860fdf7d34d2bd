package io.flexpool.planner.diary;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Offer;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.risk.Uncertainty;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;

/**
 * What a pool's past days say about its plans. It needs only meters and offered baselines.
 *
 * @param deliveredShare how much of what was planned its homes gave
 * @param deliveryError how far an hour fell short of that, as a share of what was planned
 * @param sharedErrorK the error that all baselines share, as if it were one of the temperature
 * @param biasKw by quarter of an hour on the wall clock, how much more a home drew than was booked
 */
public record TrackRecord(
    double deliveredShare, double deliveryError, double sharedErrorK, SlotValues biasKw) {
  private static final int DAY_SLOTS = 24 * Slots.PER_HOUR;

  /**
   * For a pool without a past: a day-ahead forecast's usual error, and some benefit of the doubt.
   */
  public static final TrackRecord NONE =
      new TrackRecord(0.9, 0.1, 1.5, SlotValues.constant(DAY_SLOTS, 0));

  /** A day's weight against those before. */
  private static final double FOLLOWING = 0.08;

  public TrackRecord {
    Checks.within("delivered_share", deliveredShare, 0, 2);
    Checks.within("delivery_error", deliveryError, 0, 10);
    Checks.within("shared_error_k", sharedErrorK, 0, 100);
    biasKw
        .requireSize("bias_kw", DAY_SLOTS)
        .requireWithin("bias_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
  }

  /**
   * The record once a day is over.
   *
   * @param bookings as they stood at its end
   * @param plannedKw what its plan added up to at the gate, in the slots in which that was wanted
   */
  public TrackRecord after(
      LocalDay day,
      List<Offer> offers,
      List<Booking> bookings,
      SlotValues plannedKw,
      Metering metering) {
    DaySchedule schedule = new DaySchedule(day, bookings);
    Hour[] hours = new Hour[(day.slots() + Slots.PER_HOUR - 1) / Slots.PER_HOUR];
    Arrays.setAll(hours, unused -> new Hour());
    double[] residualKw = new double[day.slots()];
    int[] reports = new int[day.slots()];
    for (Offer offer : offers) {
      Course course = schedule.courseOf(offer.asset());
      for (int t = 0; t < day.slots(); t++) {
        double offsetKw = metering.kw(offer.asset(), t) - offer.flexibility().baselineKw().get(t);
        if (!Double.isNaN(offsetKw)) {
          hours[t / Slots.PER_HOUR].add(
              offer, course, t, offsetKw / Slots.PER_HOUR, Math.signum(plannedKw.get(t)));
          residualKw[t] += offsetKw - course.offsetsKw().get(t);
          reports[t]++;
        }
      }
    }
    // A day without a single report says that the service was deaf, not that the homes failed.
    if (Arrays.stream(reports).sum() == 0) {
      return this;
    }
    for (int t = 0; t < day.slots(); t++) {
      hours[t / Slots.PER_HOUR].plannedKw += Math.abs(plannedKw.get(t)) / Slots.PER_HOUR;
      residualKw[t] /= reports[t];
    }
    return withDelivery(
        List.of(hours), sharedErrorAfter(List.of(hours)), biasAfter(day, residualKw));
  }

  public static TrackRecord read(JsonObject json) {
    return new TrackRecord(
        json.number("delivered_share"),
        json.number("delivery_error"),
        json.number("shared_error_k"),
        json.values("bias_kw"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("delivered_share", deliveredShare)
        .put("delivery_error", deliveryError)
        .put("shared_error_k", sharedErrorK)
        .put("bias_kw", biasKw);
  }

  /** The bias of a pool of so many homes, by slot of a day. */
  public SlotValues biasKw(LocalDay day, int homes) {
    return SlotValues.generate(day.slots(), t -> homes * biasKw.get(onTheClock(day, t)));
  }

  /** The day's mean is the weather's doing, and says nothing of tomorrow. */
  private SlotValues biasAfter(LocalDay day, double[] residualKw) {
    double meanKw = Arrays.stream(residualKw).filter(kw -> !Double.isNaN(kw)).average().orElse(0);
    double[] next = biasKw.toArray();
    for (int t = 0; t < residualKw.length; t++) {
      int slot = onTheClock(day, t);
      next[slot] =
          Double.isNaN(residualKw[t])
              ? next[slot]
              : blend(next[slot], residualKw[t] - meanKw, FOLLOWING);
    }
    return SlotValues.of(next);
  }

  private TrackRecord withDelivery(List<Hour> hours, double sharedK, SlotValues nextBiasKw) {
    double planned = 0;
    double given = 0;
    double squares = 0;
    double unexplained = 0;
    double noise = 0;
    for (Hour hour : hours) {
      if (hour.plannedKw > 0) {
        planned += hour.plannedKw;
        given += hour.givenKw;
        squares += hour.plannedKw * hour.plannedKw;
        // Giving more breaks no promise, so only the lower half counts, and counts twice.
        double shortKw = Math.max(deliveredShare * hour.plannedKw - hour.givenKw, 0);
        unexplained +=
            2 * shortKw * shortKw - hour.givenVariance - Math.pow(sharedK * hour.givenKwPerK, 2);
        noise += hour.givenVariance;
      }
    }
    if (planned == 0) {
      return new TrackRecord(deliveredShare, deliveryError, sharedK, nextBiasKw);
    }
    // A day on which little was planned is mostly noise.
    double weight = FOLLOWING * squares / (squares + 10 * noise);
    double variance =
        blend(deliveryError * deliveryError, Math.min(unexplained / squares, 0.5), weight);
    return new TrackRecord(
        blend(deliveredShare, Math.max(0, Math.min(given / planned, 1.5)), weight),
        Math.sqrt(Math.max(variance, 0)),
        sharedK,
        nextBiasKw);
  }

  private double sharedErrorAfter(List<Hour> hours) {
    double unexplained = 0;
    double squares = 0;
    for (Hour hour : hours) {
      unexplained += hour.errorKw * hour.errorKw - hour.errorVariance;
      squares += hour.kwPerK * hour.kwPerK;
    }
    return squares == 0
        ? sharedErrorK
        : Math.sqrt(
            Math.max(
                0,
                blend(
                    sharedErrorK * sharedErrorK, Math.min(unexplained / squares, 25), FOLLOWING)));
  }

  private static int onTheClock(LocalDay day, int slot) {
    return LocalTime.ofInstant(day.slotStart(slot), day.zone()).toSecondOfDay() / Slots.SECONDS;
  }

  private static double blend(double old, double seen, double weight) {
    return old + weight * (seen - old);
  }

  /** Means over an hour: of the activations in wanted slots, and of the homes left alone. */
  private static final class Hour {
    double plannedKw;
    double givenKw;
    double givenVariance;
    double givenKwPerK;
    double errorKw;
    double errorVariance;
    double kwPerK;

    void add(Offer offer, Course course, int t, double offsetKw, double wanted) {
      double variance = Math.pow(Uncertainty.errorKw(offer, t), 2) / Slots.PER_HOUR;
      boolean free = course.direction(t) == 0;
      if (!free || course.offsetsKw().get(t) != 0) {
        givenKw += wanted * offsetKw;
        givenVariance += free && wanted != 0 ? variance : 0;
        givenKwPerK += free && wanted != 0 ? Uncertainty.kwPerK(offer, t) / Slots.PER_HOUR : 0;
      } else {
        errorKw += offsetKw;
        errorVariance += variance;
        kwPerK += Uncertainty.kwPerK(offer, t) / Slots.PER_HOUR;
      }
    }
  }
}
