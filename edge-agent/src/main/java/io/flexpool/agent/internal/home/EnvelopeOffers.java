package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.internal.offering.Recovery;
import io.flexpool.agent.internal.offering.StepResponse;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.offering.Leeway;
import io.flexpool.agent.offering.Trust;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Gaussian;
import io.flexpool.flexibility.Lever;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A home's envelopes and shifts, for planners and requests that do not use its store. */
final class EnvelopeOffers {
  /** The tail of the gain's distribution is averaged at this many points. */
  private static final int QUANTILES = 16;

  /** An envelope has one gain for all its slots. It is exact at the usual duration. */
  private static final int MATCHED_SLOTS = 3 * Slots.PER_HOUR;

  /**
   * The recent energy soon fades, so the quick recovery counts by this share over a whole rebound.
   */
  private static final double QUICK_SHARE = 0.25;

  /** Even a store without a leak is taken to settle in the end. */
  private static final double MIN_RECOVERY = 1e-3;

  private final EnvelopeDesigner designer;
  private final Building building;
  private final HomeForecast home;
  private final HomeState state;
  private final Response response;

  EnvelopeOffers(EnvelopeDesigner designer, HomeForecast home, HomeState state) {
    this.designer = designer;
    this.building = designer.building();
    this.home = home;
    this.state = state;
    this.response = home.model.response();
  }

  /** {@code baselineKw} is the one that was promised, and runs past the day's end. */
  Offer offer(LocalDay day, SlotValues baselineKw, Trust trust, Instant now) {
    int first = home.slotOf(day.start());
    int slots = baselineKw.size();
    Function<IntToDoubleFunction, SlotValues> bySlot =
        value ->
            SlotValues.generate(
                slots, t -> home.isKnown(first + t) ? value.applyAsDouble(first + t) : Double.NaN);
    Response.Device device = response.device();
    double widthK = building.comfort().widthK();
    Leeway leeway =
        new Leeway(
            baselineKw,
            bySlot.apply(t -> roomK(-1, t) / widthK),
            bySlot.apply(t -> roomK(1, t) / widthK),
            bySlot.apply(
                t ->
                    home.isGridLimited(t)
                        ? 0
                        : Math.min(
                            reachKw(device.down(), -home.range.floorKw(t, device)),
                            baselineKw.get(t - first) - building.minPowerKw())),
            bySlot.apply(
                t -> home.isGridLimited(t) ? 0 : reachKw(device.up(), home.range.ceilingKw(t))));
    return designer.offer(stepResponse(), trust, leeway, day, now);
  }

  private static double reachKw(Lever lever, double rangeKw) {
    return lever.share() * Math.min(lever.pushKw(), rangeKw);
  }

  private double roomK(int direction, int t) {
    int ahead = Math.max(t - state.slot(), 0);
    Dynamics dynamics = response.device().dynamics();
    double residualK = state.residualK() * HomeForecast.fading(ahead);
    double shiftK = state.roomK() * Math.pow(1 - dynamics.leak() - dynamics.recovery(), ahead);
    return direction * (home.limitC(direction, t, residualK) - home.ownC[t] - residualK - shiftK)
        - Gaussian.meanOfLargest(designer.terms().risk()) * home.model.roomErrorK();
  }

  /** With a constant gain that has moved the state as far as this room moves in three hours. */
  private StepResponse stepResponse() {

    Dynamics dynamics = response.device().dynamics();
    Deviation step = new Deviation(response);
    IntStream.range(0, MATCHED_SLOTS).forEach(unused -> step.add(-1));
    double perKwh = step.roomK() / step.charge().storedKwh();
    // What is on its way when the offset ends still arrives, unless the rebound overtakes it.
    perKwh = Math.max(perKwh, (perKwh + response.room().kPerKwh()) / 2);
    double a = perKwh * Slots.HOURS / building.comfort().widthK();
    double spread = Math.min(response.room().errorKPerKwh() / response.room().kPerKwh(), 1);
    StepResponse.Gain down =
        new StepResponse.Gain(
            a * tailFactor(spread, 1), a * tailFactor(spread, designer.terms().risk()));
    return new StepResponse(
        down,
        down.times(dynamics.efficiency()),
        home.model.power().kwPerK() * building.comfort().widthK(),
        new Recovery(
            dynamics.leak()
                + dynamics.recovery()
                + QUICK_SHARE * dynamics.quickRecovery()
                + MIN_RECOVERY));
  }

  /** The mean of the largest {@code share} of a log-normal factor whose median is 1. */
  private static double tailFactor(double spread, double share) {
    return IntStream.range(0, QUANTILES)
        .mapToDouble(i -> Math.exp(spread * Gaussian.quantile(1 - share * (i + 0.5) / QUANTILES)))
        .average()
        .orElseThrow();
  }
}
