package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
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

  /** Offsets left the room on this side of its baseline, and it makes up for that until then. */
  private record Rebound(double direction, Instant until) {}

  private final Building building;
  private final double reboundShare;
  private final boolean guarded;
  private final ComfortGuard guard;
  private @Nullable Run run;
  private @Nullable Rebound rebound;

  /** The start of the activation whose lead was ended early. */
  private @Nullable Instant fullLead;

  /**
   * {@code last} is the run that was stored before a restart, if any. Unless {@code guarded},
   * activations are followed whatever the temperature, and the rebound limit holds for a day.
   */
  public Steering(Building building, double reboundShare, boolean guarded, @Nullable Run last) {
    this.guarded = guarded;
    this.run = last == null ? null : last.endedBy(StopReason.RESTART);
    this.building = building;
    this.reboundShare = reboundShare;
    this.guard = new ComfortGuard(building.comfort());
  }

  /** The longest that a rebound is held back. */
  public int longestHoldSlots() {
    return Double.isInfinite(reboundShare) ? 0 : guarded ? MAX_HOLD_SLOTS : 24 * Slots.PER_HOUR;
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
    if (objection == null
        && run.end() == null
        && guarded
        && activation.leadsAt(now)
        && (activation.start().equals(fullLead)
            || guard
                .objection(Math.signum(offsetKw), MARGIN_K)
                .equals(Optional.of(StopReason.COMFORT)))) {
      // A lead that reaches the edge of the band has stored all it can. The main phase stands.
      fullLead = activation.start();
      return new Decision(recover(now, indoorC, baseline), null);
    }
    if (offsetKw != 0) {
      Optional.ofNullable(objection)
          .or(
              () ->
                  guarded || task.get().test()
                      ? guard.objection(
                          Math.signum(offsetKw), task.get().test() ? TEST_MARGIN_K : MARGIN_K)
                      : Optional.empty())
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
            : new Rebound(
                Math.signum(deviationK(now, indoorC, baseline)),
                Slots.plus(now, longestHoldSlots()));
    double baselineKw = activation.baselineKwAt(now);
    double powerKw = building.clampPowerKw(baselineKw + offsetKw);
    return new Decision(new Command.Track(powerKw, powerKw - baselineKw), null);
  }

  private Command recover(Instant now, double indoorC, Baseline baseline) {
    if (rebound == null) {
      return Command.NORMAL;
    }
    if (!now.isBefore(rebound.until)
        || rebound.direction * deviationK(now, indoorC, baseline) <= RECOVERED_K) {
      rebound = null;
      return Command.NORMAL;
    }
    double baselineKw = baseline.powerKw().at(now);
    if (Double.isNaN(baselineKw)
        || Double.isNaN(rebound.direction)
        || (guarded && !guard.isClearNow(MARGIN_K))) {
      return Command.NORMAL;
    }
    double leewayKw = reboundShare * building.reboundScaleKw(baselineKw);
    return rebound.direction < 0
        ? new Command.Limit(building.minPowerKw(), building.clampPowerKw(baselineKw + leewayKw))
        : new Command.Limit(building.clampPowerKw(baselineKw - leewayKw), building.maxPowerKw());
  }

  private double deviationK(Instant now, double indoorC, Baseline baseline) {
    return (building.comfort().state(indoorC) - baseline.state().at(now))
        * building.comfort().widthK();
  }
}
