package io.flexpool.agent.learning;

import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;

/**
 * How a home answers steering. It outlasts the history, so that a summer does not erase it.
 *
 * @param downSpells how often it has been seen to consume less, counted up to a few
 * @param upSpells the same, upwards
 */
public record Response(Room room, Device device, int downSpells, int upSpells) {
  /**
   * The room follows the home's charge through a lag.
   *
   * @param kPerKwh of the stored energy
   * @param errorKPerKwh its standard error
   * @param recentKPerKwh of the recent energy, on top
   * @param noiseK how far an hour's change of the reading is from the model's
   */
  public record Room(
      double kPerKwh, double errorKPerKwh, double recentKPerKwh, double lagHours, double noiseK) {
    public Room {
      Checks.within("k_per_kwh", kPerKwh, 1e-6, 1e4);
      Checks.within("error_k_per_kwh", errorKPerKwh, 0, 1e4);
      Checks.within("recent_k_per_kwh", recentKPerKwh, 0, 1e4);
      Checks.within("lag_hours", lagHours, 0.01, 24);

      Checks.within("noise_k", noiseK, 0, 1e3);
    }
  }

  /**
   * What the heat pump does when it is steered, and afterwards.
   *
   * @param hotWaterShare how much of the hot water it still makes while it is held down
   */
  public record Device(Dynamics dynamics, Lever down, Lever up, double hotWaterShare) {
    public Device {
      Checks.within("hot_water_share", hotWaterShare, 0, 1);
    }

    public Device with(Dynamics other) {
      return new Device(other, down, up, hotWaterShare);
    }
  }

  public static Response read(JsonObject json) {
    return new Response(
        new Room(
            json.number("k_per_kwh"),
            json.number("error_k_per_kwh"),
            json.number("recent_k_per_kwh"),
            json.number("lag_hours"),
            json.number("noise_k")),
        new Device(
            Dynamics.read(json),
            Lever.read(json.object("down")),
            Lever.read(json.object("up")),
            json.number("hot_water_share")),
        json.integer("down_spells"),
        json.integer("up_spells"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("k_per_kwh", room.kPerKwh)
        .put("error_k_per_kwh", room.errorKPerKwh)
        .put("recent_k_per_kwh", room.recentKPerKwh)
        .put("lag_hours", room.lagHours)
        .put("noise_k", room.noiseK)
        .putAll(device.dynamics.write())
        .put("down", device.down.write())
        .put("up", device.up.write())
        .put("hot_water_share", device.hotWaterShare)
        .put("down_spells", downSpells)
        .put("up_spells", upSpells);
  }
}
