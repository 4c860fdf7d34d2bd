package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Describes a home's store for one day. */
final class StoreDesigner {
  /** A lever that shows less than this on the meter is not offered. */
  private static final double MIN_SHARE = 0.15;

  private final HomeForecast home;
  private final HomeState state;
  private final Response.Device device;
  private final double risk;
  private final int first;
  private final SlotValues baselineKw;

  /** {@code baselineKw} is the one that was promised for the day. */
  StoreDesigner(
      HomeForecast home, HomeState state, double risk, LocalDay day, SlotValues baselineKw) {

    this.home = home;
    this.state = state;
    this.device = home.model.response().device();
    this.risk = risk;
    this.first = home.slotOf(day.start());
    this.baselineKw = baselineKw;
  }

  Store design(List<Activation> booked) {
    int from = Math.max(0, Math.min(state.slot() - first, baselineKw.size()));
    PowerRange range = home.range;
    return new Store(
        device.dynamics(),
        state.chargeAt(first + from, booked),
        from,
        baselineKw.size(),
        powersKw(range::reboundKw),
        side(
            -1,
            device.down(),
            powersKw(
                t ->
                    Math.min(
                        range.floorKw(t, device) + range.baselineKw(t) - baselineKw.get(t - first),
                        0))),
        side(1, device.up(), powersKw(range::ceilingKw)),
        home.heatPerKwh(first, baselineKw.size()));
  }

  private SlotValues powersKw(IntToDoubleFunction offsetKw) {
    return SlotValues.generate(
        baselineKw.size(),
        t ->
            Math.rint(
                    100
                        * (baselineKw.get(t)
                            + (home.isKnown(first + t) ? offsetKw.applyAsDouble(first + t) : 0)))
                / 100);
  }

  private Store.Side side(int direction, Lever lever, SlotValues powerKw) {
    StoreLimits limits = new StoreLimits(state, risk, direction, first, baselineKw.size());
    return new Store.Side(
        lever.share() < MIN_SHARE ? Lever.NONE : lever,
        powerKw,
        limits.feltKwh(),
        limits.storedKwh());
  }
}
