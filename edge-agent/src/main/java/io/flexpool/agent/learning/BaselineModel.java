package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import io.flexpool.time.Times;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Predicts the baseline from the weather. */
public final class BaselineModel {
  /** What {@link #fit} needs, for messages. */
  public static final String NEEDS =
      "indoor and outdoor temperature and power for each hour of the day on at least two days, six"
          + " hours or more after the last offset";

  /** After steering, a controller overshoots and settles for about this long. */
  private static final int SETTLING_SLOTS = 6 * Slots.PER_HOUR;

  private static final int MIN_SLOTS_PER_HOUR_OF_DAY = 2 * Slots.PER_HOUR;

  private final Building building;
  private final WeatherFeatures features;
  private final KernelRidge regression;

  private BaselineModel(Building building, WeatherFeatures features, KernelRidge regression) {
    this.building = building;
    this.features = features;
    this.regression = regression;
  }

  /** Fits to the slots without offset or recovery. Empty if they are too few. */
  public static Optional<BaselineModel> fit(History history, Building building, ZoneId zone) {
    return fit(history, building, new WeatherFeatures(zone, true))
        .or(() -> fit(history, building, new WeatherFeatures(zone, false)));
  }

  private static Optional<BaselineModel> fit(
      History history, Building building, WeatherFeatures features) {
    List<SlotRecord> slots = history.withoutGaps();
    List<Optional<double[]>> rows = features.of(history.weather());
    List<double[]> inputs = new ArrayList<>();
    List<double[]> outputs = new ArrayList<>();
    int[] slotsByHour = new int[24];
    // What came before the history is unknown, so its start counts as the end of some steering.
    int lastSteered = -1;
    for (int t = 0; t < slots.size(); t++) {
      SlotRecord slot = slots.get(t);
      lastSteered = slot.steered() ? t : lastSteered;
      if (t - lastSteered > SETTLING_SLOTS
          && rows.get(t).isPresent()
          && !Double.isNaN(slot.powerKw() + slot.indoorC())) {
        inputs.add(rows.get(t).orElseThrow());
        outputs.add(new double[] {slot.powerKw(), building.comfort().state(slot.indoorC())});
        slotsByHour[features.timeOfDay(slot.start()).getHour()]++;
      }
    }
    if (Arrays.stream(slotsByHour).anyMatch(count -> count < MIN_SLOTS_PER_HOUR_OF_DAY)) {
      return Optional.empty();
    }
    return Optional.of(new BaselineModel(building, features, RidgeFit.fit(inputs, outputs)));
  }

  static BaselineModel read(JsonObject json, Building building) {
    return new BaselineModel(
        building,
        new WeatherFeatures(Times.zone("zone", json.text("zone")), json.flag("uses_sun")),
        KernelRidge.read(json));
  }

  JsonBuilder write() {
    return regression
        .write()
        .put("zone", features.zone().getId())
        .put("uses_sun", features.usesSun());
  }

  /** Missing where the weather is. */
  public Baseline predict(Weather weather) {
    double[] missing = {Double.NaN, Double.NaN};
    List<double[]> outputs =
        features.of(weather).stream()
            .map(row -> row.map(regression::predict).orElse(missing))
            .toList();
    return new Baseline(
        new Series(
            weather.start(),
            SlotValues.generate(outputs.size(), t -> building.clampPowerKw(outputs.get(t)[0]))),
        new Series(weather.start(), SlotValues.generate(outputs.size(), t -> outputs.get(t)[1])));
  }
}
