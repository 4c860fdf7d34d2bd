package io.flexpool.planner.course;

import io.flexpool.planner.course.internal.Cooling;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.course.internal.Sweepable;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Lets each asset in turn answer the prices that the others leave, and keeps the answer if it
 * lowers the objective. Effort is counted in sweeps, so the same input gives the same courses.
 *
 * <p>A large pool finds its prices on a sample, in which one asset stands for a group. Then each
 * group's members take its place, a few at a time, and answer the prices once.
 */
public final class CourseSearch implements Sweepable {

  /**
   * At most so many turns are taken at once, on all cores: one for each 25 in the pool, and two.
   */
  private static final int BATCH = 8;

  /** A pool of more than {@code SMALL_POOL} is sampled. */
  private static final int SMALL_POOL = 512;

  private static final int SAMPLE = 128;

  /** In a revision, a booked course changes only for this share of what a run costs. */
  private static final double INERTIA = 0.5;

  /** A sweep of a large pool has about so many turns. */
  private static final int TURNS = 512;

  /** Bidders that answer the same prices. Each stands for {@code weight} of its like. */
  private record Turn(List<Integer> members, int weight) {}

  private record Answer(
      Course course, double dearer, double heatKwh, double warmerKwh, double runCost) {}

  private final List<Bidder> bidders;
  private final Warmth warmth;
  private final Objective objective;
  private final Course[] courses;
  private final double[] poolKw;
  private final List<Integer> steerable;

  /** Those that a sweep gives a turn, and how much they must gain to change. */
  private List<Integer> inTurn;

  private double inertia;

  /** Empty for a small pool, and once the members have taken their groups' places. */
  private List<List<Integer>> groups = List.of();

  /** {@code horizon} is the day's slots and {@link Course#AFTER_SLOTS}. */
  public CourseSearch(List<Bidder> bidders, Objective objective, Warmth warmth, int horizon) {
    this.bidders = bidders;
    this.warmth = warmth;
    this.objective = objective;
    this.poolKw = new double[horizon];
    this.courses = bidders.stream().map(Bidder::standing).toArray(Course[]::new);
    for (int i = 0; i < courses.length; i++) {
      warmth.add(warmthKwh(i, courses[i]));
      courses[i].addTo(poolKw, 1);
    }
    this.steerable =
        IntStream.range(0, courses.length)
            .filter(i -> bidders.get(i).canBeSteered())
            .boxed()
            .toList();
    this.inTurn = steerable;
    if (steerable.size() > SMALL_POOL) {
      groups = split(steerable, steerable.size() / SAMPLE);
    }
  }

  /** Plans a day. It begins with an objective that is smooth over {@code warmKw}. */
  public List<Course> plan(double warmKw, Deadline deadline) {
    new SearchDriver(deadline).plan(this, cooling(warmKw));
    return courses();
  }

  /** How {@link #plan} cools, for a driver that is shared with other work. */
  public Cooling cooling(double firstSmoothingKw) {
    return new ExpectedCooling(objective, warmth, this::movedKwh, firstSmoothingKw);
  }

  /** Gives a turn to those chosen. A booked course changes only for a gain that is worth a run. */
  public List<Course> improve(IntPredicate chosen, Deadline deadline) {
    choose(chosen);
    new SearchDriver(deadline).improve(this, Cooling.none(1));
    return courses();
  }

  /** From now on, sweeps are those of {@link #improve}. */
  public void choose(IntPredicate chosen) {
    groups = List.of();
    inTurn = steerable.stream().filter(chosen::test).toList();
    inertia = INERTIA;
  }

  @Override
  public boolean isSampled() {
    return !groups.isEmpty();
  }

  @Override
  public void sweep(BooleanSupplier late) {
    take(
        isSampled()
            ? groups.stream().map(group -> new Turn(group.subList(0, 1), group.size())).toList()
            : turns(inTurn),
        inertia,
        late);
  }

  @Override
  public void spread(BooleanSupplier late) {
    for (List<Integer> group : groups) {
      int sampled = group.get(0);
      Course standIn = courses[sampled];
      Course standing = bidders.get(sampled).standing();
      courses[sampled] = standing;
      double warmerKwh = warmthKwh(sampled, standIn) - warmthKwh(sampled, standing);
      for (List<Integer> members : split(group, perTurn())) {
        standIn.addTo(poolKw, -members.size());
        standing.addTo(poolKw, members.size());
        warmth.add(-members.size() * warmerKwh);
        take(List.of(new Turn(members, 1)), Double.NEGATIVE_INFINITY, late);
      }
    }
    groups = List.of();
  }

  public List<Course> courses() {
    return List.of(courses);
  }

  /** The sum of the courses. The objective is left standing at it. */
  public SlotValues poolKw() {
    objective.moveTo(poolKw);
    return SlotValues.of(poolKw);
  }

  private int perTurn() {
    return steerable.size() <= SMALL_POOL ? 1 : steerable.size() / TURNS + 1;
  }

  private List<Turn> turns(List<Integer> assets) {
    return split(assets, perTurn()).stream().map(members -> new Turn(members, 1)).toList();
  }

  private void take(List<Turn> turns, double inertia, BooleanSupplier late) {
    int size = Math.max(2, Math.min(turns.size() / 25, BATCH));
    for (List<Turn> batch : split(turns, size)) {
      if (late.getAsBoolean()) {
        return;
      }
      double heatPrice = warmth.quote();
      List<Supplier<Answer>> questions = new ArrayList<>();
      for (Turn turn : batch) {
        MarginalPrices marginal = marginal(turn);
        turn.members.forEach(i -> questions.add(() -> answer(i, marginal, heatPrice)));
      }
      List<Answer> answers = questions.parallelStream().map(Supplier::get).toList();
      int first = 0;
      for (Turn turn : batch) {
        keepIfBetter(turn, answers.subList(first, first + turn.members.size()), inertia);
        first += turn.members.size();
      }
    }
  }

  private MarginalPrices marginal(Turn turn) {
    double[] othersKw = poolKw.clone();
    turn.members.forEach(i -> courses[i].addTo(othersKw, -turn.weight));
    objective.moveTo(othersKw);
    return new MarginalPrices(
        objective, turn.members.stream().map(bidders::get).toList(), turn.weight, poolKw.length);
  }

  private Answer answer(int i, MarginalPrices marginal, double heatPrice) {
    Bidder bidder = bidders.get(i);
    Prices prices = bidder.prices(marginal, heatPrice);
    Course course = bidder.answer(prices);
    double dearer =
        bidder.discomfortCost(prices, course) - bidder.discomfortCost(prices, courses[i]);
    double heatKwh = warmth.counts() ? bidder.heatKwh(course) - bidder.heatKwh(courses[i]) : 0;
    return new Answer(
        course, dearer, heatKwh, warmthKwh(i, course) - warmthKwh(i, courses[i]), prices.runCost());
  }

  private void keepIfBetter(Turn turn, List<Answer> answers, double inertia) {
    double[] trialKw = poolKw.clone();
    double hurdle = 0;
    for (int k = 0; k < answers.size(); k++) {
      Answer answer = answers.get(k);
      courses[turn.members.get(k)].addTo(trialKw, -turn.weight);
      answer.course.addTo(trialKw, turn.weight);
      hurdle +=
          turn.weight
              * (answer.dearer - warmth.quote() * answer.heatKwh + inertia * answer.runCost);
    }
    if (Double.isInfinite(inertia)
        || objective.moveTo(poolKw) - objective.moveTo(trialKw) > hurdle) {
      System.arraycopy(trialKw, 0, poolKw, 0, poolKw.length);
      for (int k = 0; k < answers.size(); k++) {
        courses[turn.members.get(k)] = answers.get(k).course;
        warmth.add(turn.weight * answers.get(k).warmerKwh);
      }
    }
  }

  private double movedKwh() {
    return (isSampled() ? groups : split(steerable, 1))
        .stream()
            .mapToDouble(
                group -> group.size() * Math.abs(warmthKwh(group.get(0), courses[group.get(0)])))
            .sum();
  }

  private double warmthKwh(int i, Course course) {
    return warmth.counts() ? bidders.get(i).warmthKwh(course) : 0;
  }

  private static <T> List<List<T>> split(List<T> items, int size) {
    return IntStream.iterate(0, first -> first < items.size(), first -> first + size)
        .mapToObj(first -> items.subList(first, Math.min(first + size, items.size())))
        .toList();
  }
}
