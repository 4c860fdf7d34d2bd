package io.flexpool.simulator.scenario;

import io.flexpool.flexibility.Request;
import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.house.Home;
import io.flexpool.simulator.world.Noise;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A scenario's homes, the load around them, and what is wrongly forecast of both.
 *
 * @param kind the homes in a word, for titles
 * @param otherKwPerHome the households' load besides the heat pumps; NaN for the paper's setting,
 *     in which one given load includes them
 * @param erring whether forecasts are wrong and gateways drop out
 */
public record World(
    Scenario scenario,
    String kind,
    List<Home> homes,
    double otherKwPerHome,
    boolean erring,
    long seed) {
  private static final double WEATHER_ERROR_K = 1.4;
  private static final double SUN_ERROR = 0.29;

  private static final int ERROR_SLOTS = 8 * Slots.PER_HOUR;

  /** The weather as it is forecast on the day before, with errors that are alike for all homes. */
  public Weather forecast(Home home, LocalDay day) {
    Weather truth = Forecast.around(day, home.weather());
    if (!erring) {
      return truth;
    }
    Random random = errorsOn(day);
    double[] errorK = Noise.smooth(random, truth.size(), ERROR_SLOTS);
    double[] cloud = Noise.smooth(random, truth.size(), ERROR_SLOTS);
    return new Weather(
        truth.start(),
        SlotValues.generate(
            truth.size(), t -> truth.outdoorC().get(t) + WEATHER_ERROR_K * errorK[t]),
        SlotValues.generate(
            truth.size(),
            t -> Math.min(truth.ghiWPerM2().get(t) * Math.max(1 + SUN_ERROR * cloud[t], 0), 1400)));
  }

  /** A day's load if no heat pump is steered, given what they then draw. */
  public SlotValues loadKw(int index, SlotValues twinsKw) {
    return Double.isNaN(otherKwPerHome) ? scenario.loadKw(index) : sum(otherKw(index), twinsKw);
  }

  /**
   * Whether the load is known beforehand, as in the paper. In any other world it must be forecast.
   */
  public boolean isLoadGiven() {
    return Double.isNaN(otherKwPerHome) && !erring;
  }

  /** A request on the true load, given what the heat pumps are expected to draw. */
  public Request.Peak peakRequest(int index, SlotValues expectedKw) {
    SlotValues loadKw = loadKw(index, expectedKw);
    return new Request.Peak(loadKw, targetKw(loadKw));
  }

  public double targetKw(SlotValues loadKw) {
    return scenario.targetFactor() * loadKw.stream().average().orElseThrow();
  }

  /** The same with more members, which add nothing to the other load. */
  public World with(List<Home> more) {
    return new World(
        scenario,
        kind,
        Stream.concat(homes.stream(), more.stream()).toList(),
        otherKwPerHome,
        erring,
        seed);
  }

  private SlotValues otherKw(int index) {
    return scenario
        .loadKw(index)
        .map(kw -> kw * otherKwPerHome / Scenario.MEAN_LOAD_KW_PER_BUILDING);
  }

  private Random errorsOn(LocalDay day) {
    return new Random(
        new SplittableRandom((seed - 1) * 1_000_003 + 1 + day.date().toEpochDay()).nextLong());
  }

  private static SlotValues sum(SlotValues one, SlotValues other) {
    return SlotValues.generate(one.size(), t -> one.get(t) + other.get(t));
  }
}
