package io.flexpool.planner.course.internal;

import java.util.function.BooleanSupplier;

/** A search, as its driver sees it. */
public interface Sweepable {
  /** Whether a sample still stands for the pool. */
  boolean isSampled();

  /** Gives a turn to each asset or, while the pool is sampled, to each of the sample. */
  void sweep(double reachShare, BooleanSupplier late);

  /** Ends the sampling. Members that are too late copy a course that was found for their like. */
  void spread(BooleanSupplier late);
}
