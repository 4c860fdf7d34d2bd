package io.flexpool.planner.search;

import io.flexpool.flexibility.Envelope;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Problem;

/**
 * Prices for capacity in each slot, and each asset's best answer to them. With the prices summed
 * over every window, an asset's best start is one pass over its envelope.
 */
final class SlotPrices {

  private final Fleet fleet;
  private final int slots;
  private final boolean[] wantsUp;
  private final boolean hasUp;
  private final boolean hasDown;
  private final int firstWanted;
  private final int lastWanted;

  private final double[] downPrefix;
  private final double[] upPrefix;
  // By duration, and filled when first needed after the prices changed.
  private final double[][] downWindows = new double[Envelope.MAX_DURATION_SLOTS + 1][];
  private final double[][] upWindows = new double[Envelope.MAX_DURATION_SLOTS + 1][];
  private final int[] windowsAsOf = new int[Envelope.MAX_DURATION_SLOTS + 1];
  private int asOf;

  /** The answer of the last {@link #bestGain}; the envelope is -1 if nothing gains. */
  int bestEnvelope;

  int bestStart;

  SlotPrices(Problem problem) {

    this.fleet = problem.fleet();
    this.slots = problem.slots();
    this.wantsUp = new boolean[slots];
    this.downPrefix = new double[slots + 1];
    this.upPrefix = new double[slots + 1];
    int first = slots;
    int last = -1;
    boolean up = false;
    boolean down = false;
    for (int t = 0; t < slots; t++) {
      if (problem.wants(t)) {
        wantsUp[t] = problem.wantedKw().get(t) > 0;
        up |= wantsUp[t];
        down |= !wantsUp[t];
        first = Math.min(first, t);
        last = t;
      }
    }
    this.hasUp = up;
    this.hasDown = down;
    this.firstWanted = first;
    this.lastWanted = last;
  }

  /** Prices must be zero in slots that want nothing. */
  void setPrices(double[] prices) {
    for (int t = 0; t < slots; t++) {
      downPrefix[t + 1] = downPrefix[t] + (wantsUp[t] ? 0 : prices[t]);
      upPrefix[t + 1] = upPrefix[t] + (wantsUp[t] ? prices[t] : 0);
    }
    asOf++;
  }

  /** The most that an asset earns with any one activation. */
  double bestGain(int asset) {
    double best = 0;
    bestEnvelope = -1;
    for (int e = fleet.firstEnvelope(asset), end = fleet.firstEnvelope(asset + 1); e < end; e++) {
      int duration = fleet.duration(e);
      if (windowsAsOf[duration] != asOf) {
        sumWindows(duration);
      }
      int from = Math.max(0, firstWanted - duration + 1);
      int start =
          hasUp && hasDown
              ? argmax(
                  fleet.limitsKw(e, false),
                  downWindows[duration],
                  fleet.limitsKw(e, true),
                  upWindows[duration],
                  from,
                  lastWanted + 1)
              : argmax(
                  fleet.limitsKw(e, hasUp),
                  (hasUp ? upWindows : downWindows)[duration],
                  from,
                  lastWanted + 1);
      double gain = gain(e, start);
      if (gain > best) {
        best = gain;
        bestEnvelope = e;
        bestStart = start;
      }
    }
    return best;
  }

  double gain(int envelope, int start) {
    int end = fleet.end(envelope, start);
    return (hasDown
            ? fleet.limitsKw(envelope, false)[start] * (downPrefix[end] - downPrefix[start])
            : 0)
        + (hasUp ? fleet.limitsKw(envelope, true)[start] * (upPrefix[end] - upPrefix[start]) : 0);
  }

  /** What every asset earns at best. Large fleets are shared between two threads. */
  static double[] bestGains(Problem problem, double[] prices) {
    double[] gains = new double[problem.fleet().size()];
    int parts = ParallelSplit.of(gains.length);
    ParallelSplit.run(
        parts,
        part -> {
          SlotPrices slotPrices = new SlotPrices(problem);
          slotPrices.setPrices(prices);
          for (int asset = ParallelSplit.first(part, parts, gains.length),
                  end = ParallelSplit.first(part + 1, parts, gains.length);
              asset < end;
              asset++) {
            gains[asset] = slotPrices.bestGain(asset);
          }
        });
    return gains;
  }

  private void sumWindows(int duration) {
    if (downWindows[duration] == null) {
      downWindows[duration] = new double[slots];
      upWindows[duration] = new double[slots];
    }
    if (hasDown) {
      sumWindows(downPrefix, duration, downWindows[duration]);
    }
    if (hasUp) {
      sumWindows(upPrefix, duration, upWindows[duration]);
    }
    windowsAsOf[duration] = asOf;
  }

  private static void sumWindows(double[] prefix, int duration, double[] windows) {
    int whole = Math.max(0, windows.length - duration);
    for (int start = 0; start < whole; start++) {
      windows[start] = prefix[start + duration] - prefix[start];
    }
    for (int start = whole; start < windows.length; start++) {
      windows[start] = prefix[windows.length] - prefix[start];
    }
  }

  private static int argmax(double[] kw, double[] windows, int from, int to) {
    double best = 0;
    int at = 0;
    for (int start = from; start < to; start++) {
      double gain = kw[start] * windows[start];
      if (gain > best) {
        best = gain;
        at = start;
      }
    }
    return at;
  }

  private static int argmax(
      double[] downKw, double[] downWindows, double[] upKw, double[] upWindows, int from, int to) {
    double best = 0;
    int at = 0;
    for (int start = from; start < to; start++) {
      double gain = downKw[start] * downWindows[start] + upKw[start] * upWindows[start];
      if (gain > best) {
        best = gain;
        at = start;
      }
    }
    return at;
  }
}
