package io.flexpool.planner.problem;

import java.util.Arrays;

/** For each asset, the one envelope and start that it is activated with, if any. */
public final class Schedule {
  /** The envelope of an asset that is not activated. */
  public static final int IDLE = -1;

  private final Problem problem;
  private final int[] envelopes;
  private final int[] starts;

  /** A schedule in which every asset is idle. */
  public Schedule(Problem problem) {
    this(problem, new int[problem.fleet().size()], new int[problem.fleet().size()]);
    Arrays.fill(envelopes, IDLE);
  }

  private Schedule(Problem problem, int[] envelopes, int[] starts) {
    this.problem = problem;
    this.envelopes = envelopes;
    this.starts = starts;
  }

  /** The same choices, to be changed and scored for another problem on the same fleet. */
  public Schedule copyFor(Problem other) {
    return new Schedule(other, envelopes.clone(), starts.clone());
  }

  public Problem problem() {
    return problem;
  }

  public boolean isActive(int asset) {
    return envelopes[asset] != IDLE;
  }

  public int envelope(int asset) {
    return envelopes[asset];
  }

  public int start(int asset) {
    return starts[asset];
  }

  /** The slot after an active asset's last one. */
  public int end(int asset) {
    return problem.fleet().end(envelopes[asset], starts[asset]);
  }

  public void activate(int asset, int envelope, int start) {
    envelopes[asset] = envelope;
    starts[asset] = start;
  }

  public void release(int asset) {
    envelopes[asset] = IDLE;
  }

  public int activations() {
    int count = 0;
    for (int envelope : envelopes) {
      count += envelope == IDLE ? 0 : 1;
    }
    return count;
  }

  /** Summed afresh, so that it carries no rounding from a search. */
  public double[] capacityKw() {
    double[] capacityKw = new double[problem.slots()];
    for (int asset = 0; asset < envelopes.length; asset++) {
      addCapacity(asset, 1, capacityKw);
    }
    return capacityKw;
  }

  /** Adds {@code factor} times an asset's capacity to a running sum. */
  public void addCapacity(int asset, double factor, double[] capacityKw) {
    problem.add(envelopes[asset], starts[asset], factor, capacityKw);
  }

  /** Releases every asset that the problem's needs can do without. */
  public void releaseSpare() {
    double[] capacityKw = capacityKw();
    for (int asset = 0; asset < envelopes.length; asset++) {
      if (isActive(asset) && isSpare(asset, capacityKw)) {
        addCapacity(asset, -1, capacityKw);
        release(asset);
      }
    }
  }

  private boolean isSpare(int asset, double[] capacityKw) {
    for (int t = starts[asset], end = end(asset); t < end; t++) {
      double giveKw = problem.giveKw(envelopes[asset], starts[asset], t);
      if (giveKw > 0 && capacityKw[t] - giveKw < problem.needKw(t) - Problem.TOLERANCE_KW / 2) {
        return false;
      }
    }
    return true;
  }
}
