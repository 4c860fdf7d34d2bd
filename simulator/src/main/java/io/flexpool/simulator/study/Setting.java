package io.flexpool.simulator.study;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.AgentState;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.agent.method.PaperMethod;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.series.Series;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One experiment.
 *
 * @param pvKwp the pool's PV; NaN to size it as the paper's
 * @param controlShare the share of homes in each day's control group
 */
record Setting(
    World world,
    Strategy strategy,
    int durationSlots,
    Set<Addition> without,
    Optional<Series> productionKw,
    double pvKwp,
    double confidence,
    double controlShare,
    Contract contract,
    BillingPeriod period,
    StudyStation.Layout stations,
    RippleSchedule ripple,
    BusinessCase.Terms terms) {

  /** How requests are served. */
  enum Strategy {
    DEFAULT,
    PAPER,
    GREEDY,
    RIPPLE,
    RULE,
    FORESIGHT,
    NONE;

    /** Ripple control has its own receivers in the homes. */
    boolean needsGateways() {
      return this != RIPPLE && this != NONE;
    }
  }

  /** What the default adds to the paper's method, so that each can be left out. */
  enum Addition {
    /** Courses through each home's store, which leaves shifts. Those below take it along. */
    STORE,
    /** Shifts altogether, which leaves plain envelopes with a rebound that nobody counts. */
    SHIFTS,
    DURATIONS,
    LEAD,
    /** The reserve, repairs and revisions. */
    REPAIR,
    ROTATION,
    FEEDBACK
  }

  Scenario scenario() {
    return world.scenario();
  }

  boolean uses(Addition addition) {
    return strategy == Strategy.DEFAULT && !without.contains(addition);
  }

  Agent agent(String asset, Building building, Clock clock) {
    OfferTerms usual = OfferTerms.DEFAULT;
    List<Integer> one = List.of(durationSlots);
    OfferTerms offerTerms =
        new OfferTerms(
            scenario().risk(),
            one,
            !uses(Addition.SHIFTS)
                ? List.of()
                : uses(Addition.DURATIONS) ? usual.shiftSlots() : one,
            uses(Addition.LEAD) ? usual.leadSlots() : 0,
            strategy == Strategy.DEFAULT ? usual.maxActivations() : 1,
            Stream.of(Addition.STORE, Addition.SHIFTS, Addition.DURATIONS, Addition.LEAD)
                .allMatch(this::uses));
    AgentSettings settings =
        new AgentSettings(asset, building, offerTerms, AgentSettings.DEFAULT_REBOUND_SHARE);
    return strategy == Strategy.PAPER || strategy == Strategy.GREEDY
        ? new Agent(
            settings,
            new History(),
            AgentState.NEW,
            clock,
            new PaperMethod(asset, building, offerTerms, settings.reboundShare()))
        : new Agent(settings, new History(), clock);
  }

  /** Without a plan, agents have nothing to learn for, and must not run their tests. */
  boolean usesOffers() {
    return strategy != Strategy.RIPPLE && strategy != Strategy.RULE && strategy != Strategy.NONE;
  }
}
