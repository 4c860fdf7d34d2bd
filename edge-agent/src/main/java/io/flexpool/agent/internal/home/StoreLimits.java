package io.flexpool.agent.internal.home;

import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Gaussian;
import io.flexpool.flexibility.Store;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.Arrays;

/**
 * Turns the room that comfort leaves in one direction, slot by slot, into limits of stored energy.
 */
final class StoreLimits {
  /** Of the margin, this much covers the guard's look at the trend. */
  private static final double TREND_K = Margins.OFFER_K / 4;

  /** A home that has lately left its band keeps more margin: 1 K for each percent of the time. */
  private static final double VIOLATION_MARGIN_K = 100;

  private static final double MAX_VIOLATION_MARGIN_K = 2;

  /** Where the room may leave its band by itself, this much of a deviation may be left. */
  private static final double HARMLESS_K = 0.04;

  /** How far past the day a deviation is followed on its way back. */
  private static final int AFTER_SLOTS = 18 * Slots.PER_HOUR;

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
  private final int direction;
  private final int first;
  private final int slots;
  private final double caution;
  private final double kPerKwh;
  private final double[] roomsK;

  /** For so many slots from the home's slot {@code first} on. */
  StoreLimits(HomeState state, double risk, int direction, int first, int slots) {
    this.home = state.home;
    this.state = state;
    this.direction = direction;
    this.first = first;
    this.slots = slots;
    Response.Room room = home.model.response().room();
    this.caution = Gaussian.meanOfLargest(risk);
    this.kPerKwh = room.kPerKwh() + caution * room.errorKPerKwh();
    this.roomsK = new double[slots + AFTER_SLOTS + 1];
    Arrays.setAll(roomsK, t -> home.isKnown(first + t) ? roomK(first + t) : Double.NaN);
  }

  /** On the energy that the room feels, at the end of each slot. */
  SlotValues feltKwh() {
    return SlotValues.generate(slots, t -> limit(feltKwh(t)));
  }

  /** On all of the stored energy, at the end of each slot. */
  SlotValues storedKwh() {
    double[] kwh = mostStoredKwh();
    return SlotValues.generate(slots, t -> limit(kwh[t]));
  }

  /**
   * How far the room may be moved this way at the start of a slot; negative if it must come back.
   */
  private double roomK(int t) {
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
  private double feltKwh(int t) {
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
  private double[] mostStoredKwh() {
    Response.Device device = home.model.response().device();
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
  private double limit(double kwh) {
    return direction
        * Math.max(-Store.MAX_KWH, Math.min(Math.floor(100 * kwh) / 100, Store.MAX_KWH));
  }
}
