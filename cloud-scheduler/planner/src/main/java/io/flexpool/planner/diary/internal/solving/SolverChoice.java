package io.flexpool.planner.diary.internal.solving;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import java.util.List;

/** The one place that says how a day is solved. */
public enum SolverChoice {
  /**
   * The paper's solver, on envelopes. It is exact in small pools, and far faster than the search.
   */
  PAPER,
  /** The search, for one request on shifts, with every baseline taken at its word. */
  SHIFTS,
  /** The search, for any requests on any offers, with the errors that they state. */
  COURSES;

  /** For a pool's day. */
  public static SolverChoice of(PlanningContext context, List<Offer> offers, Brief brief) {
    Request request = brief.agenda().objective();
    Settings.Method method = context.settings().method();
    List<Flexibility> assets = offers.stream().map(Offer::flexibility).toList();
    SolverChoice literal = literal(assets, request, method);
    boolean papersProblem =
        brief.agenda().items().size() == 1
            && RequestKind.of(request).isPaperProblem()
            && brief.promised().kw().absoluteKwh() == 0
            && brief.stationsInPlay().isEmpty()
            && brief.agenda().stations().isEmpty()
            && !context.isUnderWay();
    boolean wastesNothing =
        method == Settings.Method.MILP
            || assets.stream()
                .allMatch(
                    asset ->
                        asset.store() == null && (literal == SHIFTS || asset.shifts().isEmpty()));
    return papersProblem && wastesNothing ? literal : COURSES;
  }

  /** For bare envelopes, which may come by the million. */
  public static SolverChoice ofEnvelopes(Request request) {
    return literal(List.of(), request, Settings.Method.AUTO);
  }

  /** For one request to assets whose stores, errors and bookings play no part. */
  public static SolverChoice literal(
      List<Flexibility> assets, Request request, Settings.Method method) {
    RequestKind kind = RequestKind.of(request);
    if (kind.tariff().isPresent()) {
      return COURSES;
    }
    boolean hasDirection = kind.need(SlotValues.constant(request.slots(), 0)).isPresent();
    return method != Settings.Method.MILP
            && hasDirection
            && assets.stream().anyMatch(asset -> !asset.shifts().isEmpty())
        ? SHIFTS
        : PAPER;
  }
}
