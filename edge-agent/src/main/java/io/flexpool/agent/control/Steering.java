package io.flexpool.agent.control;

import io.flexpool.agent.building.Actuator;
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

  /** A test keeps this share of the band from its limits. */
  private static final double TEST_MARGIN_SHARE = 0.1;

  private static final double MIN_OFFSET_KW = 0.001;

  /** Of the most power, what a room at its limit is given on top of its baseline. */
  private static final double HOLDING_SHARE = 0.05;

  private static final double RECOVERED_K = 0.15;
  private static final int MAX_HOLD_SLOTS = 8 * Slots.PER_HOUR;

  /** Offsets left the room on this side of its baseline, and it makes up for that until then. */
  private record Rebound(double direction, Instant until) {}

  private final Building building;
  private final double reboundShare;
  private final boolean guarded;
  private final ComfortGuard guard = new ComfortGuard();
  private @Nullable Run run;
  private @Nullable Rebound rebound;

  /** The start of the lead that was ended early. */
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
  }

  /** The longest that a rebound is held back. */
  public int longestHoldSlots() {
    return longestHoldSlots(reboundShare, guarded);
  }

  public static int longestHoldSlots(double reboundShare, boolean guarded) {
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
    return decide(now, indoorC, objection, task, Expectation.of(baseline, building.comfort()));
  }

  /** The same, with limits that look ahead. */
  public Decision decide(
      Instant now,
      double indoorC,
      @Nullable StopReason objection,
      Optional<Task> task,
      Expectation expected) {
    Baseline baseline = expected.heating();
    guard.observe(now, indoorC, expected);
    if (objection != null) {
      rebound = null;
      end(objection);
    }
    if (task.isEmpty()) {
      end(run != null && now.isBefore(run.until()) ? StopReason.RELEASED : StopReason.EXPIRED);
      return new Decision(recover(now, indoorC, baseline), null);
    }
    Activation activation = task.get().activation();
    int direction = activation.directionAt(now);
    boolean test = task.get().test();
    // A stop is final for its activation. Resuming would only cycle the compressor at the limit.
    boolean same = run != null && run.start().equals(activation.start());
    run = new Run(activation.start(), activation.end(), same && run != null ? run.end() : null);
    StopReason refusal = objection;
    if (direction != 0 && objection == null && (guarded || test)) {
      double marginK = test ? Math.max(MARGIN_K, TEST_MARGIN_SHARE * building.spanK()) : MARGIN_K;
      refusal = guard.objection(direction, marginK).orElse(null);
    }
    Instant lead = run.end() == null && guarded && !test ? leadStart(activation, now) : null;
    if (lead != null
        && objection == null
        && (lead.equals(fullLead) || refusal == StopReason.COMFORT)) {
      // A lead that reaches the edge of the band has stored all it can. The main phase stands.
      fullLead = lead;
      return new Decision(recover(now, indoorC, baseline), null);
    }
    if (refusal == StopReason.COMFORT
        && direction < 0
        && run.end() == null
        && !test
        && canHold(activation)) {
      return new Decision(hold(activation, now, expected.hotWaterKw()), null);
    }
    if (direction != 0
        && refusal != null
        && end(refusal)
        && direction < 0
        && refusal == StopReason.COMFORT
        && activation.isCourse()
        && building.down() == Actuator.POWER) {
      // The pool counted on this time, so the rebound at least waits for it to pass.
      rebound = new Rebound(direction, activation.end());
    }
    StopReason stopped = run.end();
    if (stopped != null || direction == 0) {
      return new Decision(recover(now, indoorC, baseline), test ? null : stopped);
    }
    // After a test or a course the device is left alone, because that is where its rebound is
    // learned.
    rebound =
        test || activation.isCourse()
            ? null
            : new Rebound(
                Math.signum(deviationK(now, indoorC, baseline)),
                Slots.plus(now, longestHoldSlots()));
    return new Decision(command(activation, now, expected.hotWaterKw()), null);
  }

  private boolean canHold(Activation activation) {
    return activation.isCourse()
        && building.down() == Actuator.POWER
        && building.up() == Actuator.POWER;
  }

  /**
   * Keeps a room at its lower limit with a little more than its baseline. To end the course there
   * would start the whole rebound, in the hours that the pool least wants it.
   */
  private Command hold(Activation activation, Instant now, double hotWaterKw) {
    double powerKw =
        activation.baselineKwAt(now)
            - hotWaterKw
            + Math.max(activation.offsetKwAt(now), 0)
            + HOLDING_SHARE * building.maxPowerKw();
    return guard.isClearNow(-1, 0)
        ? new Command.Track(building.clampPowerKw(powerKw), -MIN_OFFSET_KW)
        : Command.NORMAL;
  }

  /** The start of the lead that {@code now} is in, if it is in one. In a course, any raising is. */
  private static @Nullable Instant leadStart(Activation activation, Instant now) {
    if (!activation.isCourse()) {
      return activation.leadsAt(now) ? activation.start() : null;
    }
    Instant start = null;
    for (Instant slot = Slots.floor(now);
        activation.covers(slot) && activation.directionAt(slot) > 0;
        slot = Slots.plus(slot, -1)) {
      start = slot;
    }
    return start;
  }

  /** Commands are for the heating, while baselines are at the meter. */
  private Command command(Activation activation, Instant now, double hotWaterKw) {
    int direction = activation.directionAt(now);
    double offsetKw = activation.offsetKwAt(now);
    double baselineKw = activation.baselineKwAt(now) - hotWaterKw;
    double powerKw =
        building.clampPowerKw(
            activation.steersFullyAt(now)
                ? direction * building.maxPowerKw()
                : baselineKw + offsetKw);
    if (!activation.steersFullyAt(now) && direction * offsetKw <= 0) {
      return direction < 0
          ? new Command.Limit(building.minPowerKw(), powerKw)
          : new Command.Limit(powerKw, building.maxPowerKw());
    }
    // The offset's sign tells the drive its direction, also where the baseline leaves no room.
    return new Command.Track(
        powerKw, direction * Math.max(direction * (powerKw - baselineKw), MIN_OFFSET_KW));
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
        || (guarded && !guard.isClearNow(rebound.direction, MARGIN_K))) {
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
