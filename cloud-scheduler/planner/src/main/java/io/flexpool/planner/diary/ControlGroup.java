package io.flexpool.planner.diary;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * The homes that are left alone on a day. A pilot has no twins, so these show how far the offered
 * baselines were off. Each home has one turn in each round of days, on a day of its own.
 */
public final class ControlGroup {
  static final double MAX_SHARE = 0.5;

  /** The baselines' error is taken over this many slots to each side. */
  private static final int WINDOW_SLOTS = 2 * Slots.PER_HOUR;

  private ControlGroup() {}

  /** A round lasts 100 days at most. */
  public static double requirePercent(String field, double percent) {
    Checks.within(field, percent, 0, 100 * MAX_SHARE);
    Checks.require(percent == 0 || percent >= 1, field + " must be 0, or at least 1");
    return percent;
  }

  public static boolean holds(String asset, LocalDate date, double share) {
    if (share <= 0) {
      return false;
    }
    double roundDays = Math.rint(1e6 / share) / 1e6;
    // Rounds that differ in length begin on other days for each home, so that every day has the
    // same share.
    long seed = (long) asset.hashCode() << 20;
    double phase =
        roundDays == Math.rint(roundDays) ? 0 : new SplittableRandom(~seed).nextDouble(roundDays);
    long round = (long) Math.floor((date.toEpochDay() - phase) / roundDays);
    long first = (long) Math.ceil(phase + round * roundDays);
    long end = (long) Math.ceil(phase + (round + 1) * roundDays);
    return date.toEpochDay() == first + new SplittableRandom(seed + round).nextLong(end - first);
  }

  /**
   * By slot, the other homes' power less what they would have drawn: their baselines, corrected by
   * the control group's error. NaN where either group has no measurement.
   */
  public static SlotValues effectKw(
      Map<String, SlotValues> baselinesKw, Metering metering, LocalDay day, double share) {
    int slots = day.slots();
    double[][] errorKw = new double[2][slots];
    // Errors are shared out by the day's energy. A ratio by slot would divide by timers that are
    // off.
    double[][] sizeKwh = new double[2][slots];
    for (Map.Entry<String, SlotValues> asset : new TreeMap<>(baselinesKw).entrySet()) {
      int group = holds(asset.getKey(), day.date(), share) ? 1 : 0;
      double kwh = asset.getValue().absoluteKwh();
      for (int t = 0; t < slots; t++) {
        double kw = metering.kw(asset.getKey(), t);
        if (!Double.isNaN(kw)) {
          errorKw[group][t] += kw - asset.getValue().get(t);
          sizeKwh[group][t] += kwh;
        }
      }
    }
    return SlotValues.generate(
        slots,
        t -> {
          int from = Math.max(0, t - WINDOW_SLOTS);
          int to = Math.min(slots, t + WINDOW_SLOTS + 1);
          double controlKwh = Arrays.stream(sizeKwh[1], from, to).sum();
          return controlKwh > 0 && sizeKwh[0][t] > 0
              ? errorKw[0][t]
                  - sizeKwh[0][t] * Arrays.stream(errorKw[1], from, to).sum() / controlKwh
              : Double.NaN;
        });
  }
}
