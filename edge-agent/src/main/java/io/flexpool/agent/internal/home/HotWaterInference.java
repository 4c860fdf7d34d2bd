package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells hot water from heating where no signal does: a run of power that leaves the room as it was
 * went into the tank. One run seldom shows that by itself, so runs that are alike speak for each
 * other.
 */
final class HotWaterInference {
  /** Each round fits the room without the runs found so far, which makes the rest plainer. */
  private static final int ROUNDS = 4;

  /**
   * Runs are alike if their peaks are within about this factor, or if they begin within these hours
   * of the day.
   */
  private static final double POWER_RATIO = 1.4;

  private static final int HOURS_ALIKE = 2;

  /** Alike runs are suspected as far as they fall short of heating by more than so many errors. */
  private static final double SURE_ERRORS = 1;

  /** However its like behave, a run's own effect on the room can still overrule them. */
  private static final double MIN_DOUBT = 0.03;

  /** A run that is less likely than this to be hot water is heating. */
  private static final double MIN_LIKELIHOOD = 0.15;

  /** Higher harmonics of the day would explain away a run that comes at the same time each day. */
  private static final int HARMONICS = 1;

  /** Recorded homes reheat their tank about once a day. */
  private static final double MAX_RUNS_PER_DAY = 1.5;

  private final TrainingData data;
  private final PowerRuns candidates;
  private final double[] offsetKw;
  private final Response.Room prior;

  /** How many runs each group of like power has. */
  private final Map<Long, Long> counts;

  /** For each run, how likely it is that it made hot water. */
  private final double[] likelihood;

  /** {@code offsetKw} is the meter less the baseline, by slot. */
  HotWaterInference(
      TrainingData data, PowerRuns candidates, double[] offsetKw, Response.Room prior) {
    this.data = data;
    this.candidates = candidates;
    this.offsetKw = offsetKw;
    this.prior = prior;
    this.counts =
        candidates.runs.stream()
            .collect(Collectors.groupingBy(HotWaterInference::powerGroup, Collectors.counting()));
    this.likelihood = new double[candidates.runs.size()];
  }

  /** The same data, with the runs that were found counted as hot water. */
  TrainingData separated() {
    TrainingData result = data;
    for (int round = 0; round < ROUNDS; round++) {
      judge(
          new RoomFit(result, result.heatingKw, offsetKw, prior, Priors.USUAL_EFFICIENCY, HARMONICS)
              .fit());
      result = data.withHotWater(hotWaterKw());
      if (result == data) {
        break;
      }
    }
    return result;
  }

  private void judge(RoomFit.Fitted fitted) {
    double heating = heatingEffect(fitted);
    List<PowerRuns.Run> runs = candidates.runs;
    RoomResiduals.Evidence[] missing = new RoomResiduals.Evidence[runs.size()];
    Map<Long, RoomResiduals.Evidence> byPower = new HashMap<>();
    Map<Long, RoomResiduals.Evidence> byTime = new HashMap<>();
    for (int i = 0; i < missing.length; i++) {
      PowerRuns.Run run = runs.get(i);
      RoomResiduals.Evidence shown =
          fitted.residuals().of(candidates.excessKw, run.first(), run.end());
      // The share of the run's heat that the room does not show: 0 for heating, and 1 for hot
      // water.
      missing[i] =
          new RoomResiduals.Evidence(
              1 - (1 - share(i) + shown.excess()) / heating, shown.precision() * heating * heating);
      byPower.merge(powerGroup(run), missing[i], RoomResiduals.Evidence::plus);
      byTime.merge(timeGroup(run), missing[i], RoomResiduals.Evidence::plus);
    }
    for (int i = 0; i < missing.length; i++) {
      double suspected =
          Math.max(
              suspicion(byPower.get(powerGroup(runs.get(i)))),
              suspicion(byTime.get(timeGroup(runs.get(i)))));
      double before =
          Ranges.clamp(Math.min(suspected, mostShare(runs.get(i))), MIN_DOUBT, 1 - MIN_DOUBT);
      double logOdds =
          Math.log(before / (1 - before)) + missing[i].precision() * (missing[i].excess() - 0.5);
      likelihood[i] = 1 / (1 + Math.exp(-logOdds));
    }
  }

  /**
   * What heating does to the room, as a multiple of the fitted gain, which hot water dilutes.
   * Steering shows it, and before that the home's size suggests it.
   */
  private double heatingEffect(RoomFit.Fitted fitted) {
    double gain = fitted.room().kPerKwh();
    RoomResiduals.Evidence usual =
        new RoomResiduals.Evidence(
            prior.kPerKwh() / gain - 1, Math.pow(gain / prior.errorKPerKwh(), 2));
    return Math.max(1, 1 + fitted.tested().plus(usual).excess());
  }

  private static double suspicion(RoomResiduals.@Nullable Evidence alike) {
    return alike == null || alike.excess() < SURE_ERRORS * alike.error() ? 0 : alike.excess();
  }

  /** Where alike runs are many, most of them are the compressor's cycles. */
  private double mostShare(PowerRuns.Run run) {
    return MAX_RUNS_PER_DAY
        * data.size
        / WeatherFeatures.SLOTS_PER_DAY
        / counts.getOrDefault(powerGroup(run), 1L);
  }

  private static long powerGroup(PowerRuns.Run run) {
    return Math.round(Math.log(run.peakKw()) / Math.log(POWER_RATIO));
  }

  private long timeGroup(PowerRuns.Run run) {
    return 24 * powerGroup(run) + data.features.hour(run.first()) / HOURS_ALIKE;
  }

  /** A doubtful run counts in part, which keeps the gain right on average. */
  private double share(int run) {
    return likelihood[run] > MIN_LIKELIHOOD ? likelihood[run] : 0;
  }

  private double[] hotWaterKw() {
    double[] kw = new double[data.size];
    for (int i = 0; i < likelihood.length; i++) {
      PowerRuns.Run run = candidates.runs.get(i);
      for (int t = run.first(); t < run.end(); t++) {
        kw[t] = share(i) * candidates.excessKw[t];
      }
    }
    return kw;
  }
}
