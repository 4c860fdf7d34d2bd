package io.flexpool.planner.course;

import io.flexpool.planner.problem.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lets each asset in turn answer the prices that the others leave, and keeps the answer if it
 * lowers the objective. Effort is counted in sweeps, so the same input gives the same courses.
 */
public final class CourseSearch {
  private static final int COOLING_SWEEPS = 5;
  private static final int COOL_SWEEPS = 2;
  private static final int WARMTH_SWEEPS = 4;

  /** At most so many assets answer at once, on all cores: one for each 25 in the pool, and two. */
  private static final int BATCH = 8;

  private final List<Bidder> bidders;
  private final Warmth warmth;
  private final Objective objective;
  private final Course[] courses;
  private final double[] poolKw;
  private final Prices[] prices = new Prices[BATCH];
  private final double[][] tables = new double[BATCH][];

  /** {@code horizon} is the day's slots and {@link Course#AFTER_SLOTS}. */
  public CourseSearch(List<Bidder> bidders, Objective objective, Warmth warmth, int horizon) {
    this.bidders = bidders;
    this.warmth = warmth;
    this.objective = objective;
    this.poolKw = new double[horizon];
    Arrays.setAll(prices, unused -> new Prices(horizon));
    Arrays.setAll(tables, unused -> new double[CostToGo.size(horizon)]);
    this.courses = new Course[bidders.size()];
    for (int i = 0; i < courses.length; i++) {
      courses[i] = bidders.get(i).standing();
      warmth.add(warmth.counts() ? bidders.get(i).warmthKwh(courses[i]) : 0);
      add(courses[i], 1);
    }
  }

  /** Plans from nothing. It begins with an objective that is smooth over {@code warmKw}. */
  public List<Course> plan(double warmKw, Deadline deadline) {
    int sweeps = COOLING_SWEEPS + COOL_SWEEPS + (warmth.isSought() ? WARMTH_SWEEPS : 0);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if (sweep == sweeps - 1) {
        warmth.settle();
      }
      objective.warmTo(sweep < COOLING_SWEEPS ? warmKw * Math.pow(0.55, sweep) : 0);

      sweep(i -> true, 0, sweep == 0 ? () -> false : deadline::hasPassed);
      if (sweep < sweeps - 1 && !deadline.hasPassed()) {
        warmth.learn();
      }
    }
    return List.of(courses);
  }

  /**
   * Gives a turn to those chosen. A booked course changes only for a gain that is worth a spell.
   */
  public List<Course> improve(IntPredicate chosen, Deadline deadline) {
    sweep(chosen, 0.5, deadline::hasPassed);
    return List.of(courses);
  }

  private void sweep(IntPredicate chosen, double inertia, BooleanSupplier late) {
    int[] turns =
        IntStream.range(0, courses.length)
            .filter(i -> bidders.get(i).canBeSteered() && chosen.test(i))
            .toArray();
    int size = Math.max(2, Math.min(courses.length / 25, BATCH));
    for (int first = 0; first < turns.length && !late.getAsBoolean(); first += size) {
      int[] batch = Arrays.copyOfRange(turns, first, Math.min(first + size, turns.length));
      for (int k = 0; k < batch.length; k++) {
        quote(batch[k], prices[k]);
      }
      List<Course> answers =
          IntStream.range(0, batch.length)
              .parallel()
              .mapToObj(k -> bidders.get(batch[k]).answer(prices[k], tables[k]))
              .toList();
      for (int k = 0; k < batch.length; k++) {
        keepIfBetter(batch[k], answers.get(k), prices[k], inertia);
      }
    }
  }

  private void quote(int i, Prices into) {
    add(courses[i], -1);
    objective.moveTo(poolKw);
    bidders.get(i).ask(objective, warmth.quote(), into);
    add(courses[i], 1);
  }

  private void keepIfBetter(int i, Course answer, Prices quoted, double inertia) {
    Bidder bidder = bidders.get(i);
    Course old = courses[i];
    double before = objective.moveTo(poolKw);
    add(old, -1);
    add(answer, 1);
    double gain =
        before
            + bidder.burden(quoted, old)
            - objective.moveTo(poolKw)
            - bidder.burden(quoted, answer);
    double warmerKwh = 0;
    if (warmth.counts()) {
      warmerKwh = bidder.warmthKwh(answer) - bidder.warmthKwh(old);
      gain += warmth.quote() * (bidder.heatKwh(answer) - bidder.heatKwh(old));
    }
    if (gain > inertia * quoted.spell()) {
      courses[i] = answer;
      warmth.add(warmerKwh);
    } else {
      add(answer, -1);
      add(old, 1);
    }
  }

  private void add(Course course, double factor) {
    for (int t = 0; t < poolKw.length; t++) {
      poolKw[t] += factor * course.offsetsKw().get(t);
    }
  }
}
