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
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A request for the lowest cost, in the terms of a search. The night after it is like its own. */
public record Tariff(Request.Cost cost) {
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
        cost.slots() + Course.AFTER_SLOTS, t -> cost.perKwh(t % cost.slots()) * Slots.HOURS);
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
        poolKw.size(), t -> poolKw.get(t) + cost.otherLoadKw().get(t) - cost.paidPeakKw());
  }

  /**
   * The change of cost that courses make, and what no others that keep the rooms as warm can
   * undercut. Heat that is left in the homes, or still owed to them, counts at the price of heat.
   */
  Score score(SearchResult result) {
    List<Bidder> bidders = result.bidders();
    List<Course> courses = result.courses();
    SlotValues prices = prices();
    double price = result.heatPrice() / scale();
    double[] offsetsKw = new double[prices.size()];
    double heatKwh = 0;
    double warmthKwh = 0;
    for (int i = 0; i < courses.size(); i++) {
      SlotValues ownKw = courses.get(i).offsetsKw();
      Arrays.setAll(offsetsKw, t -> offsetsKw[t] + ownKw.get(t));
      heatKwh += bidders.get(i).heatKwh(courses.get(i));
      warmthKwh += bidders.get(i).warmthKwh(courses.get(i));
    }
    SlotValues beforeKw = excessKw(result.poolBaselineKw());
    SlotValues afterKw = SlotValues.generate(cost.slots(), t -> beforeKw.get(t) + offsetsKw[t]);
    double chargeBefore = cost.peakChargePerKw() * Math.max(beforeKw.max(), 0);
    // Heat to spare is worth no more than it would cost in the cheapest slot.
    double cheapest = Math.max(prices.stream().min().orElseThrow() / Slots.HOURS, 0);
    double objective =
        new EnergyBill(prices).moveTo(offsetsKw)
            + cost.peakChargePerKw() * Math.max(afterKw.max(), 0)
            - chargeBefore
            - price * heatKwh
            + Math.max(price - cheapest, 0) * Math.max(warmthKwh, 0);
    SlotValues needKw =
        SlotValues.generate(
            prices.size(), t -> t < cost.slots() ? beforeKw.get(t) : Double.NEGATIVE_INFINITY);
    Aim aim =
        new Aim(prices, price, prices.map(unused -> -1), needKw, true, cost.peakChargePerKw());
    double bound = new Bound(aim, bidders).near(SlotValues.of(offsetsKw)) - chargeBefore;
    return new Score(Goal.LOWEST_COST, cost.currency(), objective, Math.min(bound, objective));
  }
}
