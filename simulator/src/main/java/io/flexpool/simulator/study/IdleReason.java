package io.flexpool.simulator.study;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Health;
import io.flexpool.agent.Phase;
import io.flexpool.message.Offer;
import java.util.Optional;

/**
 * Why a home was left alone on a day. The texts have no commas, so that they need no quotes in a
 * CSV file.
 */
enum IdleReason {
  STRATEGY("the strategy had no use for it"),
  OBSERVING("it was still being observed"),
  TESTING("its tests had not shown how it responds"),
  NEAR_LIMITS("its room comes too near its comfort limits by itself"),
  FAULT("its gateway reported a fault"),
  NOTHING_OFFERED("it had no heating or no room in its band to offer"),
  NOT_NEEDED("it offered but no plan needed it");

  final String text;

  IdleReason(String text) {
    this.text = text;
  }

  static IdleReason of(Agent agent, Optional<Offer> offer) {
    Health health = agent.health();
    if (health == Health.NEAR_LIMITS) {
      return NEAR_LIMITS;
    }
    if (agent.phase() != Phase.OFFERING) {
      return agent.phase() == Phase.OBSERVING ? OBSERVING : TESTING;
    }
    if (offer.filter(IdleReason::offersAnything).isPresent()) {
      return NOT_NEEDED;
    }
    return health == Health.OK || health == Health.COOLING ? NOTHING_OFFERED : FAULT;
  }

  private static boolean offersAnything(Offer offer) {
    return offer.flexibility().envelopes().stream()
        .anyMatch(envelope -> envelope.downKw().absoluteKwh() + envelope.upKw().absoluteKwh() > 0);
  }
}
