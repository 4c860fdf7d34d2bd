package io.flexpool.planner.course.internal;

import io.flexpool.planner.problem.Deadline;

/**
 * Runs searches against one deadline. Whenever that comes, a search ends with courses for the whole
 * pool: its first sweep is always made, and its sample is always spread.
 */
public final class SearchDriver {
  /** The sample gets this share of the time at most, since most of the work comes after it. */
  private static final double SAMPLE_SHARE = 0.4;

  private final Deadline deadline;
  private boolean ranOut;

  public SearchDriver(Deadline deadline) {
    this.deadline = deadline;
  }

  /** Searches from nothing. */
  public void plan(Sweepable search, Cooling cooling) {
    boolean sampled = search.isSampled();
    if (sampled) {
      sample(search, cooling);
      cooling.prepareSpread();
      search.spread(this::isLate);
      cooling.review();
    }
    sweep(search, cooling, deadline, !sampled);
  }

  /** Sweeps only the sample of a pool that has one. */
  public void sample(Sweepable search, Cooling cooling) {
    sweep(search, cooling, deadline.share(SAMPLE_SHARE), true);
  }

  /** Goes on from courses that can be used as they are. */
  public void improve(Sweepable search, Cooling cooling) {
    sweep(search, cooling, deadline, false);
  }

  /** Whether more work must be left out. Ask only if there is more to do. */
  public boolean isLate() {
    return isPast(deadline);
  }

  /** Whether any work was left out. */
  public boolean ranOutOfTime() {
    return ranOut;
  }

  private void sweep(Sweepable search, Cooling cooling, Deadline end, boolean fromNothing) {
    for (boolean needed = fromNothing;
        cooling.prepare() && (needed || !isPast(end));
        needed = false) {
      search.sweep(cooling.reachShare(), needed ? () -> false : () -> isPast(end));
      cooling.review();
    }
  }

  private boolean isPast(Deadline end) {
    boolean past = end.hasPassed();
    ranOut |= past;
    return past;
  }
}
