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
import java.util.stream.IntStream;

/**
 * A day's load of a grid or a station, as it is forecast.
 *
 * @param errorKw the standard error of each slot
 */
public record GridForecast(SlotValues kw, SlotValues errorKw) {
  /** Older slots are not used. */
  public static final int HISTORY_DAYS = 120;

  private static final int MAX_SWITCHOVERS = 6;

  /** A residual counts for no more than so many standard errors. */
  private static final double MOST_ERRORS = 3;

  /** Before any day has shown it, the error is taken as this share of the load. */
  private static final double FIRST_ERROR = 0.15;

  /** A fit follows about so many days' worth of noise, which its residuals then lack. */
  private static final double FITTED_DAYS = 8;

  public GridForecast {
    errorKw.requireSize("error_kw", kw.size());
  }

  /**
   * From all that was measured until the day's end, so it also serves during the day. It is empty
   * until each time of day has been measured once.
   *
   * @param loadKw without the pool's steering, and with the slots missing that cannot be believed
   * @param weather of the past and of the day, as far as it is known
   */
  public static Optional<GridForecast> of(
      LocalDay day, Series loadKw, Weather weather, Holidays holidays) {
    Instant start = Collections.max(List.of(loadKw.start(), day.plusDays(-HISTORY_DAYS).start()));
    if (!start.isBefore(day.start())) {
      return Optional.empty();
    }
    LoadFeatures features = new LoadFeatures(start, day, weather, holidays);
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
    return Optional.of(lookAhead(features, fit, end, doubtKw, day.slots()));
  }

  /** {@code end} is the slot after the last that was measured. */
  private static GridForecast lookAhead(
      LoadFeatures features, LoadRegression fit, int end, double doubtKw, int daySlots) {
    double mostKw = MOST_ERRORS * fit.errorKw;
    double[] residualKw =
        Arrays.stream(fit.residualKw).map(kw -> Math.max(-mostKw, Math.min(kw, mostKw))).toArray();
    double lastHourKw = mean(residualKw, end - Slots.PER_HOUR, end);
    double lastDayKw = mean(residualKw, end - QUARTERS, end);
    double[] usualErrorKw = errorsByQuarter(features, fit);

    double[] kw = new double[daySlots];
    double[] errorKw = new double[daySlots];
    for (int slot = 0; slot < daySlots; slot++) {
      int t = features.slots() - daySlots + slot;
      double hours = Math.max(t - end + 1, 0) * Slots.HOURS;
      // What the last hour shows fades within hours, and leaves a part of what the last day shows.
      double lasting = t < end ? 0 : 0.8 * Math.exp(-hours / 6);
      double carriedKw =
          lasting * lastHourKw + (1 - lasting) * 0.3 * Math.exp(-hours / 48) * lastDayKw;
      kw[slot] = fit.fittedKw[t] + carriedKw;
      errorKw[slot] =
          Math.hypot(
              usualErrorKw[features.quarters[t]] * Math.sqrt(1 - lasting * lasting), doubtKw);
    }
    return new GridForecast(SlotValues.of(kw), SlotValues.of(errorKw));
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

  /** 0 where none is known. */
  private static double mean(double[] values, int from, int until) {
    return Arrays.stream(values, Math.max(from, 0), until)
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }
}
