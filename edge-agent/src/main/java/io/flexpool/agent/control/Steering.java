package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.control.ActivationControl;
import io.flexpool.agent.internal.control.ControlCycle;
import io.flexpool.agent.internal.control.ReboundLimiter;
import io.flexpool.agent.learning.Baseline;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows activations as far as the comfort guard allows, and softens the rebound after them.
 *
 * @deprecated An agent does this itself, with checks that need more than this class is told.
 */
@Deprecated
@SuppressWarnings("InlineMeSuggester") // What it forwards to is internal.
public final class Steering {
  private final Building building;
  private final int longestHoldSlots;
  private final ActivationControl control;

  /**
   * {@code last} is the run that was stored before a restart, if any. Unless {@code guarded},
   * activations are followed whatever the temperature, and the rebound limit holds for a day.
   */
  public Steering(Building building, double reboundShare, boolean guarded, @Nullable Run last) {
    this.building = building;
    this.longestHoldSlots = longestHoldSlots(reboundShare, guarded);
    this.control = new ActivationControl(building, reboundShare, guarded, last);
  }

  /** The longest that a rebound is held back. */
  public int longestHoldSlots() {
    return longestHoldSlots;
  }

  public static int longestHoldSlots(double reboundShare, boolean guarded) {
    return ReboundLimiter.longestHoldSlots(reboundShare, guarded);
  }

  /** The activation that was begun last. */
  public Optional<Run> lastRun() {
    return control.lastRun();
  }

  /** Ends the running activation, and returns whether there was one. */
  public boolean end(StopReason reason) {
    return control.end(reason);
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
    return control.decide(
        new ControlCycle(
            now,
            new Reading(indoorC, Double.NaN, Double.NaN),
            building.comfort(),
            expected,
            objection),
        task.orElse(null));
  }
}
