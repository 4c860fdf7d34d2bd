package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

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
    double toleranceKw =
        settings.gap() * (peak ? Math.abs(topKw) : 0.1 * wantedKw.absoluteKwh() / Slots.HOURS);

    ShiftSearch all =
        new ShiftSearch(withShifts(assets), need, 1 - reserve).run(toleranceKw, deadline);
    List<Pick> picks =
        all.lack() > 0
            ? all.picks()
            : fewest(withShifts(assets), need, 1 - reserve, all.picks(), deadline);
    double[] netKw = new double[request.slots()];
    picks.forEach(pick -> pick.add(1, netKw));
    double lack = need.lack(Arrays.stream(netKw).map(kw -> need.direction() * kw).toArray());
    DoubleUnaryOperator objective =
        kw -> peak ? topKw + kw : wantedKw.absoluteKwh() - kw * Slots.HOURS;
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
    return new ShiftSearch(withShifts(assets), need, 1)
        .run(0.01, Deadline.in(settings.timeLimit()))
        .picks();
  }

  /** Halves towards the shortest head of the list that still meets the need in full. */
  private static List<Pick> fewest(
      List<Flexibility> assets, Need need, double maxShare, List<Pick> ofAll, Deadline deadline) {
    List<Pick> picks = ofAll;
    int tooFew = 0;
    int enough = picks.isEmpty() ? 0 : assets.size();
    while (enough - tooFew > Math.max(1, SIZE_RESOLUTION * enough) && !deadline.hasPassed()) {
      int size = (tooFew + enough) / 2;
      ShiftSearch search =
          new ShiftSearch(assets.subList(0, size), need, maxShare)
              .run(Double.POSITIVE_INFINITY, deadline);
      if (search.lack() > 0) {
        tooFew = size;
      } else {
        enough = size;
        picks = search.picks();
      }
    }
    return picks;
  }

  /** An asset that offers only envelopes takes part with those, as shifts without side effects. */
  private static List<Flexibility> withShifts(List<Flexibility> assets) {
    DoubleUnaryOperator inRange =
        kw -> Math.max(-Envelope.MAX_ASSET_KW / 10, Math.min(kw, Envelope.MAX_ASSET_KW / 10));
    return assets.stream()
        .map(
            asset ->
                !asset.shifts().isEmpty()
                    ? asset
                    : new Flexibility(
                        asset.asset(),
                        asset.baselineKw(),
                        asset.envelopes(),
                        asset.envelopes().stream()
                            .flatMap(
                                e ->
                                    Stream.of(e.downKw(), e.upKw())
                                        .map(
                                            kw ->
                                                new Shift(
                                                    0,
                                                    0,
                                                    e.durationSlots(),
                                                    0,
                                                    0,
                                                    kw.map(inRange))))
                            .toList()))
        .toList();
  }
}
