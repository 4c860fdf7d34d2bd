package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.time.Slots;
import java.util.stream.IntStream;

/** How far steering has taken a home from where it would be by itself. */
final class Deviation {
  /** The energy that was moved is forgotten by this share in each slot: within about 12 hours. */
  private static final double FORGETTING = 0.02;

  /** The run that the store is matched to: a full block, which is the commonest. */
  private static final int RUN_SLOTS = Actuator.MAX_BLOCK_SLOTS;

  private final Response.Room room;
  private final Dynamics dynamics;
  private final double lagFollowing;
  private Charge charge = Charge.NONE;

  /** The charge as far as it has reached the room. */
  private Charge arrived = Charge.NONE;

  private double movedKwh;

  Deviation(Response response) {
    this(response.room(), response.device().dynamics());
  }

  Deviation(Response.Room room, Dynamics dynamics) {
    this.room = room;
    this.dynamics = dynamics;
    this.lagFollowing = WeatherFeatures.following(room.lagHours());
  }

  Deviation copy() {
    Deviation copy = new Deviation(room, dynamics);
    copy.charge = charge;
    copy.arrived = arrived;
    copy.movedKwh = movedKwh;
    return copy;
  }

  /** A copy whose room is warmer by this much, through stored energy. */
  Deviation warmerBy(double kelvin) {
    double kwh = kelvin / room.kPerKwh();
    Deviation copy = copy();
    copy.charge = new Charge(charge.storedKwh() + kwh, charge.recentKwh());
    copy.arrived = new Charge(arrived.storedKwh() + kwh, arrived.recentKwh());
    return copy;
  }

  /** What the energy that was lately moved, either way, would do to the room. */
  double movedK() {
    return movedKwh * room.kPerKwh();
  }

  /** Moves on by one slot with this offset from the baseline. */
  void add(double offsetKw) {
    movedKwh = (1 - FORGETTING) * movedKwh + Math.abs(offsetKw) * Slots.HOURS;
    Charge before = charge;
    charge = dynamics.next(charge, offsetKw);
    arrived =
        new Charge(
            lagged(
                arrived.storedKwh(),
                before.storedKwh(),
                charge.storedKwh(),
                lagFollowing,
                room.lagHours()),
            lagged(
                arrived.recentKwh(),
                before.recentKwh(),
                charge.recentKwh(),
                lagFollowing,
                room.lagHours()));
  }

  /** A first-order lag's output after a slot in which its input ran from one value to another. */
  static double lagged(double output, double from, double to, double following, double lagHours) {
    return output
        + following * (from - output)
        + (to - from) * (1 - following * lagHours / Slots.HOURS);
  }

  Charge charge() {
    return charge;
  }

  double roomK() {

    return room.kPerKwh() * arrived.storedKwh() + room.recentKPerKwh() * arrived.recentKwh();
  }

  /**
   * The weight of the recent energy with which a store without a lag feels a two-hour run as much
   * as this room does at its worst.
   */
  static double recentWeight(Response response) {
    Deviation run = new Deviation(response);
    IntStream.range(0, RUN_SLOTS).forEach(unused -> run.add(-1));
    Charge atEnd = run.charge;
    double worstK = run.roomK();
    for (int slot = 0; slot < RUN_SLOTS; slot++) {
      run.add(response.device().dynamics().offsetKw(run.charge, 0, -1, 1));
      worstK = Math.min(worstK, run.roomK());
    }
    return Ranges.recentWeight(
        (worstK / response.room().kPerKwh() - atEnd.storedKwh()) / atEnd.recentKwh());
  }
}
