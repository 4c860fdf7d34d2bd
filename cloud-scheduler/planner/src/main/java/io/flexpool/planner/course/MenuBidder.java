package io.flexpool.planner.course;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An asset that offers shifts, or else plain envelopes. In its courses, a rebound is the part that
 * is not steered, and it may run past midnight.
 */
final class MenuBidder extends Bidder {
  /** An activation smaller than this is not worth a home's trouble. */
  private static final double MIN_SHARE = 0.15;

  private final Flexibility asset;
  private final double maxShare;
  private final double reluctance;
  private final int slots;
  private final int horizon;
  private final double downKw;
  private final double upKw;

  MenuBidder(Flexibility asset, double maxShare, double reluctance) {
    this.asset = asset;
    this.maxShare = maxShare;
    this.reluctance = reluctance;
    this.slots = asset.slots();
    this.horizon = slots + Course.AFTER_SLOTS;
    DoubleSummaryStatistics offered =
        Stream.concat(
                asset.shifts().stream().map(Shift::kw),
                asset.envelopes().stream().flatMap(each -> Stream.of(each.downKw(), each.upKw())))
            .flatMapToDouble(SlotValues::stream)
            .summaryStatistics();
    this.downKw = offered.getMin();
    this.upKw = offered.getMax();
  }

  @Override
  public double leastCost(SlotValues prices, double heatPrice) {
    double[] net = prices.map(price -> price - heatPrice * Slots.HOURS).toArray();
    double least = 0;
    for (Shift shift : asset.shifts()) {
      for (int start = shift.leadSlots(); start < slots; start++) {
        double cost = 0;
        for (int t = start - shift.leadSlots(); t < end(shift, start); t++) {
          cost += net[t] * kw(shift, start, t);
        }
        least = Math.min(least, maxShare * cost);
      }
    }
    for (Envelope envelope : envelopes()) {
      for (int start = 0; start < slots; start++) {
        double cost = 0;
        for (int t = start; t < Math.min(start + envelope.durationSlots(), slots); t++) {
          cost += net[t] * (net[t] > 0 ? envelope.downKw() : envelope.upKw()).get(start);
        }
        least = Math.min(least, maxShare * cost);
      }
    }
    return least;
  }

  @Override
  public double heatKwh(Course course) {
    return course.offsetsKw().stream().sum() * Slots.HOURS;
  }

  @Override
  public double warmthKwh(Course course) {
    return heatKwh(course);
  }

  @Override
  Course standing() {
    return new Course(SlotValues.constant(horizon, 0), SlotValues.constant(horizon, 0));
  }

  @Override
  boolean canBeSteered() {
    return downKw < upKw;
  }

  @Override
  void ask(Objective objective, double heatPrice, Prices into) {
    into.quote(
        objective,
        0,
        SlotValues.constant(horizon, downKw).toArray(),
        SlotValues.constant(horizon, upKw).toArray(),
        reluctance);
    into.valueHeat(heatPrice, 1);
  }

  @Override
  Course answer(Prices prices, double[] table) {
    Course best = standing();
    double leastCost = -prices.spell();
    for (Shift shift : asset.shifts()) {
      for (int start = shift.leadSlots(); start < slots; start++) {
        double slope = 0;
        double curve = 0;
        for (int t = start - shift.leadSlots();
            t < end(shift, start) && shift.kw().get(start) != 0;
            t++) {
          double kw = kw(shift, start, t);
          slope += prices.slope(t, kw, t < start + shift.durationSlots()) * kw;
          curve += prices.curve(t, kw) * kw * kw;
        }
        double share = Math.max(bestShare(slope, curve), Math.min(MIN_SHARE, maxShare));
        if (share * (slope + share * curve) < leastCost) {
          leastCost = share * (slope + share * curve);
          best = course(shift, start, share);
        }
      }
    }
    double[] offsetsKw = new double[horizon];
    for (Envelope envelope : envelopes()) {
      for (int start = 0; start < slots; start++) {
        int first = start;
        int end = Math.min(start + envelope.durationSlots(), slots);
        double cost = 0;
        for (int t = start; t < end; t++) {
          cost +=
              dispatch(
                  prices, t, envelope.downKw().get(start), envelope.upKw().get(start), offsetsKw);
        }
        if (cost < leastCost) {
          leastCost = cost;
          best =
              new Course(
                  SlotValues.generate(horizon, t -> t >= first && t < end ? 1 : 0),
                  SlotValues.generate(horizon, t -> t >= first && t < end ? offsetsKw[t] : 0));
        }
      }
    }
    return best;
  }

  @Override
  double burden(Prices prices, Course course) {
    double steeredKw =
        IntStream.range(0, horizon)
            .filter(t -> course.direction(t) != 0)
            .mapToDouble(t -> Math.abs(course.offsetsKw().get(t)))
            .sum();
    return steeredKw == 0 ? 0 : prices.spell() + Prices.WEAR * steeredKw;
  }

  /** Envelopes know nothing of the rebound, so they serve only where there are no shifts. */
  private List<Envelope> envelopes() {
    return asset.shifts().isEmpty() ? asset.envelopes() : List.of();
  }

  /** Puts a slot's best offset within an envelope into {@code offsetsKw}, and returns its cost. */
  private double dispatch(Prices prices, int t, double leastKw, double mostKw, double[] offsetsKw) {
    double leastCost = 0;
    offsetsKw[t] = 0;
    for (int side = 0; side < 2; side++) {
      double kw = side == 0 ? leastKw : mostKw;
      double slope = prices.slope(t, kw, true) * kw;
      double curve = prices.curve(t, kw) * kw * kw;
      double share = bestShare(slope, curve);
      if (share * (slope + share * curve) < leastCost) {
        leastCost = share * (slope + share * curve);
        offsetsKw[t] = share * kw;
      }
    }
    return leastCost;
  }

  private double bestShare(double slope, double curve) {
    return slope >= 0 ? 0 : -slope >= 2 * curve * maxShare ? maxShare : -slope / (2 * curve);
  }

  private Course course(Shift shift, int start, double share) {
    IntPredicate within = t -> t >= start - shift.leadSlots() && t < end(shift, start);
    return new Course(
        SlotValues.generate(
            horizon,
            t -> within.test(t) && t < Math.min(start + shift.durationSlots(), slots) ? 1 : 0),
        SlotValues.generate(horizon, t -> within.test(t) ? share * kw(shift, start, t) : 0));
  }

  private int end(Shift shift, int start) {
    return Math.min(Math.min(start + shift.durationSlots(), slots) + shift.reboundSlots(), horizon);
  }

  /** A main phase ends at midnight, and its rebound then begins. */
  private double kw(Shift shift, int start, int t) {
    boolean main = t < Math.min(start + shift.durationSlots(), slots);
    return shift.kw().get(start)
        * (t < start ? -shift.leadShare() : main ? 1 : -shift.reboundShare());
  }
}
