package io.flexpool.planner;

import io.flexpool.input.Checks;
import io.flexpool.planner.dispatch.Dispatch;
import java.time.Duration;

/**
 * How to plan.
 *
 * @param gap the search stops once the plan is proved to be within this share of the best
 */
public record Settings(Method method, double gap, Duration timeLimit, Dispatch dispatch) {
  public static final Settings DEFAULT =
      new Settings(Method.AUTO, 0.0005, Duration.ofSeconds(30), Dispatch.PROPORTIONAL);

  /** Which solver. */
  public enum Method {
    /** The fast solver, with the exact program for the small cases that it leaves open. */
    AUTO,
    /** Pure Java. */
    FAST,
    /** The paper's program, on SCIP. */
    MILP
  }

  public Settings {
    Checks.within("gap", gap, 0, 1);
    Checks.within("time limit in seconds", timeLimit.toMillis() / 1e3, 0.001, 86_400);
  }
}
