package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.message.Activation;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes each activation through its {@link Stage}s, and says what the heat pump is to do in them.
 */
public final class ActivationControl {
  /** The run has its reason to end exactly when the stage is {@code ENDED}. */
  private record State(Run run, Stage stage) {
    State at(Stage next) {
      return new State(run, next);
    }

    /** The first reason stands. */
    State endedBy(StopReason reason) {
      return stage == Stage.ENDED
          ? this
          : new State(new Run(run.start(), run.until(), reason), Stage.ENDED);
    }
  }

  private final Building building;
  private final boolean guarded;
  private final ComfortGuard guard = new ComfortGuard();
  private final StopRules rules;
  private final ActivationCommands commands;
  private final ReboundLimiter rebound;
  private @Nullable State state;

  /**
   * {@code last} is the run that was stored before a restart, if any. Unless {@code guarded},
   * activations are followed whatever the temperature, and the rebound limit holds for a day.
   */
  public ActivationControl(
      Building building, double reboundShare, boolean guarded, @Nullable Run last) {
    this.building = building;
    this.guarded = guarded;
    this.rules = new StopRules(building, guarded, guard);
    this.commands = new ActivationCommands(building);
    this.rebound = new ReboundLimiter(building, reboundShare, guarded, guard);
    this.state =
        last == null
            ? null
            : new State(last, last.end() == null ? Stage.FOLLOWING : Stage.ENDED)
                .endedBy(StopReason.RESTART);
  }

  /** The activation that was begun last. */
  public Optional<Run> lastRun() {
    return Optional.ofNullable(state).map(State::run);
  }

  public boolean isRunning() {
    return state != null && state.stage != Stage.ENDED;
  }

  /** Ends the running activation, and returns whether there was one. */
  public boolean end(StopReason reason) {
    boolean running = isRunning();
    state = state == null ? null : state.endedBy(reason);
    return running;
  }

  /** {@code task} is the activation that covers this cycle, if any. */
  public Decision decide(ControlCycle cycle, @Nullable Task task) {
    guard.observe(cycle.now(), cycle.indoorC(), cycle.expected());
    if (cycle.objection() != null) {
      rebound.cancel();
    }
    if (task == null) {
      lastRun().ifPresent(run -> end(StopRules.withoutTask(cycle, run)));
      rules.decided(cycle, 0);
      return new Decision(rebound.command(cycle), null);
    }
    State before = stateOf(task.activation());
    State after = next(before, cycle, task);
    state = after;
    planRebound(before, after, cycle, task);
    rules.decided(cycle, after.stage.steers() ? task.activation().directionAt(cycle.now()) : 0);
    return new Decision(
        command(after.stage, cycle, task.activation()), task.test() ? null : after.run.end());
  }

  /** A revision with the same start is the same activation, though it may end at another time. */
  private State stateOf(Activation activation) {
    return state != null && state.run.start().equals(activation.start())
        ? new State(new Run(activation.start(), activation.end(), state.run.end()), state.stage)
        : new State(new Run(activation.start(), activation.end(), null), Stage.UNSTEERED);
  }

  private State next(State present, ControlCycle cycle, Task task) {
    if (present.stage == Stage.ENDED) {
      return present;
    }
    Optional<StopReason> outright = rules.outright(cycle, task);
    if (outright.isPresent()) {
      return present.endedBy(outright.get());
    }
    int direction = task.activation().directionAt(cycle.now());
    if (direction == 0) {
      return present.at(Stage.UNSTEERED);
    }
    boolean leading = isLeading(task, cycle.now());
    if (leading && present.stage == Stage.PREHEATED) {
      return present;
    }
    StopReason reason = rules.against(cycle, task, direction).orElse(null);
    if (reason == null) {
      return present.at(Stage.FOLLOWING);
    }
    if (reason == StopReason.COMFORT && leading) {
      return present.at(Stage.PREHEATED);
    }
    if (reason == StopReason.COMFORT && direction < 0 && canHold(task)) {
      return present.at(Stage.HOLDING);
    }
    return present.endedBy(reason);
  }

  private Command command(Stage stage, ControlCycle cycle, Activation activation) {
    return switch (stage) {
      case FOLLOWING -> commands.follow(activation, cycle);
      case HOLDING -> guard.isClearNow(-1, 0) ? commands.hold(activation, cycle) : Command.NORMAL;
      case UNSTEERED, PREHEATED, ENDED -> rebound.command(cycle);
    };
  }

  private void planRebound(State before, State after, ControlCycle cycle, Task task) {
    Activation activation = task.activation();
    boolean stoppedForComfort =
        before.stage != Stage.ENDED && after.run.end() == StopReason.COMFORT;
    if (stoppedForComfort && cycle.band().isViolatedBy(cycle.indoorC())) {
      rebound.cancel();
    } else if (after.stage == Stage.FOLLOWING && (task.test() || activation.isCourse())) {
      // The device is left alone afterwards, because that is where its rebound is learned.
      rebound.cancel();
    } else if (after.stage == Stage.FOLLOWING) {
      rebound.expectFrom(cycle);
    } else if (stoppedForComfort
        && activation.directionAt(cycle.now()) < 0
        && lowersByPower(activation)) {
      // The pool counted on this time, so the rebound at least waits for it to pass.
      rebound.holdDownUntil(activation.end());
    }
  }

  /** Whether it is in a phase that prepares the main one. In a course, any raising does. */
  private boolean isLeading(Task task, Instant now) {
    Activation activation = task.activation();
    return guarded
        && !task.test()
        && (activation.isCourse() ? activation.directionAt(now) > 0 : activation.leadsAt(now));
  }

  private boolean canHold(Task task) {
    return !task.test() && lowersByPower(task.activation()) && building.up() == Actuator.POWER;
  }

  private boolean lowersByPower(Activation activation) {
    return activation.isCourse() && building.down() == Actuator.POWER;
  }
}
