package io.flexpool.simulator.study;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.world.Noise;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * One experiment.
 *
 * @param pvKwp the pool's PV; NaN to size it as the paper's
 * @param realistic adds forecast errors, sensor noise, random gains, tracking errors and dropouts
 */
record Setting(
    Scenario scenario,
    Strategy strategy,
    int durationSlots,
    Set<Addition> without,
    int tanks,
    int batteries,
    Optional<Series> productionKw,
    double pvKwp,
    boolean realistic,
    long seed) {

  /** How requests are served. */
  enum Strategy {
    DEFAULT,
    PAPER,
    GREEDY,
    NONE
  }

  /** What the default adds to the paper's method, so that each can be left out. */
  enum Addition {
    /** Shifts altogether, which leaves plain envelopes with a rebound that nobody counts. */
    SHIFTS,
    DURATIONS,
    LEAD,
    /** The reserve, repairs and corrections. */
    REPAIR,
    ROTATION
  }

  boolean uses(Addition addition) {
    return strategy == Strategy.DEFAULT && !without.contains(addition);
  }

  AgentSettings agentSettings(String asset, Building building) {
    OfferTerms usual = OfferTerms.DEFAULT;
    List<Integer> one = List.of(durationSlots);
    OfferTerms terms =
        new OfferTerms(
            scenario.risk(),
            one,
            !uses(Addition.SHIFTS)
                ? List.of()
                : uses(Addition.DURATIONS) ? usual.shiftSlots() : one,
            uses(Addition.LEAD) ? usual.leadSlots() : 0,
            strategy == Strategy.DEFAULT ? usual.maxActivations() : 1);
    return new AgentSettings(
        asset, building, terms, AgentSettings.DEFAULT_REBOUND_SHARE, strategy != Strategy.DEFAULT);
  }

  /** The weather as it is forecast on the day before: about 1.2 K and 25% off, alike for all. */
  Weather forecast(LocalDay day) {
    Weather truth = scenario.forecast(day);
    if (!realistic) {
      return truth;
    }
    Random random = new Random(new SplittableRandom(seed + day.date().toEpochDay()).nextLong());
    double[] errorK = Noise.smooth(random, truth.size(), 32);
    double[] cloud = Noise.smooth(random, truth.size(), 32);
    return new Weather(
        truth.start(),
        SlotValues.generate(truth.size(), t -> truth.outdoorC().get(t) + 1.4 * errorK[t]),
        SlotValues.generate(
            truth.size(),
            t -> Math.min(truth.ghiWPerM2().get(t) * Math.max(1 + 0.29 * cloud[t], 0), 1400)));
  }
}
