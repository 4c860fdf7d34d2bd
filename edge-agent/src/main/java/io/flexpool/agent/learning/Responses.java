package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.agent.internal.offering.Recovery;
import java.util.Comparator;
import java.util.List;

/**
 * How the state answers offsets.
 *
 * @param up samples of a+, in state per kW and slot
 * @param down samples of a-
 * @param recovery samples of b, the share of a deviation that the controller removes per slot
 */
public record Responses(List<Double> up, List<Double> down, List<Double> recovery) {
  /** With fewer samples than this, a direction is not offered. */
  public static final int MIN_SAMPLES = 4;

  public Responses {
    up = List.copyOf(up);
    down = List.copyOf(down);
    recovery = List.copyOf(recovery);
  }

  public static Responses learn(
      History history, Building building, BaselineModel baseline, boolean leaks) {
    return new ResponseSampler(
            history.withoutGaps(),
            building,
            baseline.predictor(history.weather()),
            leaks ? baseline.holdingKw() : 0)
        .sample();
  }

  /** How many more samples the least known of the building's directions needs. */
  public int samplesMissing(Building building) {
    return Math.max(
        0,
        MIN_SAMPLES
            - Math.min(
                building.canRaise() ? up.size() : MIN_SAMPLES,
                building.canLower() ? down.size() : MIN_SAMPLES));
  }

  /** These responses, with older samples standing in where there are too few. */
  public Responses orElse(Responses older) {
    return new Responses(
        enough(up, older.up), enough(down, older.down), enough(recovery, older.recovery));
  }

  /** a+ at a risk level; infinite, so that nothing is offered, with too few samples. */
  public double upAt(double risk) {
    return meanOfLargest(up, risk);
  }

  /** a- at a risk level; infinite, so that nothing is offered, with too few samples. */
  public double downAt(double risk) {
    return meanOfLargest(down, risk);
  }

  /** How long the controller takes to undo a deviation, at the median b. */
  public int settlingSlots() {
    return medianRecovery().settlingSlots();
  }

  /** How much of a deviation the controller undoes in so many slots. */
  public double recoveredShare(int slots) {
    return medianRecovery().shareAfter(slots);
  }

  private Recovery medianRecovery() {
    return new Recovery(
        recovery.isEmpty()
            ? 0
            : recovery.stream().sorted().toList().get((recovery.size() - 1) / 2));
  }

  private static List<Double> enough(List<Double> newer, List<Double> older) {
    return newer.size() >= MIN_SAMPLES || newer.size() >= older.size() ? newer : older;
  }

  /** The mean of the largest {@code share} of the samples. One on the edge counts in part. */
  private static double meanOfLargest(List<Double> samples, double share) {
    if (samples.size() < MIN_SAMPLES) {
      return Double.POSITIVE_INFINITY;
    }
    List<Double> falling = samples.stream().sorted(Comparator.reverseOrder()).toList();
    double count = Math.max(share * falling.size(), 1);
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.min(count - i, 1) * falling.get(i);
    }
    return sum / count;
  }
}
