package io.flexpool.planner.load;

import static io.flexpool.planner.load.LoadFeatures.QUARTERS;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A load as its history explains it, up to the end of some day.
 *
 * @param residualKw it ends with the last slot that was measured
 * @param errorKw of a forecast a day ahead
 * @param usualKw the usual size of a residual, whatever the outliers
 * @param doubtKw by how much a recent switchover may yet be undone
 */
record LoadModel(
    Series fittedKw, Series residualKw, Series errorKw, double usualKw, double doubtKw) {
  private static final int MAX_SWITCHOVERS = 6;

  /** A residual counts for no more than so many standard errors. */
  private static final double MOST_ERRORS = 3;

  /** Before any day has shown it, the error is taken as this share of the load. */
  private static final double FIRST_ERROR = 0.15;

  /** A fit follows about so many days' worth of noise, which its residuals then lack. */
  private static final double FITTED_DAYS = 8;

  /**
   * It is empty until each time of day has been measured once.
   *
   * @param loadKw without the pool's steering, and with the slots missing that cannot be believed
   * @param weather of the past and up to the end of {@code lastDay}, as far as it is known
   */
  static Optional<LoadModel> fit(LocalDay lastDay, Series loadKw, Weather weather, DayKinds kinds) {
    Instant start =
        Collections.max(
            List.of(loadKw.start(), lastDay.plusDays(-GridForecast.HISTORY_DAYS).start()));
    if (!start.isBefore(lastDay.start())) {
      return Optional.empty();
    }
    LoadFeatures features = new LoadFeatures(start, lastDay, weather, kinds);
    double[] kw = loadKw.window(start, features.slots()).values().toArray();
    int[] known = IntStream.range(0, kw.length).filter(t -> !Double.isNaN(kw[t])).toArray();
    if (IntStream.of(known).map(t -> features.quarters[t]).distinct().count() < QUARTERS) {
      return Optional.empty();
    }
    int end = known[known.length - 1] + 1;
    LoadRegression fit = new LoadRegression(features, kw);
    double doubtKw = 0;
    for (int found = 0; found < MAX_SWITCHOVERS; found++) {
      Optional<Switchover> step = Switchover.in(fit);
      if (step.isEmpty()) {
        break;
      }
      step.get().rebase(kw);
      fit = new LoadRegression(features, kw);
      // One that is new may well be undone.
      doubtKw =
          Math.max(
              doubtKw,
              Math.abs(step.get().kw())
                  / 2
                  * Math.exp(-(end - step.get().slot()) / (double) QUARTERS));
    }
    double[] byQuarter = errorsByQuarter(features, fit);
    return Optional.of(
        new LoadModel(
            new Series(start, SlotValues.of(fit.fittedKw)),
            new Series(start, SlotValues.of(fit.residualKw).window(0, end)),
            new Series(start, SlotValues.generate(kw.length, t -> byQuarter[features.quarters[t]])),
            fit.errorKw,
            doubtKw));
  }

  /** Without what lies before a time, which is most of its memory. */
  LoadModel since(Instant time) {
    UnaryOperator<Series> cut =
        series ->
            time.isAfter(series.start())
                ? series.window(time, Math.max(Slots.index(time, series.end()), 0))
                : series;
    return new LoadModel(
        cut.apply(fittedKw), cut.apply(residualKw), cut.apply(errorKw), usualKw, doubtKw);
  }

  /** Whether it can forecast a day. */
  boolean covers(LocalDay day) {
    return !day.start().isBefore(fittedKw.start()) && !day.end().isAfter(fittedKw.end());
  }

  /** {@code loadKw} holds the slots that have been measured since the fit, if there are any. */
  GridForecast forecast(LocalDay day, Series loadKw) {
    SlotValues sinceKw = loadKw.window(fittedKw.start(), fittedKw.size()).values();
    double[] residuals =
        SlotValues.generate(
                sinceKw.size(),
                t ->
                    t < residualKw.size()
                        ? residualKw.values().get(t)
                        : sinceKw.get(t) - fittedKw.values().get(t))
            .toArray();
    int end =
        IntStream.range(0, residuals.length)
                .filter(t -> !Double.isNaN(residuals[t]))
                .max()
                .orElse(-1)
            + 1;
    // One odd slot moves neither, but an hour that is far off is believed.
    double lastHourKw = end == 0 ? 0 : LoadRegression.median(residuals, end - Slots.PER_HOUR, end);
    double mostKw = MOST_ERRORS * usualKw;
    double lastDayKw =
        Arrays.stream(residuals, Math.max(end - QUARTERS, 0), end)
            .filter(Double::isFinite)
            .map(kw -> Math.max(-mostKw, Math.min(kw, mostKw)))
            .average()
            .orElse(0);
    int first = Slots.index(fittedKw.start(), day.start());
    double[] kw = new double[day.slots()];
    double[] error = new double[day.slots()];
    for (int slot = 0; slot < kw.length; slot++) {
      int t = first + slot;
      double hours = Math.max(t - end + 1, 0) * Slots.HOURS;
      // What the last hour shows fades within hours, and leaves a part of what the last day shows.
      double lasting = t < end ? 0 : 0.8 * Math.exp(-hours / 6);
      double carriedKw =
          lasting * lastHourKw + (1 - lasting) * 0.3 * Math.exp(-hours / 48) * lastDayKw;
      kw[slot] = fittedKw.values().get(t) + carriedKw;
      error[slot] = Math.hypot(errorKw.values().get(t) * Math.sqrt(1 - lasting * lasting), doubtKw);
    }
    return new GridForecast(SlotValues.of(kw), SlotValues.of(error));
  }

  private static double[] errorsByQuarter(LoadFeatures features, LoadRegression fit) {
    double[] squares = new double[QUARTERS];
    double[] days = new double[QUARTERS];
    for (int t = 0; t < features.slots(); t++) {
      if (fit.recency[t] > 0) {
        squares[features.quarters[t]] +=
            fit.recency[t]
                * Math.pow(Math.min(Math.abs(fit.residualKw[t]), MOST_ERRORS * fit.errorKw), 2);
        days[features.quarters[t]] += fit.recency[t];
      }
    }
    double[] sharedSquares = LoadRegression.shared(squares);
    double[] sharedDays = LoadRegression.shared(days);
    double firstKw =
        FIRST_ERROR * Arrays.stream(fit.fittedKw).map(Math::abs).average().orElseThrow();
    double[] errorKw = new double[QUARTERS];
    Arrays.setAll(
        errorKw,
        q ->
            Math.sqrt(
                sharedSquares[q] / sharedDays[q] * (1 + FITTED_DAYS / sharedDays[q])
                    + Math.pow(firstKw / (1 + sharedDays[q]), 2)));
    return errorKw;
  }
}
