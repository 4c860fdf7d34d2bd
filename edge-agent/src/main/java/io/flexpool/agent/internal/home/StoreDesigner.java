package io.flexpool.agent.internal.home;

import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Gaussian;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Turns the room that comfort leaves, slot by slot, into the limits of a store. */
final class StoreDesigner {
  /** Of the margin, this much covers the guard's look at the trend. */
  private static final double TREND_K = Margins.OFFER_K / 4;

  /** A home that has lately left its band keeps more margin: 1 K for each percent of the time. */
  private static final double VIOLATION_MARGIN_K = 100;

  private static final double MAX_VIOLATION_MARGIN_K = 2;

  /** Where the room may leave its band by itself, this much of a deviation may be left. */
  private static final double HARMLESS_K = 0.04;

  /** How far past the day a deviation is followed on its way back. */
  private static final int AFTER_SLOTS = 18 * Slots.PER_HOUR;

  /** A lever that shows less than this on the meter is not offered. */
  private static final double MIN_SHARE = 0.15;

  /**
   * Of the room's unforeseen course, this share is planned for. Fresh offers and the guard take the
   * rest.
   */
  private static final double UNFORESEEN_SHARE = 0.2;

  /** A distance is kept with a margin of so many of the room model's errors. */
  private static final double DISTANCE_ERRORS = 0.5;

  /** Of the heating that a due hot-water run will displace, this share is set aside. */
  private static final double HOT_WATER_SHARE = 0.1;

  /** Power comes back before warmth does, so only this share of the recovery is counted on. */
  private static final double RECOVERY_SHARE = 0.7;

  /** What is left of a deviation after steering needs this much less margin. */
  private static final double LATER_K = 0.3;

  /** Near a limit, it may take this share of the room that there is. */
  private static final double HARMLESS_SHARE = 0.8;

  private final HomeForecast home;
  private final HomeState state;
  private final Response.Device device;
  private final double caution;
  private final double kPerKwh;
  private final int first;
  private final SlotValues baselineKw;

  /** {@code baselineKw} is the one that was promised for the day. */
  StoreDesigner(
      HomeForecast home, HomeState state, double risk, LocalDay day, SlotValues baselineKw) {
    Response.Room room = home.model.response().room();
    this.home = home;
    this.state = state;
    this.device = home.model.response().device();
    this.caution = Gaussian.meanOfLargest(risk);
    this.kPerKwh = room.kPerKwh() + caution * room.errorKPerKwh();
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
    double[] roomsK = new double[baselineKw.size() + AFTER_SLOTS + 1];
    Arrays.setAll(roomsK, t -> home.isKnown(first + t) ? roomK(direction, first + t) : Double.NaN);
    double[] storedKwh = storedKwh(direction, roomsK);
    return new Store.Side(
        lever.share() < MIN_SHARE ? Lever.NONE : lever,
        powerKw,
        SlotValues.generate(
            baselineKw.size(), t -> limit(direction, feltKwh(direction, t, roomsK))),
        SlotValues.generate(baselineKw.size(), t -> limit(direction, storedKwh[t])));
  }

  /**
   * How far the room may be moved this way at the start of a slot; negative if it must come back.
   */
  private double roomK(int direction, int t) {
    double fading = HomeForecast.fading(t - state.slot());
    double residualK =
        state.residualK()
            * (direction * state.residualK() > 0
                ? HomeForecast.lingering(t - state.slot())
                : fading);
    double unforeseenK =
        UNFORESEEN_SHARE * caution * home.model.roomErrorK() * Math.sqrt(1 - fading * fading);
    double ownC = home.ownC[t] + residualK;
    // A limit that counts from the room's own course moves with whatever was not foreseen.
    return Math.min(
            direction * (home.distanceLimitC(direction, t, residualK) - ownC)
                - DISTANCE_ERRORS * home.model.roomErrorK(),
            direction * (home.bandLimitC(direction, t) - ownC) - unforeseenK - home.sensorMarginK())
        - Margins.OFFER_K
        - Math.min(
            VIOLATION_MARGIN_K * home.model.violations().share(direction), MAX_VIOLATION_MARGIN_K);
  }

  /** Keeps the room in its band for as long as it lags, and through a hot-water run that is due. */
  private double feltKwh(int direction, int t, double[] roomsK) {
    if (Double.isNaN(roomsK[t] + roomsK[t + 1]) || !home.mayBeSteered(direction, first + t)) {
      return -Store.MAX_KWH;
    }
    double roomK = roomsK[t + 1];
    for (int i = t + 2; i <= t + 1 + home.lagSlots() && i < roomsK.length; i++) {
      roomK = roomsK[i] < roomK ? roomsK[i] : roomK;
    }
    double hotWaterKwh =
        direction < 0
            ? home.hotWaterSlots(first + t) * home.range.heatingKw[first + t] * Slots.HOURS
            : 0;
    // The guard carries the room's trend on by a slot, and heavy homes have margin enough for that.
    double slotKwh = Slots.HOURS * (direction < 0 ? home.range.heatingKw[first + t] : 0);
    double trendKwh = Math.max(slotKwh - TREND_K / kPerKwh, 0);
    return roomK / kPerKwh - HOT_WATER_SHARE * hotWaterKwh - trendKwh;
  }

  /**
   * The most from which the home, left alone, is back far enough by the time that its band narrows
   * or its own course nears a limit.
   */
  private double[] storedKwh(int direction, double[] roomsK) {
    Dynamics dynamics = device.dynamics();

    double recovery =
        RECOVERY_SHARE
            * dynamics.recovery()
            * Dynamics.FADING
            / (Dynamics.FADING + dynamics.quickRecovery());
    double[] limitsKwh = new double[roomsK.length - 1];
    double laterKwh = Store.MAX_KWH;
    for (int t = limitsKwh.length - 1; t >= 0; t--) {
      if (Double.isNaN(roomsK[t] + roomsK[t + 1])) {
        laterKwh = Store.MAX_KWH;
        continue;
      }
      limitsKwh[t] = Math.min(laterKwh, harmlessK(roomsK[t + 1]) / kPerKwh);
      double mostKwh =
          Math.abs(
              dynamics.kwh(
                  direction < 0
                      ? home.range.reboundKw(first + t)
                      : home.range.floorKw(first + t, device)));
      laterKwh =
          Math.min(
              limitsKwh[t] / (1 - dynamics.leak() - recovery),
              (limitsKwh[t] + mostKwh) / (1 - dynamics.leak()));
    }
    return limitsKwh;
  }

  private double harmlessK(double roomK) {
    double laterK = roomK + LATER_K;
    return Math.max(laterK, HARMLESS_K + HARMLESS_SHARE * laterK);
  }

  /** In hundredths, rounded to the safe side. */
  private static double limit(int direction, double kwh) {
    return direction
        * Math.max(-Store.MAX_KWH, Math.min(Math.floor(100 * kwh) / 100, Store.MAX_KWH));
  }
}
