package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.internal.comfort.Margins;
import java.util.Objects;
import java.util.Optional;

/** The ways in which an activation that still has time left is ended, one rule each. */
final class StopRules {
  /** A test keeps this share of the band from its limits, as nothing is known of the room yet. */
  private static final double TEST_MARGIN_SHARE = 0.1;

  private final Building building;
  private final boolean guarded;
  private final ComfortGuard guard;
  private final BandWatch band;

  StopRules(Building building, boolean guarded, ComfortGuard guard) {
    this.building = building;
    this.guarded = guarded;
    this.guard = guard;
    this.band = new BandWatch(building);
  }

  /** Why a run ends that the setpoints no longer cover. */
  static StopReason withoutTask(ControlCycle cycle, Run run) {
    return Objects.requireNonNullElse(
        cycle.objection(),
        cycle.now().isBefore(run.until()) ? StopReason.RELEASED : StopReason.EXPIRED);
  }

  /** Notes what a cycle has decided. */
  void decided(ControlCycle cycle, int direction) {
    band.steered(direction, cycle.indoorC());
  }

  /** The first reason to end at once, whatever the activation asks next. */
  Optional<StopReason> outright(ControlCycle cycle, Task task) {
    return Optional.ofNullable(cycle.objection()).or(() -> bandLeft(cycle, task));
  }

  /** The first reason not to steer in this direction now. */
  Optional<StopReason> against(ControlCycle cycle, Task task, int direction) {
    if (!guarded && !task.test()) {
      return Optional.empty();
    }
    return roomUnknown(cycle).or(() -> limitNear(task, direction));
  }

  private Optional<StopReason> bandLeft(ControlCycle cycle, Task task) {
    return when(
        (guarded || task.test()) && band.hasLeft(cycle.band(), cycle.indoorC()),
        StopReason.COMFORT);
  }

  private static Optional<StopReason> roomUnknown(ControlCycle cycle) {
    return when(Double.isNaN(cycle.indoorC()), StopReason.STALE_SENSOR);
  }

  /**
   * Only the limit ahead counts, so a room that is past the other one may be steered towards its
   * band.
   */
  private Optional<StopReason> limitNear(Task task, int direction) {
    double marginK =
        Math.max(Margins.GUARD_K, task.test() ? TEST_MARGIN_SHARE * building.spanK() : 0);
    return when(!guard.staysClear(direction, marginK), StopReason.COMFORT);
  }

  private static Optional<StopReason> when(boolean holds, StopReason reason) {
    return holds ? Optional.of(reason) : Optional.empty();
  }
}
