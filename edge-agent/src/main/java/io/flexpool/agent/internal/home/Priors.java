package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.internal.comfort.Margins;
import io.flexpool.agent.internal.control.ReboundLimiter;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Lever;
import io.flexpool.time.Slots;
import java.util.function.UnaryOperator;

/** What is believed of a home before its history is read. */
final class Priors {

  /** Owners have agreed to shifts of up to eleven hours. */
  private static final int MAX_RUN_SLOTS = 11 * Slots.PER_HOUR;

  /** After those, a device that takes a power may have its rebound held back. */
  private static final int HOLD_SLOTS = ReboundLimiter.longestHoldSlots(0, true);

  /** After a block, the heat pump gets an hour to make hot water and catch up. */
  private static final int BLOCK_REST_SLOTS = Slots.PER_HOUR;

  /** A switch is written to memory that wears, and may stop a compressor. */
  private static final int SWITCH_REST_SLOTS = 2;

  /**
   * Without a slope against the cold, the highest power is taken to cover this difference, which
   * errs towards a light house.
   */
  private static final double SIZED_FOR_K = 60;

  /** A tank or a battery is taken to cross its band in this time at full power. */
  private static final double STORE_HOURS = 3;

  /**
   * Houses of one size differ in their gain by this share. A response from the paper's samples is
   * surer.
   */
  private static final double GAIN_ERROR_SHARE = 0.6;

  private static final double PAPERS_GAIN_ERROR_SHARE = 0.4;

  /** Air and water warm before the walls do: by this share more, after this lag. */
  private static final double RECENT_SHARE = 0.5;

  private static final double LAG_HOURS = 0.5;

  /**
   * A usual controller makes up for a deficit within about seven hours, and for cooled water within
   * two.
   */
  private static final double RECOVERY = 0.035;

  private static final double QUICK_RECOVERY = 0.14;

  /**
   * As shares of the highest power: lowering is taken to stop the compressor, and raising to add
   * half.
   */
  private static final double DOWN_PUSH_SHARE = 4;

  private static final double UP_PUSH_SHARE = 0.5;

  /** Least run times keep some of a switch from showing on the meter, and a little of a block. */
  private static final double SWITCH_SHARE = 0.8;

  private static final double BLOCK_SHARE = 0.95;

  /**
   * For finding a stuck sensor, the gain is at least this share of the usual one, and the lag at
   * most this.
   */
  private static final double MIN_GAIN_SHARE = 0.7;

  private static final double MAX_SENSOR_LAG_HOURS = 1;

  /** The time constants of houses lie between these. */
  private static final double SLOWEST_LEAK_HOURS = 150;

  private static final double FASTEST_LEAK_HOURS = 4;

  /** Where nothing more is known, putting more in costs about a tenth. */
  static final double USUAL_EFFICIENCY = 0.9;

  /**
   * A compressor that went from nothing to full power would lose this share, as its water gets
   * hotter.
   */
  private static final double FULL_RANGE_LOSS = 0.2;

  /**
   * One that is either on or off shows this share of its highest power, since it starts and stops
   * within slots.
   */
  private static final double ON_OFF_SHARE = 0.85;

  private Priors() {}

  /**
   * Of heating more. A compressor that runs at full power anyway loses nothing by running longer.
   */
  static double efficiency(Building building, double runningKw, double highestKw) {
    return building.kind() != Building.Kind.HOUSE || Double.isNaN(runningKw)
        ? USUAL_EFFICIENCY
        : 1 - FULL_RANGE_LOSS * Math.max(1 - runningKw / (ON_OFF_SHARE * highestKw), 0);
  }

  /** From the home's size alone. */
  static Response of(Building building, double kwPerK, double highestKw) {
    boolean house = building.kind() == Building.Kind.HOUSE;
    double kPerKwh =
        house
            ? 1 / (Building.USUAL_LEAK_HOURS * Math.max(kwPerK, highestKw / SIZED_FOR_K))
            : building.comfort().widthK() / (STORE_HOURS * building.maxPowerKw());
    return new Response(
        new Response.Room(
            kPerKwh,
            (house ? GAIN_ERROR_SHARE : 1) * kPerKwh,
            house ? RECENT_SHARE * kPerKwh : 0,
            LAG_HOURS,
            Margins.SENSOR_STEP_K),
        new Response.Device(
            new Dynamics(leak(building, kPerKwh, kwPerK), RECOVERY, QUICK_RECOVERY, 1, 0),
            building.canLower() ? lever(building.down(), DOWN_PUSH_SHARE * highestKw) : Lever.NONE,
            building.canRaise() ? lever(building.up(), UP_PUSH_SHARE * highestKw) : Lever.NONE,
            building.down().movesSetpoint() ? 1 : 0),
        0,
        0);
  }

  /**
   * Hot water that was missed lowers the gain a little in each fit. So that this does not add up
   * from day to day, what was learned before is only believed as far as the home's size bears it
   * out.
   */
  static Response besideHotWater(Response usual, UnaryOperator<Response> priorOf) {
    Response earlier = priorOf.apply(usual);
    Response.Room room = earlier.room();
    double kPerKwh = Math.max(room.kPerKwh(), usual.room().kPerKwh());
    return new Response(
        new Response.Room(
            kPerKwh,
            GAIN_ERROR_SHARE * kPerKwh,
            RECENT_SHARE * kPerKwh,
            room.lagHours(),
            room.noiseK()),
        earlier.device(),
        earlier.downSpells(),
        earlier.upSpells());
  }

  /**
   * A stuck sensor teaches that heat does nothing, so a low gain is not believed for finding one.
   */
  static RoomGain gain(HomeModel model, Building building) {
    Response.Room room = model.response().room();
    double usual =
        of(building, model.power().kwPerK(), model.extremes().highestKw()).room().kPerKwh();
    return new RoomGain(
        building.kind() == Building.Kind.HOUSE
            ? Math.max(room.kPerKwh(), MIN_GAIN_SHARE * usual)
            : 0,
        Math.min(room.lagHours(), MAX_SENSOR_LAG_HOURS),
        Math.max(Math.max(model.sensorStepK(), building.sensorStepK()), Margins.SENSOR_STEP_K));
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
    double errorK =
        Ranges.gainOrZero(GAIN_ERROR_SHARE * Math.max(room.kPerKwh(), usual.room().kPerKwh()));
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
    double kPerKwh = Ranges.gain(perSlot * building.comfort().widthK() / Slots.HOURS);
    return new Response(
        new Response.Room(
            kPerKwh, PAPERS_GAIN_ERROR_SHARE * kPerKwh, 0, LAG_HOURS, usual.room().noiseK()),
        usual.device(),
        responses.down().size(),
        responses.up().size());
  }

  /** A room that is 1 K warmer loses what it would with the outdoors 1 K colder. */
  static double leak(Building building, double kPerKwh, double kwPerK) {
    return building.kind() == Building.Kind.HOUSE
        ? Ranges.clamp(kPerKwh * kwPerK, 1 / SLOWEST_LEAK_HOURS, 1 / FASTEST_LEAK_HOURS)
            * Slots.HOURS
        : 0;
  }

  private static Lever lever(Actuator actuator, double pushKw) {
    double anyKw = Envelope.MAX_ASSET_KW;
    return switch (actuator) {
      case POWER -> new Lever(false, anyKw, 1, MAX_RUN_SLOTS + HOLD_SLOTS, 0);
      case SWITCH -> new Lever(true, pushKw, SWITCH_SHARE, MAX_RUN_SLOTS, SWITCH_REST_SLOTS);
      case SETBACK ->
          new Lever(true, pushKw, SWITCH_SHARE, Actuator.MAX_BLOCK_SLOTS, BLOCK_REST_SLOTS);
      case BLOCK -> new Lever(true, anyKw, BLOCK_SHARE, Actuator.MAX_BLOCK_SLOTS, BLOCK_REST_SLOTS);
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
