package io.flexpool.planner.course.internal;

import java.util.concurrent.atomic.AtomicInteger;

/** Sharpens an objective from sweep to sweep, and says when the sweeps are enough. */
public interface Cooling {
  /** Sets the objective up for another sweep, or returns false if none is wanted. */
  boolean prepare();

  /** Sets it up for the pass in which a sampled pool's members take their groups' places. */
  default void prepareSpread() {}

  /** Hears that a sweep or that pass is over. */
  default void review() {}

  /** Sweeps so many times, on an objective that stays as it is. */
  static Cooling none(int sweeps) {
    AtomicInteger left = new AtomicInteger(sweeps);
    return () -> left.getAndDecrement() > 0;
  }

  /** Over how much of the assets' reach the prices of the next sweep are fitted. */
  default double reachShare() {
    return 1;
  }
}
