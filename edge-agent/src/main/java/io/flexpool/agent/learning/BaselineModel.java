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
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Predicts the baseline from the weather. */
public final class BaselineModel {
  /** What {@link #fit} needs, for messages. */
  public static final String NEEDS =
      "indoor and outdoor temperature and power for each hour of the day on at least two days, six"
          + " hours or more after the last offset";

  /** After steering, a controller overshoots and settles for about this long. */
  private static final int SETTLING_SLOTS = 6 * Slots.PER_HOUR;

  private static final int MIN_SLOTS_PER_HOUR_OF_DAY = 2 * Slots.PER_HOUR;

  /** With fewer new slots than this, fitting again would change nothing. */
  private static final int MIN_NEW_SLOTS = 12 * Slots.PER_HOUR;

  private static final double[] MISSING = {Double.NaN, Double.NaN};

  private final Building building;
  private final WeatherFeatures features;
  private final KernelRidge regression;
  private final Instant trainedUntil;
  private final double kwPerK;

  private BaselineModel(
      Building building,
      WeatherFeatures features,
      KernelRidge regression,
      Instant trainedUntil,
      double kwPerK) {
    this.building = building;
    this.features = features;
    this.regression = regression;
    this.trainedUntil = trainedUntil;
    this.kwPerK = kwPerK;
  }

  /**
   * Fits to the slots without offset or recovery. Empty if they, or those after a time, are too
   * few.
   */
  static Optional<BaselineModel> fit(
      History history, Building building, ZoneId zone, Instant newAfter) {
    List<SlotRecord> slots = history.withoutGaps();
    List<Integer> quiet = new ArrayList<>();
    // What came before the history is unknown, so its start counts as the end of some steering.
    int lastSteered = -1;
    for (int t = 0; t < slots.size(); t++) {
      SlotRecord slot = slots.get(t);
      lastSteered = slot.steered() ? t : lastSteered;
      if (t - lastSteered > SETTLING_SLOTS && !Double.isNaN(slot.powerKw() + slot.indoorC())) {
        quiet.add(t);
      }
    }
    if (quiet.size() < MIN_NEW_SLOTS
        || !slots.get(quiet.get(quiet.size() - MIN_NEW_SLOTS)).start().isAfter(newAfter)) {
      return Optional.empty();
    }
    return Stream.of(true, false)
        .flatMap(
            usesSun ->
                fit(slots, quiet, history.weather(), building, new WeatherFeatures(zone, usesSun))
                    .stream())
        .findFirst();
  }

  private static Optional<BaselineModel> fit(
      List<SlotRecord> slots,
      List<Integer> quiet,
      Weather weather,
      Building building,
      WeatherFeatures features) {
    List<Optional<double[]>> rows = features.of(weather);
    List<double[]> inputs = new ArrayList<>();
    List<double[]> outputs = new ArrayList<>();
    int[] slotsByHour = new int[24];
    for (int t : quiet) {
      SlotRecord slot = slots.get(t);
      if (rows.get(t).isPresent()) {
        inputs.add(rows.get(t).orElseThrow());
        outputs.add(new double[] {slot.powerKw(), building.comfort().state(slot.indoorC())});
        slotsByHour[features.timeOfDay(slot.start()).getHour()]++;
      }
    }
    if (Arrays.stream(slotsByHour).anyMatch(count -> count < MIN_SLOTS_PER_HOUR_OF_DAY)) {
      return Optional.empty();
    }
    KernelRidge regression = RidgeFit.fit(inputs, outputs);
    // A room 1 K warmer loses what it would lose with the outdoors 1 K colder.
    double kwPerK =
        IntStream.range(0, inputs.size() / 8)
            .mapToObj(i -> inputs.get(8 * i))
            .mapToDouble(
                row ->
                    regression.predict(WeatherFeatures.colder(row))[0] - regression.predict(row)[0])
            .average()
            .orElse(0);
    return Optional.of(
        new BaselineModel(
            building,
            features,
            regression,
            slots.get(quiet.get(quiet.size() - 1)).start(),
            building.kind() == Building.Kind.HOUSE ? Math.max(kwPerK, 0) : 0));
  }

  static BaselineModel read(JsonObject json, Building building) {
    return new BaselineModel(
        building,
        new WeatherFeatures(Times.zone("zone", json.text("zone")), json.flag("uses_sun")),
        KernelRidge.read(json),
        json.instant("trained_until"),
        json.number("kw_per_k"));
  }

  JsonBuilder write() {
    return regression
        .write()
        .put("zone", features.zone().getId())
        .put("uses_sun", features.usesSun())
        .put("trained_until", trainedUntil)
        .put("kw_per_k", kwPerK);
  }

  Instant trainedUntil() {
    return trainedUntil;
  }

  double holdingKw() {
    return kwPerK * building.comfort().widthK();
  }

  /** Missing where the weather is. */
  public Baseline predict(Weather weather) {
    IntFunction<double[]> predictor = predictor(weather);
    return new Baseline(
        new Series(
            weather.start(), SlotValues.generate(weather.size(), t -> predictor.apply(t)[0])),
        new Series(
            weather.start(), SlotValues.generate(weather.size(), t -> predictor.apply(t)[1])));
  }

  /** The power and the state of a slot, worked out when first asked for. */
  IntFunction<double[]> predictor(Weather weather) {
    List<Optional<double[]>> rows = features.of(weather);
    double[][] known = new double[rows.size()][];
    return t -> {
      if (known[t] == null) {
        double[] output = rows.get(t).map(regression::predict).orElse(MISSING);
        known[t] = new double[] {building.clampPowerKw(output[0]), output[1]};
      }
      return known[t];
    };
  }
}
