package io.flexpool.planner.load;

import io.flexpool.flexibility.Request;
import io.flexpool.series.SlotValues;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes the requests that cut a measured load's peak, and says at what level feedback holds it. */
public record PeakRequests(LoadOutlook load, BillingPeriod period) {
  /**
   * At best, a pool takes this share of its usual power off a peak. Peaks fall where it draws more
   * than that.
   */
  private static final double MOST_CUT = 1;

  /** Feedback begins this share of the pool's power under the planned peak. */
  private static final double BEGINS_UNDER = 0.1;

  /** It does all that it can from this share above it on. */
  private static final double ENDS_ABOVE = 0.05;

  /**
   * A month is lost in any one of its slots, so its peak is held so many kW lower for the root of
   * the pool's kW.
   */
  private static final double MONTH_MARGIN = 0.3;

  /**
   * While the load is still to rise, the line gives way by this share of the rise too, so that
   * homes are spared for the peak.
   */
  private static final double SPARING = 0.5;

  /** Feedback evens out what the plan leaves within so many slots to each side. */
  private static final int SMOOTH_SLOTS = 2;

  public Request.Peak peak(double targetKw) {
    return new Request.Peak(load.forecast().kw(), Math.max(targetKw, floorKw()));
  }

  /** With its peak charge laid on the measured load. */
  public Request.Cost cost(Request.Cost typed) {
    return new Request.Cost(
        typed.pricesPerMwh(),
        typed.currency(),
        typed.feePerKwh(),
        typed.peakChargePerKw(),
        Math.max(typed.paidPeakKw(), floorKw()),
        SlotValues.generate(
            typed.slots(), t -> load.forecast().kw().get(t) - load.homesKw().get(t)));
  }

  /**
   * Where feedback holds the load in a slot: around the peak that is planned for the rest of the
   * day, unless a higher one is to be paid for anyway. Empty for a request that cares for no peak.
   *
   * @param offsetsKw what is booked
   */
  public Optional<HoldingLine> line(Request request, SlotValues offsetsKw, int slot) {
    double targetKw =
        switch (request.kind()) {
          case PEAK -> ((Request.Peak) request).targetKw();
          case COST ->
              ((Request.Cost) request).peakChargePerKw() > 0
                  ? ((Request.Cost) request).paidPeakKw()
                  : Double.NaN;
          case SELF_CONSUMPTION, FOLLOW, LIMIT -> Double.NaN;
        };
    if (Double.isNaN(targetKw)) {
      return Optional.empty();
    }
    SlotValues plannedKw =
        SlotValues.generate(offsetsKw.size(), t -> load.forecast().kw().get(t) + offsetsKw.get(t));
    double peakKw =
        IntStream.range(slot, plannedKw.size())
            .mapToDouble(
                t ->
                    plannedKw.window(t - SMOOTH_SLOTS, 2 * SMOOTH_SLOTS + 1).stream()
                        .filter(Double::isFinite)
                        .average()
                        .orElseThrow())
            .max()
            .orElseThrow();
    return Optional.of(
        new HoldingLine(
            Math.max(
                targetKw > floorKw() ? targetKw : Double.NEGATIVE_INFINITY,
                Math.max(load.peaks().dayKw(), sunkKw())
                    - (period == BillingPeriod.MONTH ? MONTH_MARGIN * Math.sqrt(poolKw()) : 0)),
            peakKw - BEGINS_UNDER * poolKw(),
            peakKw
                + ENDS_ABOVE * poolKw()
                + SPARING
                    * (load.forecast().kw().window(slot, plannedKw.size() - slot).max()
                        - load.forecast().kw().get(slot))));
  }

  /** The level that the day's plan need not go under. */
  private double floorKw() {
    return sunkKw() - load.marginErrors() * load.forecast().errorKw().get(load.peakSlot());
  }

  /**
   * The peak that other days have set, or are likely to; minus infinity where the day alone counts.
   */
  private double sunkKw() {
    return switch (period) {
      case DAY -> Double.NEGATIVE_INFINITY;
      case MONTH -> Math.max(load.peaks().monthKw(), load.peaks().likelyKw() - MOST_CUT * poolKw());
    };
  }

  private double poolKw() {
    return Math.max(load.homesKw().get(load.peakSlot()), 0);
  }
}
