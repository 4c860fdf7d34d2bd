package io.flexpool.planner.dispatch;

import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A rule for sharing. With either, no offset leaves the envelope that its asset started with. */
public enum Dispatch {
  /** Each active asset gives the same share of its envelope. */
  PROPORTIONAL,
  /** Least sum of squared offsets: each gives the same power, or all it has if that is less. */
  LEAST_SQUARES;

  /** As it is spelled in options and settings. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The activations that add up to {@code committedKw}, which the schedule must be able to give.
   */
  public List<Assignment> assign(Schedule schedule, SlotValues committedKw) {
    Problem problem = schedule.problem();
    double[] levels =
        this == PROPORTIONAL ? shares(schedule, committedKw) : waterLevels(schedule, committedKw);
    List<Assignment> assignments = new ArrayList<>();
    for (int asset = 0; asset < problem.fleet().size(); asset++) {
      if (!schedule.isActive(asset)) {
        continue;
      }
      int start = schedule.start(asset);
      double[] offsetsKw = new double[schedule.end(asset) - start];
      int used = 0;
      for (int i = 0; i < offsetsKw.length; i++) {
        int t = start + i;
        double limitKw = problem.giveKw(schedule.envelope(asset), start, t);
        double kw = this == PROPORTIONAL ? limitKw * levels[t] : Math.min(limitKw, levels[t]);
        offsetsKw[i] = Math.copySign(kw, committedKw.get(t));
        used = kw > 0 ? i + 1 : used;
      }
      if (used > 0) {
        assignments.add(
            new Assignment(
                problem.fleet().name(asset), start, SlotValues.generate(used, i -> offsetsKw[i])));
      }
    }
    return assignments;
  }

  private static double[] shares(Schedule schedule, SlotValues committedKw) {
    double[] capacityKw = schedule.capacityKw();
    double[] shares = new double[capacityKw.length];
    Arrays.setAll(
        shares,
        t -> capacityKw[t] > 0 ? Math.min(Math.abs(committedKw.get(t)) / capacityKw[t], 1) : 0);
    return shares;
  }

  private static double[] waterLevels(Schedule schedule, SlotValues committedKw) {
    Problem problem = schedule.problem();
    List<DoubleStream.Builder> limitsKw =
        Stream.generate(DoubleStream::builder).limit(problem.slots()).toList();
    for (int asset = 0; asset < problem.fleet().size(); asset++) {
      if (schedule.isActive(asset)) {
        for (int t = schedule.start(asset); t < schedule.end(asset); t++) {
          limitsKw.get(t).add(problem.giveKw(schedule.envelope(asset), schedule.start(asset), t));
        }
      }
    }
    double[] levels = new double[problem.slots()];
    Arrays.setAll(
        levels,
        t -> waterLevel(limitsKw.get(t).build().sorted().toArray(), Math.abs(committedKw.get(t))));
    return levels;
  }

  /** The level at which the limits, each cut off at that level, add up to the total. */
  private static double waterLevel(double[] risingLimitsKw, double totalKw) {
    double restKw = totalKw;
    for (int i = 0; i < risingLimitsKw.length; i++) {
      double evenShareKw = restKw / (risingLimitsKw.length - i);
      if (evenShareKw <= risingLimitsKw[i]) {
        return evenShareKw;
      }
      restKw -= risingLimitsKw[i];
    }
    return Double.POSITIVE_INFINITY;
  }
}
