package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.message.Activation;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows activations as far as the comfort guard allows, and softens the rebound after them. */
public final class Steering {
  /** One step of a common room sensor. */
  private static final double MARGIN_K = 0.1;

  private static final double TEST_MARGIN_K = 0.5;
  private static final double RECOVERED_K = 0.15;
  private static final int MAX_HOLD_SLOTS = 8 * Slots.PER_HOUR;

  private record Stop(Instant activationStart, StopReason reason) {}

  /** After offsets in {@code direction}, the building makes up for them until at most then. */
  private record Rebound(double direction, Instant until) {}

  private final Building building;
  private final double reboundShare;
  private final ComfortGuard guard;
  private @Nullable Stop stop;
  private @Nullable Rebound rebound;

  public Steering(Building building, double reboundShare) {
    this.building = building;
    this.reboundShare = reboundShare;
    this.guard = new ComfortGuard(building.comfort());
  }

  /** The longest that a rebound is held back. */
  public int longestHoldSlots() {
    return Double.isInfinite(reboundShare) ? 0 : MAX_HOLD_SLOTS;
  }

  public Decision decide(Instant now, double indoorC, Optional<Task> task, Baseline baseline) {
    guard.observe(now, indoorC);
    if (task.isEmpty()) {
      return new Decision(recover(now, indoorC, baseline), null);
    }
    Activation activation = task.get().activation();
    double offsetKw = activation.offsetKwAt(now);
    if (stop != null && !stop.activationStart.equals(activation.start())) {
      stop = null;
    }
    // A stop is final for its activation. Resuming would only cycle the compressor at the limit.
    if (stop == null && offsetKw != 0) {
      stop =
          guard
              .objection(task.get().test() ? TEST_MARGIN_K : MARGIN_K)
              .map(reason -> new Stop(activation.start(), reason))
              .orElse(null);
    }
    if (stop != null || offsetKw == 0) {
      return new Decision(recover(now, indoorC, baseline), stop == null ? null : stop.reason);
    }
    // A test's recovery is left to the controller, because that is where b is learned.
    rebound =
        task.get().test()
            ? null
            : new Rebound(Math.signum(offsetKw), Slots.plus(now, longestHoldSlots()));
    double baselineKw = activation.baselineKwAt(now);
    double powerKw = building.clampPowerKw(baselineKw + offsetKw);
    return new Decision(new Command.Track(powerKw, powerKw - baselineKw), null);
  }

  private Command recover(Instant now, double indoorC, Baseline baseline) {
    if (rebound == null) {
      return Command.NORMAL;
    }
    ComfortBand band = building.comfort();
    double deviationK = (band.state(indoorC) - baseline.state().at(now)) * band.widthK();
    if (!now.isBefore(rebound.until) || rebound.direction * deviationK <= RECOVERED_K) {
      rebound = null;
      return Command.NORMAL;
    }
    double baselineKw = baseline.powerKw().at(now);
    if (Double.isNaN(baselineKw) || !guard.isClearNow(MARGIN_K)) {
      return Command.NORMAL;
    }
    return rebound.direction < 0
        ? new Command.Limit(0, building.clampPowerKw(baselineKw * (1 + reboundShare)))
        : new Command.Limit(
            building.clampPowerKw(baselineKw * (1 - reboundShare)), building.maxPowerKw());
  }
}
