package io.flexpool.agent.internal.home;

import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;

/** Follows a home from slot to slot, and looks ahead to where its room goes if it is released. */
final class HomeState {
  /** A reading moves the residual by this share, so that one step of the sensor does not decide. */
  private static final double RESIDUAL_FOLLOWING = 0.5;

  /** The store is off by this share of the energy that has passed through it. */
  private static final double STORE_ERROR = 0.1;

  /** After a longer gap, nothing is left of any deviation. */
  private static final int MAX_GAP_SLOTS = 2 * WeatherFeatures.SLOTS_PER_DAY;

  final HomeForecast home;

  private final Response.Device device;
  private final Deviation deviation;

  /** The same from the heating power as measured, steered or not: it holds the heat on its way. */
  private final Deviation measured;

  private double residualK;
  private int slot;

  /** {@code recent} are the last slots of the history that the home's model was fitted to. */
  HomeState(HomeForecast home, List<SlotRecord> recent, Instant now) {
    this.home = home;
    this.device = home.model.response().device();
    this.deviation = home.model.deviation().copy();
    this.measured = new Deviation(home.model.response());
    recent.forEach(record -> measured.add(heatingOffsetKw(record)));
    SlotRecord last = recent.get(recent.size() - 1);
    slot = home.slotOf(last.start()) + 1;
    observeRoom(last, 1);
    advanceTo(home.slotOf(now));
  }

  void add(SlotRecord record) {
    int t = home.slotOf(record.start());
    if (t < slot) {
      return;
    }
    advanceTo(t);
    observeRoom(record, RESIDUAL_FOLLOWING);
    double shownKw = home.isKnown(t) ? record.meterKw() - home.range.baselineKw(t) : Double.NaN;
    deviation.add(
        !record.steered()
            ? freeKw(t, deviation)
            : Double.isNaN(shownKw) ? record.offsetKw() : withoutRun(record, shownKw));
    measured.add(heatingOffsetKw(record));
    slot++;
  }

  /** Whether it has been followed up to this time, and the weather is known. */
  boolean isAt(Instant now) {
    return home.slotOf(now) == slot && home.isKnown(slot);
  }

  /** The next slot to end. */
  int slot() {
    return slot;
  }

  /** How far the room is from its course for reasons other than steering. */
  double residualK() {
    return residualK - blamedK();
  }

  double roomK() {
    return deviation.roomK() + blamedK();
  }

  /** The charge at the start of a later slot, after the activations that are booked. */
  Charge chargeAt(int later, List<Activation> booked) {
    Deviation ahead = deviation.warmerBy(blamedK());
    for (int t = slot;
        t < Math.min(later, slot + Forecast.MAX_SLOTS + WeatherFeatures.SLOTS_PER_DAY);
        t++) {
      ahead.add(plannedKw(t, ahead.charge(), booked));
    }
    return ahead.charge();
  }

  /** The offset of a slot as a planner reckons it. */
  double plannedKw(int t, Charge charge, List<Activation> booked) {
    Instant time = Slots.plus(home.features.start, t);
    for (Activation activation : booked) {
      if (activation.covers(time) && activation.directionAt(time) != 0) {
        return activation.offsetKwAt(time);
      }
    }
    return home.isKnown(t) ? home.range.freeKw(t, charge, device) : 0;
  }

  /**
   * The reading at which steering in this direction must end, for the room to stay in its band for
   * as long as it lags. Downwards, the heating first stays off for a hot-water run that is due.
   */
  double guardLimitC(int direction) {
    double offSlots = direction < 0 ? home.hotWaterSlots(slot) : 0;
    Deviation ahead = measured.copy();
    double limitC = home.limitC(direction, slot, residualK);
    for (int i = 0; i <= home.lagSlots() + offSlots && home.isKnown(slot + i + 1); i++) {
      int t = slot + i;
      double off = Math.max(0, Math.min(offSlots - i, 1));
      ahead.add((1 - off) * freeKw(t, deviation) - off * home.range.heatingKw[t]);
      double changeK = home.ownC[t + 1] - home.ownC[slot] + ahead.roomK() - measured.roomK();
      double laterC = home.limitC(direction, t + 1, residualK) - changeK;
      limitC = direction < 0 ? Math.max(limitC, laterC) : Math.min(limitC, laterC);
    }
    return limitC;
  }

  /**
   * The part of the residual that is an error of the store, which the controller will make up for.
   * The more was moved, against the room's usual error, the larger it is.
   */
  private double blamedK() {
    double steering = Math.pow(STORE_ERROR * deviation.movedK(), 2);
    return residualK * steering / (steering + Math.pow(home.model.roomErrorK(), 2) + 1e-9);
  }

  private void advanceTo(int t) {
    for (int missed = Math.max(slot, t - MAX_GAP_SLOTS); missed < t; missed++) {
      deviation.add(freeKw(missed, deviation));
      measured.add(0);
    }
    residualK *= HomeForecast.fading(t - slot);
    slot = Math.max(slot, t);
  }

  private void observeRoom(SlotRecord record, double following) {
    int t = home.slotOf(record.start());
    if (home.isKnown(t) && !Double.isNaN(record.indoorC())) {
      residualK += following * (record.indoorC() - home.ownC[t] - deviation.roomK() - residualK);
    }
  }

  private double freeKw(int t, Deviation from) {
    return home.isKnown(t) ? home.range.freeKw(t, from.charge(), device) : 0;
  }

  private double heatingOffsetKw(SlotRecord record) {
    int t = home.slotOf(record.start());
    return home.isKnown(t) && !Double.isNaN(record.powerKw())
        ? withoutRun(record, record.powerKw() - home.range.heatingKw[t])
        : 0;
  }

  /** Where hot water comes unannounced, more power than was asked for is not counted on as heat. */
  private double withoutRun(SlotRecord record, double offsetKw) {
    return home.model.infersHotWater() && Double.isNaN(record.hotWaterKw())
        ? Math.min(offsetKw, Math.max(record.offsetKw(), 0))
        : offsetKw;
  }
}
