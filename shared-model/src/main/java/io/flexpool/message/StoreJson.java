package io.flexpool.message;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Store;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;

/** The wire format of an offer's store, and of what it says about its baseline. */
final class StoreJson {
  private StoreJson() {}

  static Store read(JsonObject json) {
    return new Store(
        Dynamics.read(json),
        new Charge(json.number("stored_kwh"), json.number("recent_kwh")),
        json.integer("first_slot"),
        json.integer("end_slot"),
        json.values("rebound_kw"),
        readSide(json, "down"),
        readSide(json, "up"),
        json.has("heat_per_kwh") ? json.values("heat_per_kwh") : SlotValues.of());
  }

  static JsonBuilder write(Store store) {
    JsonBuilder json =
        store
            .dynamics()
            .write()
            .put("stored_kwh", store.charge().storedKwh())
            .put("recent_kwh", store.charge().recentKwh())
            .put("first_slot", store.firstSlot())
            .put("end_slot", store.endSlot())
            .put("rebound_kw", store.reboundKw())
            .put("down", writeSide(store.down()))
            .put("up", writeSide(store.up()));
    return store.heatPerKwh().size() > 0 ? json.put("heat_per_kwh", store.heatPerKwh()) : json;
  }

  static BaselineDetail readDetail(JsonObject json) {
    return new BaselineDetail(
        json.values("hot_water_kw"), json.values("error_kw"), json.number("kw_per_k"));
  }

  static JsonBuilder writeDetail(BaselineDetail detail) {
    return new JsonBuilder()
        .put("hot_water_kw", detail.hotWaterKw())
        .put("error_kw", detail.errorKw())
        .put("kw_per_k", detail.kwPerK());
  }

  private static Store.Side readSide(JsonObject store, String name) {
    JsonObject json = store.object(name);
    return BadInputException.locating(
        name,
        () ->
            new Store.Side(
                Lever.read(json),
                json.values("power_kw"),
                json.values("felt_kwh"),
                json.values("stored_kwh")));
  }

  private static JsonBuilder writeSide(Store.Side side) {
    return side.lever()
        .write()
        .put("power_kw", side.powerKw())
        .put("felt_kwh", side.feltKwh())
        .put("stored_kwh", side.storedKwh());
  }
}
