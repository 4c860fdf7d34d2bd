package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * What a home will do by itself in the weather ahead, and how much room that leaves for steering.
 */
final class HomeForecast {
  /** An unexplained difference of the room from its baseline fades over this time. */
  private static final double RESIDUAL_HOURS = 8;

  /** The same for one that points towards a limit. */
  private static final double LINGERING_HOURS = 24;

  /** A hot-water run is foreseen if it is at least this likely. */
  private static final double LIKELY = 0.5;

  /** The true room is taken to lie within so many of the sensor's errors. */
  private static final double NOISE_MARGINS = 1.8;

  /** Of an agreed distance, this share is used, since the room's own course is only estimated. */
  private static final double DISTANCE_SHARE = 0.85;

  /** A home counts as near a limit if it has lately spent this share of the time beyond a limit. */
  private static final double NEAR_LIMIT_SHARE = 0.006;

  /** The limit that steering leads away from counts less, but the rebound leads back to it. */
  private static final double OTHER_SIDE_WEIGHT = 0.6;

  /** The room's own swings reach this many of its model's errors. */
  private static final double SWING_ERRORS = 2.8;

  /** The guard's own margin and a sensor's rounding cover this much of that. */
  private static final double COVERED_NOISE_K = Margins.GUARD_K + Margins.SENSOR_STEP_K / 2;

  /** After this many of its time constants, most of a change has reached the room. */
  private static final double LAGS_FELT = 2;

  /** Where lowering stops hot water too, a run that was due this long before still waits. */
  private static final int WAITING_SLOTS = 3 * Slots.PER_HOUR;

  final HomeModel model;
  final WeatherFeatures features;
  final PowerRange range;
  final double[] ownC;
  private final SlotValues outdoorC;
  private final Building building;

  /** By slot of the day. */
  private final ComfortBand[] bands = new ComfortBand[WeatherFeatures.SLOTS_PER_DAY];

  private final double sensorMarginK;

  HomeForecast(HomeModel model, Building building, Weather weather, ZoneId zone) {
    this.model = model;
    this.building = building;
    this.outdoorC = weather.outdoorC();
    this.features = new WeatherFeatures(weather, zone, model.usesSun());
    this.range = new PowerRange(building, model.extremes(), model.power(), features);
    this.sensorMarginK =
        Math.max(0, NOISE_MARGINS * model.response().room().noiseK() - COVERED_NOISE_K)
            + Math.max(
                Math.max(0, model.sensorStepK() - Margins.SENSOR_STEP_K) / 2,
                building.sensorStepK() - Margins.SENSOR_STEP_K);
    this.ownC = model.room().predict(features);
    Arrays.setAll(
        bands, slot -> building.bandAt(LocalTime.ofSecondOfDay((long) slot * Slots.SECONDS)));
  }

  int slotOf(Instant time) {
    return Slots.index(features.start, time);
  }

  boolean isKnown(int t) {
    return t >= 0 && t < features.size && features.isKnown(t);
  }

  Series series(IntToDoubleFunction valueOfSlot) {
    return new Series(features.start, SlotValues.generate(features.size, valueOfSlot));
  }

  /** For some slots, the heat that a kWh makes against their mean, in hundredths. */
  SlotValues heatPerKwh(int first, int slots) {
    SlotValues dayC = outdoorC.window(first, slots);
    double meanC = dayC.stream().filter(Double::isFinite).average().orElse(0);
    double perK = model.yieldPerK();
    return perK == 0
        ? SlotValues.of()
        : dayC.map(
            c ->
                Double.isNaN(c)
                    ? 1
                    : Math.rint(100 * Ranges.clamp(1 + perK * (c - meanC), 0.5, 1.5)) / 100);
  }

  /** Without hot water. */
  Baseline heating() {
    return new Baseline(
        series(t -> range.heatingKw[t]), series(t -> building.comfort().state(ownC[t])));
  }

  /** What is left of a residual that points towards a limit: a home that is behind stays behind. */
  static double lingering(int slots) {
    return Math.exp(-Math.max(slots, 0) * Slots.HOURS / LINGERING_HOURS);
  }

  static double fading(int slots) {
    return Math.exp(-Math.max(slots, 0) * Slots.HOURS / RESIDUAL_HOURS);
  }

  /**
   * The limit that counts from the room's own course, with its margin. What the model does not
   * explain of the room, {@code residualK}, is taken for that course as far as such errors are
   * usual; the rest is blamed on steering.
   */
  double distanceLimitC(int direction, int t, double residualK) {
    double distanceK = direction < 0 ? building.schedule().belowK() : building.schedule().aboveK();
    double usualK = model.roomErrorK();
    return ownC[t]
        + direction * (Math.min(direction * residualK, usualK) + DISTANCE_SHARE * distanceK);
  }

  /** The nearer of both limits, for a reading of the sensor. */
  double limitC(int direction, int t, double residualK) {
    return direction
        * Math.min(
            direction * distanceLimitC(direction, t, residualK),
            direction * bandLimitC(direction, t) - sensorMarginK());
  }

  /** The limit of the band itself, wherever the room's own course lies. */
  double bandLimitC(int direction, int t) {
    ComfortBand band = bands[features.slotOfDay[t]];
    return direction < 0 ? band.minC() : band.maxC();
  }

  /**
   * A home that comes near its limits by itself is only steered towards its band. A compressor or a
   * tank that is merely put out of step would take it past them.
   */
  boolean mayBeSteered(int direction, int t) {
    return !isGridLimited(t) && (!isNearLimit(direction) || leadsIntoBand(direction, t));
  }

  /** Whether the grid operator is likely to block or dim the heat pump. */
  boolean isGridLimited(int t) {
    return model.gridLimits().isUsual(features, t);
  }

  boolean isNearLimit(int direction) {
    ComfortViolations lately = model.violations();
    return lately.share(direction) + OTHER_SIDE_WEIGHT * lately.share(-direction) > NEAR_LIMIT_SHARE
        || swingsTooWidely();
  }

  /** Whether the room's own swings take up the range that was agreed. */
  private boolean swingsTooWidely() {
    double distanceK = Math.min(building.schedule().belowK(), building.schedule().aboveK());
    return Math.min(distanceK, building.comfort().widthK() / 2) < SWING_ERRORS * model.roomErrorK();
  }

  /** Whether steering this way leads a room that is outside its band towards it. */
  private boolean leadsIntoBand(int direction, int t) {
    // An SG-Ready boost may go into hot water first, and the heating then waits.
    boolean sure = direction < 0 || !building.down().isTimeLimited();
    return sure && direction * (bandLimitC(-direction, t) - ownC[t]) > 0;
  }

  /**
   * How far the true room may be from its reading, beyond the margin that the guard always keeps.
   */
  double sensorMarginK() {
    return sensorMarginK;
  }

  /** How long the room goes on moving after the power has changed. */
  int lagSlots() {
    return (int) Math.ceil(LAGS_FELT * model.response().room().lagHours() * Slots.PER_HOUR);
  }

  /**
   * The slots without heating that hot water may add to a run that ends in slot {@code t}: a run
   * that is due soon, or one that has had to wait for the run to end.
   */
  double hotWaterSlots(int t) {
    int waited = model.response().device().hotWaterShare() < LIKELY ? WAITING_SLOTS : 0;
    double expectedKw = 0;
    for (int i = Math.max(t - waited, 0); i < Math.min(t + Slots.PER_HOUR, features.size); i++) {
      expectedKw += range.hotWaterKw[i];
    }
    double runKw = model.hotWaterSlots() * range.highestKw();
    return runKw > 0 ? model.hotWaterSlots() * Math.min(expectedKw / runKw / LIKELY, 1) : 0;
  }
}
