package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.internal.control.ReboundLimiter;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Lever;
import io.flexpool.time.Slots;

/** What is believed of a home before its history is read. */
final class Priors {

  /** Owners have agreed to shifts of up to eleven hours. */
  private static final int MAX_RUN_SLOTS = 11 * Slots.PER_HOUR;

  /** After those, a device that takes a power may have its rebound held back. */
  private static final int HOLD_SLOTS = ReboundLimiter.longestHoldSlots(0, true);

  private static final int BLOCK_REST_SLOTS = Slots.PER_HOUR;

  /** A switch is written to memory that wears, and may stop a compressor. */
  private static final int SWITCH_REST_SLOTS = 2;

  private Priors() {}

  /** From the home's size alone. */
  static Response of(Building building, double kwPerK, double highestKw) {
    boolean house = building.kind() == Building.Kind.HOUSE;
    double kPerKwh =
        house
            ? 1 / (Building.USUAL_LEAK_HOURS * Math.max(kwPerK, highestKw / 60))
            : building.comfort().widthK() / (3 * building.maxPowerKw());
    return new Response(
        new Response.Room(kPerKwh, (house ? 0.6 : 1) * kPerKwh, house ? kPerKwh / 2 : 0, 0.5, 0.1),
        new Response.Device(
            new Dynamics(leak(building, kPerKwh, kwPerK), 0.035, 0.14, 1, 0),
            building.canLower() ? lever(building.down(), 4 * highestKw) : Lever.NONE,
            building.canRaise() ? lever(building.up(), 0.5 * highestKw) : Lever.NONE,
            building.down() == Actuator.SWITCH ? 1 : 0),
        0,
        0);
  }

  /**
   * A stuck sensor teaches that heat does nothing, so a low gain is not believed for finding one.
   */
  static RoomGain gain(HomeModel model, Building building) {
    Response.Room room = model.response().room();
    double usual =
        of(building, model.power().kwPerK(), model.extremes().highestKw()).room().kPerKwh();
    return new RoomGain(
        building.kind() == Building.Kind.HOUSE ? Math.max(room.kPerKwh(), 0.7 * usual) : 0,
        Math.min(room.lagHours(), 1),
        Math.max(Math.max(model.sensorStepK(), building.sensorStepK()), 0.1));
  }

  /** What was learned before, loosely enough for a history to overrule it. */
  static Response after(StoredModel stored, Response usual, Building building) {
    Response response = stored.response();
    StorageModel paper = stored.paper();
    return response != null
        ? after(response, usual)
        : paper != null ? after(paper, usual, building) : usual;
  }

  private static Response after(Response earlier, Response usual) {
    Response.Room room = earlier.room();
    Response.Device device = earlier.device();
    // A low estimate must not bring a narrow error with it, or it would confirm itself day after
    // day.
    double errorK = Math.min(0.6 * Math.max(room.kPerKwh(), usual.room().kPerKwh()), 1e4);
    return new Response(
        new Response.Room(
            room.kPerKwh(), errorK, room.recentKPerKwh(), room.lagHours(), room.noiseK()),
        new Response.Device(
            device.dynamics(),
            likeBefore(usual.device().down(), device.down()),
            likeBefore(usual.device().up(), device.up()),
            device.hotWaterShare()),
        earlier.downSpells(),
        earlier.upSpells());
  }

  /** What the paper's model, which earlier agents stored, says of the same home. */
  private static Response after(StorageModel earlier, Response usual, Building building) {
    Responses responses = earlier.responses();
    double perSlot = Math.min(responses.downAt(1), responses.upAt(1));
    if (Double.isInfinite(perSlot)) {
      return usual;
    }
    double kPerKwh =
        Math.max(1e-6, Math.min(perSlot * building.comfort().widthK() / Slots.HOURS, 1e4));
    return new Response(
        new Response.Room(kPerKwh, 0.4 * kPerKwh, 0, 0.5, usual.room().noiseK()),
        usual.device(),
        responses.down().size(),
        responses.up().size());
  }

  /** A room that is 1 K warmer loses what it would with the outdoors 1 K colder. */
  static double leak(Building building, double kPerKwh, double kwPerK) {
    return building.kind() == Building.Kind.HOUSE
        ? Math.max(1.0 / 150, Math.min(kPerKwh * kwPerK, 1.0 / 4)) * Slots.HOURS
        : 0;
  }

  private static Lever lever(Actuator actuator, double pushKw) {
    double anyKw = Envelope.MAX_ASSET_KW;
    return switch (actuator) {
      case POWER -> new Lever(false, anyKw, 1, MAX_RUN_SLOTS + HOLD_SLOTS, 0);
      case SWITCH -> new Lever(true, pushKw, 0.8, MAX_RUN_SLOTS, SWITCH_REST_SLOTS);
      case BLOCK -> new Lever(true, anyKw, 0.95, Actuator.MAX_BLOCK_SLOTS, BLOCK_REST_SLOTS);
    };
  }

  /**
   * A lever of another kind than before starts afresh. Of the same kind, it is given some benefit
   * of the doubt, or one that once failed would never be tried again.
   */
  private static Lever likeBefore(Lever usual, Lever before) {
    boolean same =
        usual.works()
            && before.pushKw() > 0
            && usual.switched() == before.switched()
            && usual.maxSlots() == before.maxSlots();
    return same
        ? new Lever(
            usual.switched(),
            before.pushKw(),
            (before.share() + usual.share()) / 2,
            usual.maxSlots(),
            usual.restSlots())
        : usual;
  }
}
