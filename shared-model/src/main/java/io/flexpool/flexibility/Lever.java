package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;

/**
 * An actuator: a device's means to move power one way, and its rules.
 *
 * @param switched whether it is either on or off, as opposed to taking any power
 * @param pushKw how far switching it on moves the aim of the asset's own controller
 * @param share how much of that shows on the meter
 * @param maxSlots the longest run
 * @param restSlots the pause after a run, before the next one
 */
public record Lever(boolean switched, double pushKw, double share, int maxSlots, int restSlots) {
  /** As {@code maxSlots}: longer than any day. */
  public static final int UNLIMITED = 100;

  public static final Lever NONE = new Lever(true, 0, 0, UNLIMITED, 0);

  public Lever {
    Checks.within("push_kw", pushKw, 0, Envelope.MAX_ASSET_KW);
    Checks.within("share", share, 0, 1);
    Checks.within("max_slots", maxSlots, 1, UNLIMITED);
    Checks.within("rest_slots", restSlots, 0, UNLIMITED);
  }

  public boolean works() {
    return share > 0 && pushKw > 0;
  }

  public static Lever read(JsonObject json) {
    return new Lever(
        json.flag("switched"),
        json.number("push_kw"),
        json.number("share"),
        json.integer("max_slots"),
        json.integer("rest_slots"));
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("switched", switched)
        .put("push_kw", pushKw)
        .put("share", share)
        .put("max_slots", maxSlots)
        .put("rest_slots", restSlots);
  }
}
