package io.flexpool.planner.load;

import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The part that a pool's homes have in a load, by slot. It is missing while their reports are due.
 *
 * @param reports how many of them have reported
 * @param reportedKw what those drew, and the offsets that the others were to give
 * @param effectKw what steering has changed of that, against the offered baselines
 */
public record PoolPart(SlotValues reports, SlotValues reportedKw, SlotValues effectKw) {
  /**
   * One home in one slot.
   *
   * @param powerKw NaN without a report
   * @param baselineKw NaN without an offer
   * @param steered whether the plan or feedback has steered it on that day so far
   */
  public record Home(double powerKw, double baselineKw, double bookedKw, boolean steered) {}

  public PoolPart {
    reportedKw.requireSize("reported_kw", reports.size());
    effectKw.requireSize("effect_kw", reports.size());
  }

  public static PoolPart unknown(int slots) {
    SlotValues missing = SlotValues.constant(slots, Double.NaN);
    return new PoolPart(missing, missing, missing);
  }

  /** With the slots from {@code first} until before {@code end} worked out anew. */
  public PoolPart with(int first, int end, IntFunction<List<Home>> homesIn) {
    double[] count = reports.toArray();
    double[] kw = reportedKw.toArray();
    double[] effect = effectKw.toArray();
    for (int t = first; t < end; t++) {
      count[t] = 0;
      kw[t] = 0;
      effect[t] = 0;
      for (Home home : homesIn.apply(t)) {
        boolean reported = !Double.isNaN(home.powerKw);
        count[t] += reported ? 1 : 0;
        kw[t] += reported ? home.powerKw : home.bookedKw;
        effect[t] +=
            !reported
                ? home.bookedKw
                : home.steered && !Double.isNaN(home.baselineKw)
                    ? home.powerKw - home.baselineKw
                    : 0;
      }
    }
    return new PoolPart(SlotValues.of(count), SlotValues.of(kw), SlotValues.of(effect));
  }

  /** The first slot that has not been worked out; the number of slots if all have. */
  public int firstUnknown() {
    return IntStream.range(0, reports.size())
        .filter(t -> Double.isNaN(reports.get(t)))
        .findFirst()
        .orElse(reports.size());
  }
}
