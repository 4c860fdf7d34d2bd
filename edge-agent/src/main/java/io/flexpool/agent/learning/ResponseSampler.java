package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/** Finds the runs of offsets and the recoveries in a history, and takes a sample from each. */
final class ResponseSampler {
  // Shorter or weaker runs move the temperature by little more than a sensor's step.
  private static final int MIN_RUN_SLOTS = 3;
  private static final double MIN_FULL_POWER_SLOTS = 0.5;
  private static final double MIN_DEVIATION_K = 0.4;

  /** The latest ones, since the response changes with the season. */
  private static final int MAX_SAMPLES = 16;

  /** Late in a long run, the error of the baseline has added up to more than the signal. */
  private static final int MAX_RUN_SLOTS = 5 * Slots.PER_HOUR;

  private static final double RECOVERED_K = 0.15;
  private static final int MAX_RECOVERY_SLOTS = 12 * Slots.PER_HOUR;

  private final List<SlotRecord> slots;
  private final Building building;
  private final IntFunction<double[]> baseline;
  private final double holdingKw;

  /** {@code baseline} gives the power and the state of a slot. */
  ResponseSampler(
      List<SlotRecord> slots, Building building, IntFunction<double[]> baseline, double holdingKw) {
    this.holdingKw = holdingKw;
    this.slots = slots;
    this.building = building;
    this.baseline = baseline;
  }

  Responses sample() {
    List<Double> up = new ArrayList<>();
    List<Double> down = new ArrayList<>();
    List<Double> recovery = new ArrayList<>();
    for (int t = slots.size() - 1; t > 0; t--) {
      List<Double> samples = direction(t) > 0 ? up : down;
      if (direction(t) != 0 && direction(t) != direction(t - 1) && samples.size() < MAX_SAMPLES) {
        sampleRun(t).ifPresent(samples::add);
      }
      if (slots.get(t - 1).steered() && !slots.get(t).steered() && recovery.size() < MAX_SAMPLES) {
        sampleRecovery(t).ifPresent(recovery::add);
      }
    }
    return new Responses(up, down, recovery);
  }

  /**
   * The change of s - f over the sum of the offsets. Offsets count as measured, not as asked for,
   * so a device that follows badly does not pass for a heavy building.
   */
  private OptionalDouble sampleRun(int first) {
    int end = first;
    double sumKw = 0;
    while (end + 1 < slots.size()
        && end - first < MAX_RUN_SLOTS
        && direction(end) == direction(first)
        && !isAtLimit(end, direction(first))) {
      sumKw += slots.get(end).powerKw() - baseline.apply(end)[0] - holdingKw * deviation(end);
      end++;
    }
    double a = (deviation(end) - deviation(first)) / sumKw;
    boolean telling =
        end - first >= MIN_RUN_SLOTS
            && direction(first) * sumKw >= MIN_FULL_POWER_SLOTS * building.maxPowerKw();
    // A sample of zero or less is a disturbance. Leaving it out only narrows the envelope.
    return telling && a > 0 ? OptionalDouble.of(a) : OptionalDouble.empty();
  }

  /** Solves (1 - b)^l = what is left of the deviation after l slots. */
  private OptionalDouble sampleRecovery(int first) {
    double widthK = building.comfort().widthK();
    double startK = Math.abs(deviation(first)) * widthK;
    double sign = Math.signum(deviation(first));
    int end = first;
    while (end + 1 < slots.size()
        && end - first < MAX_RECOVERY_SLOTS
        && !slots.get(end).steered()
        && sign * deviation(end) * widthK > RECOVERED_K) {
      end++;
    }
    double leftK = Math.max(sign * deviation(end) * widthK, RECOVERED_K);
    return startK >= MIN_DEVIATION_K && leftK < startK
        ? OptionalDouble.of(1 - Math.pow(leftK / startK, 1.0 / (end - first)))
        : OptionalDouble.empty();
  }

  private int direction(int t) {
    return (int) Math.signum(slots.get(t).offsetKw());
  }

  private boolean isAtLimit(int t, int direction) {
    return direction > 0 ? state(t) >= 1 : state(t) <= 0;
  }

  private double state(int t) {
    return building.comfort().state(slots.get(t).indoorC());
  }

  private double deviation(int t) {
    return state(t) - baseline.apply(t)[1];
  }
}
