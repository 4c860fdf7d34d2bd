package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Bound;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.EnergyBill;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.Optional;

/** A request for the lowest cost, in the terms of a search. The night after it is like its own. */
public record Tariff(Request.Cost request) {
  /** What a kW for a slot usually costs, in the unit that the homes' own costs are stated in. */
  private static final double USUAL_PRICE = 0.025;

  /** The lowest cost that an agenda asks for first, if it asks for one. */
  public static Optional<Tariff> of(Agenda agenda) {
    return agenda.requests().stream()
        .flatMap(request -> RequestKind.of(request).tariff().stream())
        .findFirst();
  }

  /** In the currency, for a kW in each slot until past the day's end. */
  public SlotValues prices() {
    return SlotValues.generate(
        request.slots() + Course.AFTER_SLOTS,
        t -> request.perKwh(t % request.slots()) * Slots.HOURS);
  }

  /** From the currency to the unit of the search. */
  public double scale() {
    return USUAL_PRICE / Math.max(prices().stream().map(Math::abs).average().orElseThrow(), 1e-9);
  }

  /** Heat is worth twice the usual price at most. */
  public static Warmth warmth() {
    return Warmth.soughtUpTo(2 * USUAL_PRICE / Slots.HOURS);
  }

  /** By slot, how far the load lies above the peak that is paid for anyway. */
  public SlotValues excessKw(SlotValues poolKw) {
    return SlotValues.generate(
        poolKw.size(), t -> poolKw.get(t) + request.otherLoadKw().get(t) - request.paidPeakKw());
  }

  /**
   * The change of cost that courses make. Heat that is left in the homes, or still owed to them,
   * counts at {@code heatPrice}.
   */
  public double cost(
      List<Bidder> bidders, List<Course> courses, double heatPrice, SlotValues poolBaselineKw) {
    SlotValues prices = prices();
    double price = heatPrice / scale();
    SlotValues offsetsKw = Course.sumKw(courses, prices.size());
    double heatKwh = 0;
    double warmthKwh = 0;
    for (int i = 0; i < courses.size(); i++) {
      heatKwh += bidders.get(i).heatKwh(courses.get(i));
      warmthKwh += bidders.get(i).warmthKwh(courses.get(i));
    }
    SlotValues beforeKw = excessKw(poolBaselineKw);
    SlotValues afterKw =
        SlotValues.generate(request.slots(), t -> beforeKw.get(t) + offsetsKw.get(t));

    return new EnergyBill(prices).moveTo(offsetsKw.toArray())
        + charge(afterKw)
        - charge(beforeKw)
        - price * heatKwh
        + Math.max(price - sparePrice(), 0) * Math.max(warmthKwh, 0);
  }

  /** The same, and what no other courses that keep the rooms as warm can undercut. */
  Score score(SearchResult result) {
    double cost =
        cost(result.bidders(), result.courses(), result.heatPrice(), result.poolBaselineKw());
    SlotValues prices = prices();
    SlotValues beforeKw = excessKw(result.poolBaselineKw());
    SlotValues needKw =
        SlotValues.generate(
            prices.size(), t -> t < request.slots() ? beforeKw.get(t) : Double.NEGATIVE_INFINITY);
    Aim aim =
        new Aim(
            prices,
            result.heatPrice() / scale(),
            prices.map(unused -> -1),
            needKw,
            true,
            request.peakChargePerKw());
    double bound = new Bound(aim, result.bidders()).near(result.ownKw()) - charge(beforeKw);
    return new Score(Goal.LOWEST_COST, request.currency(), cost, Math.min(bound, cost));
  }

  /** A kWh of heat to spare is worth no more than it would cost in the cheapest slot. */
  public double sparePrice() {
    return Math.max(prices().stream().min().orElseThrow() / Slots.HOURS, 0);
  }

  private double charge(SlotValues excessKw) {
    return request.peakChargePerKw() * Math.max(excessKw.max(), 0);
  }
}
