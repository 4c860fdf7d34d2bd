package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how the room answers the heating power, from the change of its temperature in every hour. A
 * noisy sensor only widens the error that it states.
 */
final class RoomFit {

  /** The lags that are tried: from none, over radiators, to a thick screed. */
  private static final double[] LAGS_HOURS = {0.01, 0.15, 0.35, 0.6, 1, 1.7, 3};

  /** The building does not change, but its efficiency does with the season. */
  private static final double HALF_LIFE_DAYS = 20;

  /**
   * Left alone, a controller heats when the room loses heat, which hides what heating does. So such
   * hours count for little beside those in and after steering.
   */
  private static final double UNSTEERED_WEIGHT = 0.1;

  /** The room goes on answering for this long after steering. */
  private static final int AFTER_SLOTS = 4 * Slots.PER_HOUR;

  /** Neighbouring hours share their disturbances, so they tell less than their number. */
  private static final double CORRELATION = 1.5;

  /** The response changes with the weather, however much was measured. */
  private static final double MIN_ERROR_SHARE = 0.05;

  /** A longer lag must be shown by the data. */
  private static final double USUAL_LAG_HOURS = 1;

  /** The efficiency of heating more is known beforehand to this much. */
  private static final double EFFICIENCY_ERROR = 0.15;

  /**
   * An air source makes about 2.5% more heat for each K that it is milder outdoors, and a ground
   * source hardly any.
   */
  private static final double USUAL_YIELD_PER_K = 0.018;

  private static final double YIELD_ERROR_PER_K = 0.008;
  private static final double MAX_YIELD_PER_K = 0.035;

  /** The recent part of the gain is known beforehand to this share of the lasting one. */
  private static final double RECENT_ERROR_SHARE = 0.7;

  /** No building is ten times as heavy as it was thought; only a stuck sensor says so. */
  private static final double MIN_PRIOR_SHARE = 0.1;

  /** Fits beyond these come from noise. */
  private static final double MIN_EFFICIENCY = 0.4;

  private static final double MAX_RECENT_WEIGHT = 3;

  /** No sensor is better than a hundredth of a kelvin. */
  private static final double MIN_VARIANCE = 1e-4;

  /** The weights of priors that only keep the equations solvable, and that fix a coefficient. */
  private static final double LOOSE = 1e-3;

  private static final double FIXED = 1e6;

  /** The constant's column is large, so that the loose prior has no hold on it. */
  private static final double CONSTANT = 10;

  // The columns. After the loss come two for the sun, the constant, and the harmonics.
  private static final int LASTING = 0;
  private static final int RECENT = 1;
  private static final int SURPLUS = 2;
  private static final int LOSS = 3;
  private static final int COLUMNS = 13;
  private static final int[] ALL = IntStream.range(0, COLUMNS).toArray();

  /**
   * The occupants' own heat has a morning and an evening, which takes this many harmonics of the
   * day.
   */
  static final int HARMONICS = 3;

  /** Their sines and cosines, by slot. */
  private static final double[][] DAILY =
      IntStream.range(0, WeatherFeatures.SLOTS_PER_DAY)
          .mapToObj(
              slot ->
                  IntStream.range(0, 2 * HARMONICS)
                      .mapToDouble(
                          i ->
                              Math.sin(
                                  Math.PI * (Math.floor(i / 2.0 + 1) * slot / 48 + (i % 2) / 2.0)))
                      .toArray())
          .toArray(double[][]::new);

  /**
   * An hour counts half if unsure hot water, in it or this long before, would as heating move the
   * room so far.
   */
  private static final int DOUBT_SLOTS = Slots.PER_HOUR;

  private static final double DOUBT_K = 0.3;

  /**
   * @param efficiency what a kWh above the baseline does in the room against one below
   * @param tested what the steered power alone says of the gain
   */
  record Fitted(
      Response.Room room,
      double efficiency,
      RoomResiduals residuals,
      RoomResiduals.Evidence tested) {}

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Solution(
      double[] coefficients, double lagHours, double errorK, double variance, double misfit) {}

  /** Hears of the hour that begins with slot {@code t}. */
  private interface Hours {
    void accept(int t, double[] row, double changeK);
  }

  private final TrainingData data;
  private final int harmonics;
  private final double usualEfficiency;
  private final double[] weights;
  private final Response.Room prior;

  /** At each slot's start: the heating so far, its recent part, and as it is felt, its surplus. */
  private final double[][] inputsKwh;

  /** What steering did to the power, and no more than it asked for. */
  private final double[] steeredKw;

  /** For each slot, for how many the power has been known. */
  private final int[] unbroken;

  /**
   * @param heatingKw the power that is taken to heat the room, by slot
   * @param offsetKw the meter less the baseline, by slot
   * @param harmonics how many of the day's may explain the room, up to {@link #HARMONICS}
   */
  RoomFit(
      TrainingData data,
      double[] heatingKw,
      double[] offsetKw,
      Response.Room prior,
      double usualEfficiency,
      int harmonics) {
    this.harmonics = harmonics;
    this.usualEfficiency = usualEfficiency;
    this.data = data;
    this.prior = prior;
    this.weights = data.recency(HALF_LIFE_DAYS);
    this.inputsKwh = new double[3][data.size + 1];
    this.unbroken = new int[data.size];
    this.steeredKw = new double[data.size];
    int[] since = data.sinceSteered();
    double recentWeight = Math.min(prior.recentKPerKwh() / prior.kPerKwh(), MAX_RECENT_WEIGHT);
    double kwh = 0;
    double surplusKwh = 0;
    double recentSurplusKwh = 0;
    for (int t = 0; t < data.size; t++) {
      weights[t] *= since[Math.min(t + 2, data.size - 1)] <= AFTER_SLOTS ? 1 : UNSTEERED_WEIGHT;
      weights[t] *= clearOfDoubt(t);
      unbroken[t] =
          Double.isNaN(data.heatingKw[t] + heatingKw[t]) ? 0 : t == 0 ? 1 : unbroken[t - 1] + 1;
      kwh = unbroken[t] == 0 ? kwh : heatingKw[t] * Slots.HOURS;
      steeredKw[t] = Double.isNaN(offsetKw[t]) ? 0 : data.withinAsked(t, offsetKw[t]);
      double aboveKwh =
          since[t] <= AFTER_SLOTS && offsetKw[t] > 0
              ? Math.min(offsetKw[t] * Slots.HOURS, Math.max(kwh, 0))
              : 0;
      surplusKwh += aboveKwh;
      recentSurplusKwh = (1 - Dynamics.FADING) * recentSurplusKwh + aboveKwh;
      inputsKwh[LASTING][t + 1] = inputsKwh[LASTING][t] + kwh;
      inputsKwh[RECENT][t + 1] = (1 - Dynamics.FADING) * inputsKwh[RECENT][t] + kwh;
      inputsKwh[SURPLUS][t + 1] = surplusKwh + recentWeight * recentSurplusKwh;
    }
  }

  Fitted fit() {
    double[] residualsK = new double[data.size / Slots.PER_HOUR];
    Arrays.fill(residualsK, Double.NaN);
    Solution best = null;
    for (double lagHours : LAGS_HOURS) {
      Solution solution = solve(lagHours);
      if (solution == null) {
        return new Fitted(
            prior,
            usualEfficiency,
            new RoomResiduals(prior, residualsK, 1),
            RoomResiduals.Evidence.NONE);
      }
      best = best == null || solution.misfit < best.misfit ? solution : best;
    }
    double[] found = Objects.requireNonNull(best).coefficients;
    forEachHour(
        best.lagHours,
        (t, row, changeK) -> residualsK[t / Slots.PER_HOUR] = changeK - dot(found, row));
    double lastingK = Ranges.gain(Math.max(found[LASTING], MIN_PRIOR_SHARE * prior.kPerKwh()));
    Response.Room room =
        new Response.Room(
            lastingK,
            Ranges.gainOrZero(Math.max(best.errorK, MIN_ERROR_SHARE * lastingK)),
            Ranges.gainOrZero(found[RECENT]),
            best.lagHours,
            Ranges.noiseK(Math.sqrt(best.variance)));
    RoomResiduals residuals = new RoomResiduals(room, residualsK, spread(best.variance));
    return new Fitted(
        room,
        Ranges.clamp(1 + found[SURPLUS] / lastingK, MIN_EFFICIENCY, 1),
        residuals,
        residuals.of(steeredKw));
  }

  /**
   * By what share a kWh makes more heat for each K that it is milder outdoors, in a room that
   * answers so.
   */
  double yieldPerK(Response.Room room) {
    double meanC =
        IntStream.range(0, data.size)
            .mapToDouble(t -> data.outdoorC[t])
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    int[] columns = IntStream.rangeClosed(0, COLUMNS).toArray();
    double[] wider = new double[COLUMNS + 1];
    Ridge ridge = new Ridge(COLUMNS + 1);
    forEachHour(
        room.lagHours(),
        (t, row, changeK) -> {
          System.arraycopy(row, 0, wider, 0, COLUMNS);
          wider[COLUMNS] =
              (room.kPerKwh() * row[LASTING] + room.recentKPerKwh() * row[RECENT])
                  * (data.outdoorC[t + 2] - meanC);
          ridge.add(columns, wider, changeK, weights[t]);
        });
    for (int column = 0; column < COLUMNS; column++) {
      ridge.prior(column, 0, LOOSE);
    }
    ridge.prior(
        COLUMNS,
        USUAL_YIELD_PER_K,
        spread(room.noiseK() * room.noiseK()) / Math.pow(YIELD_ERROR_PER_K, 2));
    return Ranges.clamp(ridge.solve()[COLUMNS], 0, MAX_YIELD_PER_K);
  }

  /**
   * 1 for the hour from slot {@code t} on if no unsure hot water reaches the room in it, and less
   * the more might.
   */
  private double clearOfDoubt(int t) {
    double kwh = 0;
    for (int i = Math.max(t - DOUBT_SLOTS, 0);
        data.infersHotWater && i < Math.min(t + Slots.PER_HOUR, data.size);
        i++) {
      kwh += data.doubtKw[i] * Slots.HOURS;
    }
    return 1 / (1 + Math.pow(kwh * prior.kPerKwh() / DOUBT_K, 2));
  }

  /** Null if the history has next to no usable hours. */
  private @Nullable Solution solve(double lagHours) {
    Ridge ridge = new Ridge(COLUMNS);
    forEachHour(lagHours, (t, row, changeK) -> ridge.add(ALL, row, changeK, weights[t]));
    double hours = ridge.weight();
    if (hours < 1) {
      return null;
    }
    for (int column = 0; column < COLUMNS; column++) {
      ridge.prior(column, 0, LOOSE);
    }
    double variance = (ridge.misfit(ridge.solve()) + prior.noiseK() * prior.noiseK()) / (hours + 1);
    double spread = spread(variance);
    double priorK = prior.kPerKwh();
    ridge.prior(LASTING, priorK, spread / Math.pow(prior.errorKPerKwh(), 2));
    ridge.prior(RECENT, prior.recentKPerKwh(), spread / Math.pow(RECENT_ERROR_SHARE * priorK, 2));
    ridge.prior(
        SURPLUS, (usualEfficiency - 1) * priorK, spread / Math.pow(EFFICIENCY_ERROR * priorK, 2));
    double[] solution = ridge.solve();
    if (solution[RECENT] < 0) {
      ridge.prior(RECENT, 0, FIXED);
      solution = ridge.solve();
    }
    // A noisy sensor leaves the lag open, and a long one would hide the rest of the response.
    double misfit =
        ridge.misfit(solution)
            + spread * Math.pow(Math.log(Math.max(lagHours / USUAL_LAG_HOURS, 1)), 2);
    return new Solution(
        solution, lagHours, Math.sqrt(spread * ridge.variance(LASTING)), variance, misfit);
  }

  /** The variance with which an hour counts. */
  private static double spread(double variance) {
    return CORRELATION * CORRELATION * Math.max(variance, MIN_VARIANCE);
  }

  private static double dot(double[] coefficients, double[] row) {
    double sum = 0;
    for (int column = 0; column < COLUMNS; column++) {
      sum += coefficients[column] * row[column];
    }
    return sum;
  }

  private void forEachHour(double lagHours, Hours hours) {
    WeatherFeatures features = data.features;
    double following = WeatherFeatures.following(lagHours);
    double[] arrivedKwh = new double[inputsKwh.length];
    double[] row = new double[COLUMNS];
    for (int t = 0; t + Slots.PER_HOUR < data.size; t += Slots.PER_HOUR) {
      for (int input = 0; input < inputsKwh.length; input++) {
        row[input] = -arrivedKwh[input];
        for (int i = t; i < t + Slots.PER_HOUR; i++) {
          arrivedKwh[input] =
              Deviation.lagged(
                  arrivedKwh[input],
                  inputsKwh[input][i],
                  inputsKwh[input][i + 1],
                  following,
                  lagHours);
        }
        row[input] += arrivedKwh[input];
      }
      double firstC = data.indoorC[t];
      double lastC = data.indoorC[t + Slots.PER_HOUR];
      // The mean of both readings shares no error with their difference.
      row[LOSS] = (data.outdoorC[t + 2] - (firstC + lastC) / 2) / WeatherFeatures.SCALE_K;
      row[LOSS + 1] = features.sun[0][t + 2];
      row[LOSS + 2] = features.sun[1][t + 2];
      row[LOSS + 3] = CONSTANT;
      System.arraycopy(DAILY[features.slotOfDay[t]], 0, row, LOSS + 4, 2 * harmonics);
      if (unbroken[t + Slots.PER_HOUR - 1] > AFTER_SLOTS
          && !Double.isNaN(row[LOSS] + row[LOSS + 1])) {
        hours.accept(t, row, lastC - firstC);
      }
    }
  }
}
