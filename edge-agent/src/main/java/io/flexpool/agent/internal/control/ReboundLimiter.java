package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.time.Slots;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Keeps the power near the baseline while the room makes up for an activation. */
public final class ReboundLimiter {
  /** A room this close to its own course has recovered: a sensor's step and a half. */
  private static final double RECOVERED_K = 0.15;

  /** By then a room has recovered even under the limit, or it never will. */
  private static final int MAX_HOLD_SLOTS = 8 * Slots.PER_HOUR;

  private static final int PAPERS_HOLD_SLOTS = 24 * Slots.PER_HOUR;

  /** Offsets left the room on this side of its own course, and it makes up for that until then. */
  private record Rebound(double direction, Instant until) {}

  private final Building building;
  private final double share;
  private final boolean guarded;
  private final ComfortGuard guard;
  private @Nullable Rebound rebound;

  ReboundLimiter(Building building, double share, boolean guarded, ComfortGuard guard) {
    this.building = building;
    this.share = share;
    this.guarded = guarded;
    this.guard = guard;
  }

  /** The longest that a rebound is held back. */
  public static int longestHoldSlots(double share, boolean guarded) {
    return Double.isInfinite(share) ? 0 : guarded ? MAX_HOLD_SLOTS : PAPERS_HOLD_SLOTS;
  }

  /** Prepares for the rebound from where the room is now. */
  void expectFrom(ControlCycle cycle) {
    rebound =
        new Rebound(
            Math.signum(deviationK(cycle)),
            Slots.plus(cycle.now(), longestHoldSlots(share, guarded)));
  }

  /** Holds back the catching up of a room that was lowered. */
  void holdDownUntil(Instant until) {
    rebound = new Rebound(-1, until);
  }

  void cancel() {
    rebound = null;
  }

  /** For a cycle in which no activation steers. */
  Command command(ControlCycle cycle) {
    if (rebound != null
        && (!cycle.now().isBefore(rebound.until)
            || rebound.direction * deviationK(cycle) <= RECOVERED_K)) {
      rebound = null;
    }
    double baselineKw = cycle.expected().heating().powerKw().at(cycle.now());
    if (rebound == null
        || Double.isNaN(baselineKw + rebound.direction)
        || (guarded && !guard.isClearNow(rebound.direction, Margins.GUARD_K))) {
      return Command.NORMAL;
    }
    double leewayKw = share * building.reboundScaleKw(baselineKw);
    return rebound.direction < 0
        ? new Command.Limit(building.minPowerKw(), building.clampPowerKw(baselineKw + leewayKw))
        : new Command.Limit(building.clampPowerKw(baselineKw - leewayKw), building.maxPowerKw());
  }

  private double deviationK(ControlCycle cycle) {
    ComfortBand band = building.comfort();
    return (band.state(cycle.indoorC()) - cycle.expected().heating().state().at(cycle.now()))
        * band.widthK();
  }
}
