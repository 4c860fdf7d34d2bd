package io.flexpool.planner.load;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * The peaks of a load that decide what is still worth cutting on a day. Each is minus infinity
 * while nothing is known.
 *
 * @param dayKw the highest slot of the day so far, as measured
 * @param monthKw the same for its calendar month
 * @param likelyKw a peak that the rest of the month is likely to pass, were the pool not steered
 */
public record Peaks(double dayKw, double monthKw, double likelyKw) {
  public static final Peaks UNKNOWN =
      new Peaks(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** More days would be of another season. */
  private static final int RECENT_DAYS = 14;

  /** Weather lasts, so it takes so many days for a new chance of a peak. */
  private static final double DAYS_PER_CHANCE = 4;

  /** How often the month may stay under {@code likelyKw}. */
  private static final double RISK = 0.15;

  public static Peaks of(LocalDay day, LoadRecord past) {
    return new Peaks(
            Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, likelyKw(day, past.unsteeredKw()))
        .raisedBy(day, past.measured());
  }

  /** With some more slots of the load. */
  Peaks raisedBy(LocalDay day, Series measuredKw) {
    return new Peaks(
        Math.max(dayKw, highest(measuredKw.window(day).values())),
        Math.max(monthKw, ofMonth(day, measuredKw)),
        likelyKw);
  }

  /** The highest slot from the start of a day's month to that day's end. */
  public static double ofMonth(LocalDay day, Series loadKw) {
    Instant start = new LocalDay(day.date().withDayOfMonth(1), day.zone()).start();
    return highest(loadKw.window(start, Slots.index(start, day.end())).values());
  }

  /** A quantile of the last days' peaks. The more days are left, the higher it is. */
  private static double likelyKw(LocalDay day, Series unsteeredKw) {
    double[] peaksKw =
        IntStream.rangeClosed(1, RECENT_DAYS)
            .mapToObj(ago -> unsteeredKw.window(day.plusDays(-ago)).values())
            .filter(kw -> kw.stream().filter(Double::isFinite).count() >= 0.9 * kw.size())
            .mapToDouble(Peaks::highest)
            .sorted()
            .toArray();
    int daysLeft = day.date().lengthOfMonth() - day.date().getDayOfMonth();
    if (peaksKw.length < RECENT_DAYS / 2 || daysLeft == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    return peaksKw[(int) (Math.pow(RISK, DAYS_PER_CHANCE / daysLeft) * (peaksKw.length - 1))];
  }

  /** Of the slots that are known. */
  private static double highest(SlotValues kw) {
    return kw.stream().filter(Double::isFinite).max().orElse(Double.NEGATIVE_INFINITY);
  }
}
