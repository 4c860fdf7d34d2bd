package io.flexpool.planner.course;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * An asset that offers shifts, or else plain envelopes. In its courses, a rebound is the part that
 * is not steered, and it may run past midnight. A shift has three flat phases, so what it costs
 * comes from the sums of the prices.
 */
final class ShiftBidder extends Bidder {
  /** An activation smaller than this is not worth a home's trouble. */
  private static final double MIN_SHARE = 0.15;

  private final Flexibility asset;
  private final double maxShare;
  private final OwnCosts ownCosts;
  private final int slots;
  private final int horizon;
  private final Course idle;

  /** Envelopes know nothing of the rebound, so they serve only where there are no shifts. */
  private final List<Envelope> envelopes;

  private double downKw;
  private double upKw;

  ShiftBidder(Flexibility asset, double maxShare, OwnCosts ownCosts) {
    this.asset = asset;
    this.maxShare = maxShare;
    this.ownCosts = ownCosts;
    this.slots = asset.slots();
    this.horizon = slots + Course.AFTER_SLOTS;
    this.envelopes = asset.shifts().isEmpty() ? asset.envelopes() : List.of();
    this.idle = Course.of(new double[horizon], new double[horizon]);
    asset.shifts().forEach(shift -> widenRange(shift.kw()));
    for (Envelope envelope : envelopes) {
      widenRange(envelope.downKw());
      widenRange(envelope.upKw());
    }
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
  Relaxation relaxation() {
    return this::leastCost;
  }

  private double leastCost(double[] prices, double heatPrice, double[] sumKw) {
    double[] net = new double[horizon];
    Arrays.setAll(net, t -> prices[t] - heatPrice * Slots.HOURS);
    double[] sums = MarginalPrices.summed(net);
    double least = 0;
    Supplier<Course> best = this::standing;
    double[] costs = new double[slots];
    for (Shift shift : asset.shifts()) {
      int start = price(shift, sums, sums, 0, 0, costs);
      if (costs[start] < least) {
        least = costs[start];
        best = () -> course(new Course.Choice(shift, start, 1));
      }
    }
    for (Envelope envelope : envelopes) {
      for (int start = 0; start < slots; start++) {
        int first = start;
        IntToDoubleFunction kw = t -> (net[t] > 0 ? envelope.downKw() : envelope.upKw()).get(first);
        double cost = 0;
        for (int t = start; t < end(envelope, start); t++) {
          cost += net[t] * kw.applyAsDouble(t);
        }
        if (cost < least) {
          least = cost;
          best = () -> course(envelope, first, kw);
        }
      }
    }
    best.get().addTo(sumKw, maxShare);
    return maxShare * least;
  }

  @Override
  Course standing() {
    return idle;
  }

  @Override
  Course idle() {
    return idle;
  }

  @Override
  boolean canBeSteered() {
    return downKw < upKw;
  }

  @Override
  void addRange(double[] floorKw, double[] ceilingKw) {
    for (int t = 0; t < horizon; t++) {
      floorKw[t] += downKw;
      ceilingKw[t] += upKw;
    }
  }

  @Override
  Prices prices(MarginalPrices marginal, double heatPrice) {
    return new Prices(marginal, heatPrice, HeatYield.LOSSLESS, 1, -downKw, ownCosts);
  }

  @Override
  Advice advice(Prices unused, boolean hurry) {
    return (self, prices) -> envelopes.isEmpty() ? bestShift(prices) : bestEnvelope(prices);
  }

  @Override
  Optional<Likeness> likeness() {
    return Optional.empty();
  }

  @Override
  double discomfortCost(Prices prices, Course course) {
    double steeredKw = 0;
    for (int t = 0; t < slots; t++) {
      steeredKw += course.steering().get(t) * Math.abs(course.offsetsKw().get(t));
    }
    return steeredKw == 0 ? 0 : prices.runCost() + Prices.WEAR * steeredKw + prices.ownBill(course);
  }

  /**
   * The parabolas of the prices must reach as far as its side effects do, which go the other way.
   */
  private void widenRange(SlotValues kw) {
    double least = downKw;
    double most = upKw;
    for (int t = 0; t < slots; t++) {
      least = kw.get(t) < least ? kw.get(t) : least;
      most = kw.get(t) > most ? kw.get(t) : most;
    }
    downKw = Math.min(least, -most / 2);
    upKw = Math.max(most, -least / 2);
  }

  /** A shift's slope bounds its gain, so few starts need their curve worked out. */
  private Course bestShift(Prices prices) {
    MarginalPrices marginal = prices.marginal;
    double leastCost = -prices.runCost();
    Course.Choice best = null;
    double[] slopes = new double[slots];
    for (Shift shift : asset.shifts()) {
      int steepest =
          price(
              shift,
              marginal.slopeSums(false),
              marginal.slopeSums(true),
              prices.heat,
              Prices.WEAR,
              slopes);
      for (int i = -1; i < slots && slopes[steepest] * maxShare < leastCost; i++) {
        int start = i < 0 ? steepest : i;
        double slope = slopes[start];
        if (slope * maxShare < leastCost) {
          double curve = curve(shift, start, marginal);
          double share = Math.max(bestShare(slope, curve), Math.min(MIN_SHARE, maxShare));
          if (share * (slope + share * curve) < leastCost) {
            leastCost = share * (slope + share * curve);
            best = new Course.Choice(shift, start, share);
          }
        }
      }
    }
    return best == null ? idle : course(best);
  }

  /**
   * Puts what the whole shift costs from each start into {@code costs}, and returns the cheapest
   * start. The prices of both ways are summed up to each slot.
   */
  private int price(
      Shift shift, double[] downSums, double[] upSums, double heat, double wear, double[] costs) {
    int lead = shift.leadSlots();
    int duration = shift.durationSlots();
    int rebound = shift.reboundSlots();
    double leadShare = shift.leadShare();
    double reboundShare = shift.reboundShare();
    SlotValues kws = shift.kw();
    Arrays.fill(costs, 0, Math.min(lead, slots), 0);
    int cheapest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int start = lead; start < slots; start++) {
      double kw = kws.get(start);
      double[] main = kw > 0 ? upSums : downSums;
      double[] other = kw > 0 ? downSums : upSums;
      int mainEnd = Math.min(start + duration, slots);
      int end = Math.min(mainEnd + rebound, horizon);
      double cost =
          kw
                  * (main[mainEnd]
                      - main[start]
                      - leadShare * (other[start] - other[start - lead])
                      - reboundShare * (other[end] - other[mainEnd]))
              + Math.abs(kw) * wear * (duration + lead * leadShare);
      if (heat != 0) {
        cost -= kw * heat * (mainEnd - start - lead * leadShare - (end - mainEnd) * reboundShare);
      }
      costs[start] = cost;
      if (cost < least) {
        least = cost;
        cheapest = start;
      }
    }
    return cheapest;
  }

  private double curve(Shift shift, int start, MarginalPrices marginal) {
    double kw = shift.kw().get(start);
    double[] main = marginal.curveSums(kw > 0);
    double[] other = marginal.curveSums(kw <= 0);
    int mainEnd = mainEnd(shift, start);
    return kw
        * kw
        * (main[mainEnd]
            - main[start]
            + shift.leadShare()
                * shift.leadShare()
                * (other[start] - other[start - shift.leadSlots()])
            + shift.reboundShare()
                * shift.reboundShare()
                * (other[end(shift, start)] - other[mainEnd]));
  }

  private Course bestEnvelope(Prices prices) {
    double leastCost = -prices.runCost();
    Course best = idle;
    double[] offsetsKw = new double[horizon];
    for (Envelope envelope : envelopes) {
      for (int start = 0; start < slots; start++) {
        double cost = 0;
        for (int t = start; t < end(envelope, start); t++) {
          cost += dispatch(prices, t, envelope, start, offsetsKw);
        }
        // Of starts that do as well, the last leaves the home alone for longest.
        if (cost <= leastCost && cost < 0) {
          leastCost = cost;
          best = course(envelope, start, t -> offsetsKw[t]);
        }
      }
    }
    return best;
  }

  /** Puts a slot's best offset within an envelope into {@code offsetsKw}, and returns its cost. */
  private double dispatch(Prices prices, int t, Envelope envelope, int start, double[] offsetsKw) {
    MarginalPrices marginal = prices.marginal;
    double leastCost = 0;
    offsetsKw[t] = 0;
    for (int side = 0; side < 2; side++) {
      double kw = (side == 0 ? envelope.downKw() : envelope.upKw()).get(start);
      double slope =
          kw * ((side == 0 ? marginal.downSlope : marginal.upSlope)[t] - prices.heat)
              + Math.abs(kw) * Prices.WEAR;
      double curve = kw * kw * (side == 0 ? marginal.downCurve : marginal.upCurve)[t];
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

  private Course course(Envelope envelope, int start, IntToDoubleFunction kw) {
    IntPredicate within = t -> t >= start && t < end(envelope, start);
    return new Course(
        SlotValues.generate(horizon, t -> within.test(t) ? 1 : 0),
        SlotValues.generate(horizon, t -> within.test(t) ? kw.applyAsDouble(t) : 0));
  }

  private Course course(Course.Choice choice) {
    Shift shift = choice.shift();
    int first = choice.start() - shift.leadSlots();
    int mainEnd = mainEnd(shift, choice.start());
    double kw = choice.share() * shift.kw().get(choice.start());
    double[] steering = new double[horizon];
    double[] offsetsKw = new double[horizon];
    Arrays.fill(steering, first, mainEnd, 1);
    Arrays.fill(offsetsKw, first, choice.start(), -kw * shift.leadShare());
    Arrays.fill(offsetsKw, choice.start(), mainEnd, kw);
    Arrays.fill(offsetsKw, mainEnd, end(shift, choice.start()), -kw * shift.reboundShare());
    return new Course(SlotValues.of(steering), SlotValues.of(offsetsKw), choice);
  }

  private int end(Envelope envelope, int start) {
    return Math.min(start + envelope.durationSlots(), slots);
  }

  /** A main phase ends at midnight, and its rebound then begins. */
  private int mainEnd(Shift shift, int start) {
    return Math.min(start + shift.durationSlots(), slots);
  }

  private int end(Shift shift, int start) {
    return Math.min(mainEnd(shift, start) + shift.reboundSlots(), horizon);
  }
}
