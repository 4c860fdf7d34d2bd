package io.flexpool.planner.search;

import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Fleet;
import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;

/**
 * Simulated annealing on the sum of the slots' shortfalls. It does what prices cannot: fit whole
 * assets together, mostly by letting two of nearly the same size swap their starts.
 */
final class Annealing {
  private static final int ROUND_MOVES = 2000;

  /** A move that is weighed takes about this many times as long as one off the shortlist. */
  private static final int EFFORT_OF_A_MOVE = 8;

  private static final double FIRST_TEMPERATURE = 0.15;
  private static final double LAST_TEMPERATURE = 0.004;

  /** How far under the best peak so far the search objectives, as a share of an asset. */
  private static final double PEAK_STEP = 0.3;

  private final Problem problem;
  private final Fleet fleet;
  private final Shortlist shortlist;
  private final Scale scale;
  private final SplittableRandom random;
  private final Schedule schedule;
  private final double[] lackingKw;
  private final double[] mostLostKw;
  private final double[] changeKw;
  private int effort;
  private double cost;
  private Schedule best;
  private double bestObjective;

  Annealing(Schedule start, Shortlist shortlist, Scale scale, long seed) {
    this.shortlist = shortlist;
    this.problem = start.problem();
    this.fleet = problem.fleet();
    this.scale = scale;
    this.random = new SplittableRandom(seed);
    this.schedule = start.copyFor(problem);
    this.best = start;
    this.bestObjective = problem.objective(start);
    this.lackingKw = new double[problem.slots()];
    this.changeKw = new double[problem.slots()];
    this.mostLostKw = new double[problem.slots()];
    // A slot that is given up loses what it wanted, but not its margin.
    Arrays.setAll(
        mostLostKw,
        t ->
            problem.goal() == Goal.MOST_ENERGY
                ? Math.abs(problem.wantedKw().get(t))
                : Double.POSITIVE_INFINITY);
  }

  /** Returns the best schedule seen in {@code moves} moves, or the first that is good enough. */
  Schedule run(int moves, DoublePredicate goodEnough, Deadline deadline) {
    aim();
    int rounds = Math.max(1, moves / ROUND_MOVES);
    for (int round = 0;
        round < rounds && !goodEnough.test(bestObjective) && !deadline.hasPassed();
        round++) {
      double temperature =
          scale.assetKw()
              * FIRST_TEMPERATURE
              * Math.pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, (double) round / rounds);
      for (effort = 0; effort < ROUND_MOVES * EFFORT_OF_A_MOVE; effort++) {
        if (tryMove(temperature) && mayBeBest()) {
          keepIfBest();
        }
      }
    }
    return best;
  }

  /** Sets what each slot lacks for the next improvement: a lower peak, or one asset fewer. */
  private void aim() {
    if (problem.goal() == Goal.FEWEST_ACTIVATIONS && schedule.activations() >= bestObjective) {
      releaseWeakest();
    }
    double[] capacityKw = schedule.capacityKw();
    cost = 0;
    for (int t = 0; t < lackingKw.length; t++) {
      double needKw =
          problem.goal() == Goal.LOWEST_PEAK && problem.wants(t)
              ? problem.loadKw(t) - bestObjective + peakStepKw()
              : problem.needKw(t);
      lackingKw[t] = needKw - capacityKw[t];
      cost += loss(t, lackingKw[t]);
    }
  }

  private double peakStepKw() {
    return PEAK_STEP * scale.assetKw();
  }

  private boolean mayBeBest() {
    return switch (problem.goal()) {
      case FEWEST_ACTIVATIONS -> cost < Problem.TOLERANCE_KW;
      case MOST_ENERGY ->
          problem.idealObjective() - cost * Slots.HOURS > bestObjective + Problem.TOLERANCE_KW;
      default -> allLackLessThan(peakStepKw() - Problem.TOLERANCE_KW);
    };
  }

  private boolean allLackLessThan(double kw) {
    for (double lacking : lackingKw) {
      if (lacking >= kw) {
        return false;
      }
    }
    return true;
  }

  private void keepIfBest() {
    // Energy improves in many small steps, and its running cost is exact enough.
    double objective =
        problem.goal() == Goal.MOST_ENERGY
            ? problem.idealObjective() - cost * Slots.HOURS
            : problem.objective(schedule);
    if (problem.goal().better(objective, bestObjective) != bestObjective) {
      best = schedule.copyFor(problem);
      bestObjective = objective;
      if (problem.goal() != Goal.MOST_ENERGY) {
        aim();
      }
    }
  }

  private void releaseWeakest() {
    double[] scratchKw = new double[problem.slots()];
    int weakest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int asset = 0; asset < fleet.size(); asset++) {
      double kw =
          schedule.isActive(asset)
              ? problem.add(schedule.envelope(asset), schedule.start(asset), 1, scratchKw)
              : least;
      if (kw < least) {
        least = kw;
        weakest = asset;
      }
    }
    if (weakest >= 0) {
      schedule.release(weakest);
    }
  }

  private boolean tryMove(double temperature) {
    int a = random.nextInt(fleet.size());
    int kind = random.nextInt(8);
    // While a cover is being shrunk, the number of activations stays as it is.
    boolean mayAdd =
        problem.goal() != Goal.FEWEST_ACTIVATIONS || bestObjective == Double.POSITIVE_INFINITY;
    if (kind < 3 && (mayAdd || schedule.isActive(a))) {
      int start =
          kind == 0 || !schedule.isActive(a)
              ? random.nextInt(problem.slots())
              : schedule.start(a) + (kind == 1 ? -1 : 1);
      return start >= 0
          && start < problem.slots()
          && tryChange(a, anyEnvelope(a), start, -1, Schedule.IDLE, 0, temperature);
    }
    int b = random.nextInt(fleet.size());
    if (a == b || !(schedule.isActive(a) || schedule.isActive(b))) {
      return false;
    }
    return tryChange(
        a,
        schedule.isActive(b) ? anyEnvelope(a) : Schedule.IDLE,
        schedule.start(b),
        b,
        schedule.isActive(a) ? anyEnvelope(b) : Schedule.IDLE,
        schedule.start(a),
        temperature);
  }

  private int anyEnvelope(int asset) {
    int first = fleet.firstEnvelope(asset);
    int count = fleet.firstEnvelope(asset + 1) - first;
    return count == 1 ? first : first + random.nextInt(count);
  }

  /** Gives new choices to {@code a} and, unless it is -1, to {@code b}, if the cost allows. */
  private boolean tryChange(
      int a, int envelopeA, int startA, int b, int envelopeB, int startB, double temperature) {
    if (!shortlist.allows(a, envelopeA, startA)
        || (b >= 0 && !shortlist.allows(b, envelopeB, startB))) {
      return false;
    }
    effort += EFFORT_OF_A_MOVE;
    int oldStart = schedule.start(a);
    problem.add(schedule.envelope(a), oldStart, -1, changeKw);
    problem.add(envelopeA, startA, 1, changeKw);
    // All four windows begin at one of two slots.
    int oldEnd =
        Math.max(problem.end(schedule.envelope(a), oldStart), problem.end(envelopeB, startB));
    int newEnd = problem.end(envelopeA, startA);
    if (b >= 0) {
      problem.add(schedule.envelope(b), startA, -1, changeKw);
      problem.add(envelopeB, startB, 1, changeKw);
      newEnd = Math.max(newEnd, problem.end(schedule.envelope(b), startA));
    }
    int from = Math.min(oldStart, startA);
    int firstEnd = oldStart < startA ? oldEnd : newEnd;
    int secondFrom = Math.max(Math.max(oldStart, startA), firstEnd);
    int secondEnd = oldStart < startA ? newEnd : oldEnd;
    double rise = rise(from, firstEnd) + rise(secondFrom, secondEnd);
    boolean accepted =
        rise <= 0
            || (rise < 16 * temperature && random.nextDouble() < Math.exp(-rise / temperature));
    settle(from, firstEnd, accepted);
    settle(secondFrom, secondEnd, accepted);
    if (accepted) {
      cost += rise;
      schedule.activate(a, envelopeA, startA);
      if (b >= 0) {
        schedule.activate(b, envelopeB, startB);
      }
    }
    return accepted;
  }

  private double rise(int from, int to) {
    double sum = 0;
    for (int t = from; t < to; t++) {
      sum += loss(t, lackingKw[t] - changeKw[t]) - loss(t, lackingKw[t]);
    }
    return sum;
  }

  private void settle(int from, int to, boolean accepted) {
    for (int t = from; t < to; t++) {
      lackingKw[t] -= accepted ? changeKw[t] : 0;
      changeKw[t] = 0;
    }
  }

  /** max(0, min(lacking, most)), without branches that would be mispredicted. */
  private double loss(int slot, double lacking) {
    double capped = lacking > mostLostKw[slot] ? mostLostKw[slot] : lacking;
    return (capped + Math.abs(capped)) / 2;
  }
}
