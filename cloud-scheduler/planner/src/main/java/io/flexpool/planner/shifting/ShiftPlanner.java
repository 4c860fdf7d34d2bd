package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Plans a peak or self-consumption request on the pool's net load. */
public final class ShiftPlanner {
  /** The search for a smaller pool ends when it is within this share of the smallest. */
  private static final double SIZE_RESOLUTION = 0.03;

  /** A plan, and the picks behind its activations. */
  public record Result(Plan plan, List<Pick> picks) {}

  private ShiftPlanner() {}

  /** Whether any asset offers shifts, and the request is of a kind that can use them. */
  public static boolean applies(List<Flexibility> assets, Request request) {
    return !(request instanceof Request.Follow)
        && assets.stream().anyMatch(asset -> !asset.shifts().isEmpty());
  }

  /**
   * Where fewer assets are enough, those that come first in the list are the ones that serve.
   *
   * @param reserve the share of every offer that is kept back for repairs
   */
  public static Result plan(
      List<Flexibility> assets,
      Request request,
      SlotValues poolBaselineKw,
      double reserve,
      Settings settings) {
    Deadline deadline = Deadline.in(settings.timeLimit());
    Need need = Need.of(request, poolBaselineKw).orElseThrow();
    SlotValues wantedKw = request.wantedKw(poolBaselineKw);
    boolean peak = request instanceof Request.Peak;
    double topKw =
        request instanceof Request.Peak cut ? Math.min(cut.targetKw(), cut.loadKw().max()) : 0;
    DoubleUnaryOperator objective =
        kw -> peak ? topKw + kw : wantedKw.absoluteKwh() - kw * Slots.HOURS;
    BiPredicate<Double, Double> isClose =
        (lack, bound) ->
            Goal.gap(objective.applyAsDouble(lack), objective.applyAsDouble(bound))
                <= settings.gap();
    Need night = need.pastMidnight(!request.isFirm());
    List<Bidder> bidders = bidders(assets, 1 - reserve);
    ShiftSweeps all = new ShiftSweeps(bidders, night).run(isClose, deadline);
    List<Pick> picks =
        picks(assets, all.lack() > 0 ? all.courses() : fewest(bidders, night, all, deadline));
    double[] netKw = new double[request.slots()];
    picks.forEach(pick -> pick.add(1, netKw));
    double lack = need.lack(SlotValues.of(netKw));
    Plan plan =
        new Plan(
            peak ? Goal.LOWEST_PEAK : Goal.MOST_ENERGY,
            objective.applyAsDouble(lack),
            objective.applyAsDouble(Math.min(all.bound(), lack)),
            wantedKw,
            SlotValues.of(netKw),
            picks.stream().map(Pick::toAssignment).toList());
    return new Result(plan, picks);
  }

  /** Picks that meet as much of a need as the assets can, with all that they offer. */
  public static List<Pick> serve(List<Flexibility> assets, Need need, Settings settings) {
    return picks(
        assets,
        new ShiftSweeps(bidders(assets, 1), need.pastMidnight(false))
            .run((lack, bound) -> lack - bound <= 0.01, Deadline.in(settings.timeLimit()))
            .courses());
  }

  /** Halves towards the shortest head of the list that still meets the need in full. */
  private static List<Course> fewest(
      List<Bidder> bidders, Need need, ShiftSweeps all, Deadline deadline) {
    ShiftSweeps best = all;
    int tooFew = 0;
    int enough = need.kw().max() <= 0 ? 0 : bidders.size();
    while (enough - tooFew > Math.max(1, SIZE_RESOLUTION * enough) && !deadline.hasPassed()) {
      int size = (tooFew + enough) / 2;
      ShiftSweeps sweeps = new ShiftSweeps(bidders.subList(0, size), need);
      if (!sweeps.mayMeet(deadline)) {
        tooFew = size;
      } else {
        enough = size;
        best = sweeps;
      }
    }
    // A sample may promise more than its pool keeps.
    return best.run((lack, bound) -> bound > 0, deadline).lack() > 0
        ? all.courses()
        : best.courses();
  }

  private static List<Pick> picks(List<Flexibility> assets, List<Course> courses) {
    return IntStream.range(0, courses.size())
        .boxed()
        .flatMap(i -> Pick.of(assets.get(i).asset(), courses.get(i)).stream())
        .toList();
  }

  private static List<Bidder> bidders(List<Flexibility> assets, double maxShare) {
    return assets.parallelStream()
        .map(asset -> Bidder.ofMenu(withShifts(asset), maxShare, 0))
        .toList();
  }

  /** An asset that offers only envelopes takes part with those, as shifts without side effects. */
  private static Flexibility withShifts(Flexibility asset) {
    if (!asset.shifts().isEmpty()) {
      return asset;
    }
    DoubleUnaryOperator inRange =
        kw -> Math.max(-Envelope.MAX_ASSET_KW / 10, Math.min(kw, Envelope.MAX_ASSET_KW / 10));
    List<Shift> shifts = new ArrayList<>();
    for (Envelope envelope : asset.envelopes()) {
      for (SlotValues kw : List.of(envelope.downKw(), envelope.upKw())) {
        shifts.add(new Shift(0, 0, envelope.durationSlots(), 0, 0, kw.map(inRange)));
      }
    }
    return new Flexibility(asset.asset(), asset.baselineKw(), asset.envelopes(), shifts);
  }
}
