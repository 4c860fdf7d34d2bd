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

  /** After offsets in {@code direction}, the building makes up for them until at most then. */
  private record Rebound(double direction, Instant until) {}

  private final Building building;
  private final double reboundShare;
  private final ComfortGuard guard;
  private @Nullable Run run;
  private @Nullable Rebound rebound;

  /** {@code last} is the run that was stored before a restart, if any. */
  public Steering(Building building, double reboundShare, @Nullable Run last) {
    this.run = last == null ? null : last.endedBy(StopReason.RESTART);
    this.building = building;
    this.reboundShare = reboundShare;
    this.guard = new ComfortGuard(building.comfort());
  }

  /** The longest that a rebound is held back. */
  public int longestHoldSlots() {
    return Double.isInfinite(reboundShare) ? 0 : MAX_HOLD_SLOTS;
  }

  /** The activation that was begun last. */
  public Optional<Run> lastRun() {
    return Optional.ofNullable(run);
  }

  /** Ends the running activation, and returns whether there was one. */
  public boolean end(StopReason reason) {
    boolean running = run != null && run.end() == null;
    run = run == null ? null : run.endedBy(reason);
    return running;
  }

  /** {@code objection} is a reason not to steer that the guard cannot see for itself. */
  public Decision decide(
      Instant now,
      double indoorC,
      @Nullable StopReason objection,
      Optional<Task> task,
      Baseline baseline) {
    guard.observe(now, indoorC);
    if (objection != null) {
      rebound = null;
      end(objection);
    }
    if (task.isEmpty()) {
      end(run != null && now.isBefore(run.until()) ? StopReason.RELEASED : StopReason.EXPIRED);
      return new Decision(recover(now, indoorC, baseline), null);
    }
    Activation activation = task.get().activation();
    double offsetKw = activation.offsetKwAt(now);
    // A stop is final for its activation. Resuming would only cycle the compressor at the limit.
    boolean same = run != null && run.start().equals(activation.start());
    run = new Run(activation.start(), activation.end(), same && run != null ? run.end() : null);
    if (offsetKw != 0) {
      Optional.ofNullable(objection)
          .or(() -> guard.objection(task.get().test() ? TEST_MARGIN_K : MARGIN_K))
          .ifPresent(this::end);
    }
    StopReason stopped = run.end();
    if (stopped != null || offsetKw == 0) {
      return new Decision(recover(now, indoorC, baseline), task.get().test() ? null : stopped);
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
