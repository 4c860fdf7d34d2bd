package io.flexpool.planner.course;

import io.flexpool.planner.course.internal.Cooling;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.planner.course.internal.Sweepable;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
 *
 * <p>A home behind a station answers the pool's prices and that station's together. The sample
 * knows no stations.
 */
public final class CourseSearch implements Sweepable {

  /**
   * At most so many turns are taken at once, on all cores: one for each 25 in the pool, and two.
   */
  private static final int BATCH = 8;

  /** So many that answer together are a crowd. */
  private static final int CROWD = 8;

  /** A pool of more than {@code SMALL_POOL} is sampled. */
  private static final int SMALL_POOL = 512;

  private static final int SAMPLE = 128;

  /** The sample grows with the pool, by one for so many assets, up to the size of a small pool. */
  private static final int PER_SAMPLED = 200;

  /** In a revision, a booked course changes only for this share of what a run costs. */
  private static final double INERTIA = 0.5;

  /** A sweep of a large pool has about so many turns. */
  private static final int TURNS = 512;

  /** Bidders that answer the same prices. Each stands for {@code weight} of its like. */
  private record Turn(List<Integer> members, int weight) {}

  /** A course, and what it costs its home more than the last one, less the worth of its heat. */
  private record Answer(Course course, double dearer) {}

  private interface Answering<T> {
    T of(int bidder, Course course, Prices prices);
  }

  private final List<Bidder> bidders;
  private final Warmth warmth;
  private final Objective objective;
  private final Course[] courses;
  private final double[] poolKw;
  private final StationSums stations;
  private final Families families;
  private final List<Integer> steerable;

  /** Those that a sweep gives a turn, and how much they must gain to change. */
  private List<Integer> inTurn;

  private double inertia;

  /** That of the sweep in hand. */
  private double reachShare = 1;

  /** Empty for a small pool, and once the members have taken their groups' places. */
  private List<List<Integer>> groups = List.of();

  /** {@code horizon} is the day's slots and {@link Course#AFTER_SLOTS}. */
  public CourseSearch(List<Bidder> bidders, Objective objective, Warmth warmth, int horizon) {
    this(bidders, objective, List.of(), warmth, horizon);
  }

  /** With what the offsets cost at some stations, on top of what they cost the pool. */
  public CourseSearch(
      List<Bidder> bidders,
      Objective objective,
      List<StationTerm> stations,
      Warmth warmth,
      int horizon) {
    this.bidders = bidders;
    this.warmth = warmth;
    this.objective = objective;
    this.poolKw = new double[horizon];
    this.courses = bidders.stream().map(Bidder::standing).toArray(Course[]::new);
    for (int i = 0; i < courses.length; i++) {
      warmth.add(warmthKwh(i, courses[i]));
      courses[i].addTo(poolKw, 1);
    }
    this.stations = new StationSums(stations, bidders, courses, horizon);
    this.families =
        new Families(
            bidders,
            IntStream.range(0, courses.length)
                .filter(i -> bidders.get(i).canBeSteered())
                .boxed()
                .toList());
    this.steerable = families.inOrder();
    this.inTurn = steerable;
    if (steerable.size() > SMALL_POOL) {
      groups =
          split(
              steerable,
              steerable.size()
                  / Math.max(SAMPLE, Math.min(steerable.size() / PER_SAMPLED, SMALL_POOL)));
    }
  }

  /** Plans a day. It begins with an objective that is smooth over {@code warmKw}. */
  public List<Course> plan(double warmKw, Deadline deadline) {
    new SearchDriver(deadline).plan(this, cooling(warmKw));
    return courses();
  }

  /** How {@link #plan} cools, for a driver that is shared with other work. */
  public Cooling cooling(double firstSmoothingKw) {
    return new ExpectedCooling(
        kw -> {
          objective.warmTo(kw);
          stations.warmTo(kw);
        },
        warmth,
        this::movedKwh,
        firstSmoothingKw,
        steerable.size() < CROWD);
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
  public void sweep(double reachShare, BooleanSupplier late) {
    this.reachShare = reachShare;
    take(
        isSampled()
            ? groups.stream().map(group -> new Turn(List.of(sampled(group)), group.size())).toList()
            : turns(inTurn),
        late);
  }

  /** Over the assets' whole reach. */
  public void sweep(BooleanSupplier late) {
    sweep(1, late);
  }

  @Override
  public void spread(BooleanSupplier late) {
    List<List<Integer>> all = groups;
    groups = List.of();
    for (List<Integer> group : all) {
      int sampled = sampled(group);
      Course standIn = courses[sampled];
      Course standing = bidders.get(sampled).standing();
      courses[sampled] = standing;
      double warmerKwh = warmthKwh(sampled, standIn) - warmthKwh(sampled, standing);
      for (List<Integer> members : split(group, perTurn())) {
        standIn.addTo(poolKw, -members.size());
        standing.addTo(poolKw, members.size());
        warmth.add(-members.size() * warmerKwh);
        Turn turn = new Turn(members, 1);
        keep(turn, answers(List.of(turn), late.getAsBoolean(), (i, course, prices) -> course));
      }
    }
  }

  /**
   * Gives the homes of each station that is short a turn, one after the other, until it no longer
   * is.
   */
  public void relieveStations(BooleanSupplier late) {
    for (int place = 0; ; place++) {
      List<Integer> members = stations.ofShortStations(place);
      if (members.isEmpty() || late.getAsBoolean()) {
        return;
      }
      take(
          members.stream()
              .filter(i -> bidders.get(i).canBeSteered())
              .map(i -> new Turn(List.of(i), 1))
              .toList(),
          late);
    }
  }

  /**
   * Leaves each asset alone whose course only buys heat that the pool has to spare. Homes are
   * lumps, so the price of heat that is just enough can have some take in far more than is needed.
   *
   * @param sparePrice what a kWh of heat to spare is worth
   */
  public void dropSurplusHeat(double sparePrice) {
    for (int i : steerable) {
      if (!warmth.hasSurplus(0)) {
        return;
      }
      double surplusKwh = warmthKwh(i, courses[i]);
      Course idle = surplusKwh > 0 ? bidders.get(i).idle() : courses[i];
      double lostKwh = surplusKwh - warmthKwh(i, idle);
      if (lostKwh > 0 && warmth.hasSurplus(lostKwh - 1e-6)) {
        // What it takes in after midnight is still worth its price.
        double laterKwh =
            bidders.get(i).heatKwh(courses[i]) - bidders.get(i).heatKwh(idle) - lostKwh;
        keepIfBetter(
            new Turn(List.of(i), 1),
            List.of(
                new Answer(
                    idle,
                    warmth.price() * laterKwh + Math.min(sparePrice, warmth.price()) * lostKwh)));
      }
    }
  }

  /** What each asset does if it is steered no more. */
  public List<Course> idleCourses() {
    return bidders.stream().map(Bidder::idle).toList();
  }

  public List<Course> courses() {
    return List.of(courses);
  }

  /** The sum of the courses. The objective is left standing at it. */
  public SlotValues poolKw() {
    objective.moveTo(poolKw);
    return SlotValues.of(poolKw);
  }

  /** Of a group that is sorted by likeness, the middle is the most typical. */
  private int sampled(List<Integer> group) {
    return group.get(families.areFormed() ? group.size() / 2 : 0);
  }

  private int perTurn() {
    return steerable.size() <= SMALL_POOL ? 1 : steerable.size() / TURNS + 1;
  }

  private List<Turn> turns(List<Integer> assets) {
    return split(assets, perTurn()).stream().map(members -> new Turn(members, 1)).toList();
  }

  private void take(List<Turn> turns, BooleanSupplier late) {
    int size = Math.max(2, Math.min(turns.size() / 25, BATCH));
    for (List<Turn> batch : split(turns, size)) {
      if (late.getAsBoolean()) {
        return;
      }
      List<Answer> answers = answers(batch, false, this::weigh);
      int first = 0;
      for (Turn turn : batch) {
        keepIfBetter(turn, answers.subList(first, first + turn.members.size()));
        first += turn.members.size();
      }
    }
  }

  /**
   * In the order of the turns and their members. In a {@code hurry}, most stores copy another's
   * course.
   */
  private <T> List<T> answers(List<Turn> turns, boolean hurry, Answering<T> answering) {
    double heatPrice = warmth.quote();
    List<Supplier<List<T>>> questions = new ArrayList<>();
    for (Turn turn : turns) {
      MarginalPrices marginal = marginal(turn);
      Map<Integer, MarginalPrices> own =
          isSampled() || hurry
              ? Map.of()
              : stations.prices(turn.members, courses, marginal, reachShare);
      for (List<Integer> family : families.among(turn.members, hurry)) {
        // Those with prices of their own cannot share an answer.
        for (List<Integer> members :
            family.stream().anyMatch(own::containsKey) ? split(family, 1) : List.of(family)) {
          MarginalPrices prices = own.getOrDefault(members.get(0), marginal);
          questions.add(() -> answers(members, prices, heatPrice, hurry, answering));
        }
      }
    }
    return questions.parallelStream().map(Supplier::get).toList().stream()
        .flatMap(List::stream)
        .toList();
  }

  private MarginalPrices marginal(Turn turn) {
    double[] othersKw = poolKw.clone();
    turn.members.forEach(i -> courses[i].addTo(othersKw, -turn.weight));
    objective.moveTo(othersKw);
    return new MarginalPrices(
        objective,
        turn.members.stream().map(bidders::get).toList(),
        turn.weight,
        reachShare,
        poolKw.length,
        families.areFormed()
            ? CostToGo.Grid.SHARED
            : turn.members.size() >= CROWD ? CostToGo.Grid.COARSE : CostToGo.Grid.FINE);
  }

  private <T> List<T> answers(
      List<Integer> family,
      MarginalPrices marginal,
      double heatPrice,
      boolean hurry,
      Answering<T> answering) {
    Bidder model = bidders.get(family.get(family.size() / 2));
    Bidder.Advice advice = model.advice(model.prices(marginal, heatPrice), hurry);
    List<T> answers = new ArrayList<>();
    for (int i : family) {
      Prices prices = bidders.get(i).prices(marginal, heatPrice);
      answers.add(answering.of(i, advice.courseOf(bidders.get(i), prices), prices));
    }
    return answers;
  }

  private Answer weigh(int i, Course course, Prices prices) {
    Bidder bidder = bidders.get(i);
    double dearer =
        bidder.discomfortCost(prices, course) - bidder.discomfortCost(prices, courses[i]);
    double heatKwh = warmth.counts() ? bidder.heatKwh(course) - bidder.heatKwh(courses[i]) : 0;
    return new Answer(
        course, dearer - prices.heat / Slots.HOURS * heatKwh + inertia * prices.runCost());
  }

  private void keepIfBetter(Turn turn, List<Answer> answers) {
    List<Course> next = answers.stream().map(Answer::course).toList();
    double hurdle = turn.weight * answers.stream().mapToDouble(Answer::dearer).sum();
    double[] trialKw = poolKw.clone();
    move(turn, next, trialKw);
    double localGain = isSampled() ? 0 : stations.gain(turn.members, courses, next);
    if (objective.moveTo(poolKw) - objective.moveTo(trialKw) + localGain > hurdle) {
      keep(turn, next);
    }
  }

  private void keep(Turn turn, List<Course> next) {
    move(turn, next, poolKw);
    for (int k = 0; k < next.size(); k++) {
      int i = turn.members.get(k);
      warmth.add(turn.weight * (warmthKwh(i, next.get(k)) - warmthKwh(i, courses[i])));
      if (!isSampled()) {
        stations.move(i, courses[i], next.get(k));
      }
      courses[i] = next.get(k);
    }
  }

  private void move(Turn turn, List<Course> next, double[] sumKw) {
    for (int k = 0; k < next.size(); k++) {
      courses[turn.members.get(k)].addTo(sumKw, -turn.weight);
      next.get(k).addTo(sumKw, turn.weight);
    }
  }

  /**
   * What the lumps take in or leave out. A store is none, since its course can take in a little
   * more.
   */
  private double movedKwh() {
    return (isSampled() ? groups : split(steerable, 1))
        .stream()
            .filter(group -> !(bidders.get(sampled(group)) instanceof StoreBidder))
            .mapToDouble(
                group ->
                    group.size() * Math.abs(warmthKwh(sampled(group), courses[sampled(group)])))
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
