package io.flexpool.simulator.study;

import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A study's commitments against what its pool gave, hour by hour and against the twins. */
final class Promises {
  /** An hour is committed from this share of the largest hour's commitment on. */
  private static final double COMMITTED_SHARE = 0.1;

  /** It is kept if the pool gave this share of it. */
  private static final double KEPT_SHARE = 0.9;

  /** Energies, counted in the direction of the hour's commitment. */
  private record Hour(int day, double committedKwh, double givenKwh, double estimatedKwh) {}

  private final List<Hour> hours;

  Promises(Demand demand, Trace trace) {
    List<Hour> all = new ArrayList<>();
    for (int day = 0; day < demand.scenario().days(); day++) {
      int end = demand.firstSlot(day + 1);
      for (int first = demand.firstSlot(day); first < end; first += Slots.PER_HOUR) {
        double committed = 0;
        double given = 0;
        double estimated = 0;
        for (int t = first; t < Math.min(first + Slots.PER_HOUR, end); t++) {
          committed += trace.committedKw[t] * Slots.HOURS;
          given += (trace.powerKw[t] - demand.twinKw().get(t)) * Slots.HOURS;
          estimated += trace.estimateKw[t] * Slots.HOURS;
        }
        double direction = Math.signum(committed);
        all.add(new Hour(day, direction * committed, direction * given, direction * estimated));
      }
    }
    double least = COMMITTED_SHARE * all.stream().mapToDouble(Hour::committedKwh).max().orElse(0);
    hours =
        all.stream().filter(hour -> hour.committedKwh > 0 && hour.committedKwh >= least).toList();
  }

  int count() {
    return hours.size();
  }

  double keptPercent() {
    return percentGiving(KEPT_SHARE);
  }

  double percentGiving(double share) {
    return 100.0
        * hours.stream().filter(hour -> hour.givenKwh >= share * hour.committedKwh).count()
        / hours.size();
  }

  double givenKwh() {
    return hours.stream().mapToDouble(Hour::givenKwh).sum();
  }

  double committedKwh() {
    return hours.stream().mapToDouble(Hour::committedKwh).sum();
  }

  /** How far the control group's estimate of all committed hours lies from the truth. */
  double estimateBiasPercent() {
    List<Hour> known = estimated();
    return 100
        * (known.stream().mapToDouble(Hour::estimatedKwh).sum()
                / known.stream().mapToDouble(Hour::givenKwh).sum()
            - 1);
  }

  /** The same for single days: the mean error, over the mean truth. */
  double estimateDayErrorPercent() {
    List<Hour> known = estimated();
    Map<Integer, Double> errors =
        known.stream()
            .collect(
                Collectors.groupingBy(
                    Hour::day,
                    Collectors.summingDouble(hour -> hour.estimatedKwh - hour.givenKwh)));
    return 100
        * errors.values().stream().mapToDouble(Math::abs).sum()
        / known.stream().mapToDouble(Hour::givenKwh).sum();
  }

  private List<Hour> estimated() {
    return hours.stream().filter(hour -> !Double.isNaN(hour.estimatedKwh)).toList();
  }
}
