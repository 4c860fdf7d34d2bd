package io.flexpool.planner.diary.internal.solving;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.Scoring;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.shifting.Need;
import io.flexpool.planner.shifting.Pick;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Plans one request that has a direction on shifts, with every baseline taken at its word. */
public final class ShiftSearch {
  /** The search for a smaller pool ends when it is within this share of the smallest. */
  private static final double SIZE_RESOLUTION = 0.03;

  private final List<Flexibility> assets;
  private final SearchDriver driver;

  /** Where fewer assets are enough, those that come first in the list are the ones that serve. */
  public ShiftSearch(List<Flexibility> assets, SearchDriver driver) {
    this.assets = assets;
    this.driver = driver;
  }

  /** A plan, and the picks behind its activations. */
  public record Found(Plan plan, List<Pick> picks) {}

  /** Plans one request, and keeps the share {@code reserve} of every offer back for repairs. */
  public Found plan(Request request, SlotValues poolBaselineKw, double reserve, double gap) {
    RequestKind kind = RequestKind.of(request);
    Need need = kind.need(poolBaselineKw).orElseThrow();
    Scoring scoring = kind.scoring(poolBaselineKw);
    Need night = need.pastMidnight(!request.isFirm());
    List<Bidder> bidders = bidders(assets, 1 - reserve);
    LiteralCooling all =
        new LiteralCooling(
                bidders,
                night,
                (shortfallKw, boundKw) -> scoring.score(shortfallKw, boundKw).gap() <= gap)
            .run(driver);
    List<Pick> picks =
        picks(assets, all.shortfallKw() > 0 ? all.courses() : fewest(bidders, night, all));

    double[] netKw = new double[request.slots()];
    List<Assignment> activations = picks.stream().map(Pick::toAssignment).toList();
    for (Assignment each : activations) {
      for (int i = 0; i < each.offsetsKw().size(); i++) {
        netKw[each.startSlot() + i] += each.offsetsKw().get(i);
      }
    }
    double shortfallKw = need.lack(SlotValues.of(netKw));
    return new Found(
        scoring
            .score(shortfallKw, Math.min(all.boundKw(), shortfallKw))
            .toPlan(request.wantedKw(poolBaselineKw), SlotValues.of(netKw), activations),
        picks);
  }

  /** Halves towards the shortest head of the list that still meets the need in full. */
  private List<Course> fewest(List<Bidder> bidders, Need need, LiteralCooling all) {
    LiteralCooling best = all;
    int tooFew = 0;
    int enough = need.kw().max() <= 0 ? 0 : bidders.size();
    while (enough - tooFew > Math.max(1, SIZE_RESOLUTION * enough) && !driver.isLate()) {
      int size = (tooFew + enough) / 2;
      LiteralCooling head =
          new LiteralCooling(bidders.subList(0, size), need, (shortfallKw, boundKw) -> boundKw > 0);
      if (head.mayMeet(driver)) {
        enough = size;
        best = head;
      } else {
        tooFew = size;
      }
    }
    // A sample may promise more than its pool keeps.
    return (best.run(driver).shortfallKw() > 0 ? all : best).courses();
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
