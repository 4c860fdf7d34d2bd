package io.flexpool.service.operation.rules;

import io.flexpool.input.Checks;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalDouble;

/**
 * How the service's planner is set.
 *
 * @param fixedReserve the share of each shift that is kept back; if empty, it follows each pool's
 *     delivery
 */
public record PlannerSetup(Settings settings, OptionalDouble fixedReserve) {
  /** From a plan that is made to the gateways that have it. */
  private static final Duration SENDING = Duration.ofSeconds(30);

  public PlannerSetup {
    fixedReserve.ifPresent(share -> Checks.within("flexpool.planning.reserve", share, 0, 0.9));
  }

  public PoolCycle cycle(Ledger ledger, Instant now) {
    return new PoolCycle(ledger, settings, now, earliestChange(now));
  }

  /** The earliest moment by which a plan made now will have reached the gateways. */
  Instant earliestChange(Instant now) {
    return now.plus(settings.timeLimit()).plus(SENDING);
  }

  Policy policy(PoolState pool, PoolState.Experience experience) {
    return new Policy(
        pool.confidence(),
        pool.controlPercent() / 100,
        fixedReserve.orElse(experience.reserve()),
        experience.record());
  }
}
