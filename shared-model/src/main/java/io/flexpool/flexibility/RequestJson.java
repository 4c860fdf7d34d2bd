package io.flexpool.flexibility;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import java.util.Optional;

/** The JSON form of a request, in REST bodies and in the database. */
public final class RequestJson {

  private RequestJson() {}

  public static Request read(JsonObject json) {
    return read(json, false);
  }

  private static Request read(JsonObject json, boolean steersMargin) {
    return switch (json.choice("kind", Request.Kind.values())) {
      case PEAK -> new Request.Peak(json.values("load_kw"), json.number("target_kw"));
      case SELF_CONSUMPTION -> new Request.SelfConsumption(json.values("production_kw"));
      case FOLLOW ->
          new Request.Follow(
              json.values("request_kw"),
              json.numberOr("margin_kw", 0),
              json.has("partial") && json.flag("partial"),
              json.has("steer_margin") ? json.flag("steer_margin") : steersMargin);
      case LIMIT ->
          new Request.Limit(
              json.values("limit_kw"), otherLoadKw(json, json.values("limit_kw").size()));
      case COST -> cost(json);
    };
  }

  /** A request with its {@code priority} and its {@code station}, if it states them. */
  public static Agenda.Item readItem(String id, JsonObject json) {
    return new Agenda.Item(
        id,
        json.has("priority") ? json.integer("priority") : Agenda.USUAL_PRIORITY,
        read(json, steersMarginUnlessTold(id)),
        json.has("station") ? json.text("station") : null);
  }

  /** Before there was a field for it, a request's id said whether its margin is steered. */
  public static boolean steersMarginUnlessTold(String id) {
    return !id.equals(Agenda.MAIN);
  }

  public static JsonBuilder write(Agenda.Item item) {
    JsonBuilder json = new JsonBuilder().put("id", item.id()).put("priority", item.priority());
    Optional.ofNullable(item.station()).ifPresent(station -> json.put("station", station));
    return json.putAll(write(item.request()));
  }

  private static Request cost(JsonObject json) {
    SlotValues prices = json.values("prices_per_mwh");
    return new Request.Cost(
        prices,
        json.text("currency"),
        json.numberOr("fee_per_kwh", 0),
        json.numberOr("peak_charge_per_kw", 0),
        json.numberOr("paid_peak_kw", 0),
        otherLoadKw(json, prices.size()));
  }

  private static SlotValues otherLoadKw(JsonObject json, int slots) {
    return json.has("other_load_kw") ? json.values("other_load_kw") : SlotValues.constant(slots, 0);
  }

  public static JsonBuilder write(Request request) {
    JsonBuilder json = new JsonBuilder().put("kind", request.kind());
    return switch (request.kind()) {
      case PEAK -> write((Request.Peak) request, json);
      case SELF_CONSUMPTION ->
          json.put("production_kw", ((Request.SelfConsumption) request).productionKw());
      case FOLLOW -> write((Request.Follow) request, json);
      case LIMIT -> write((Request.Limit) request, json);
      case COST -> write((Request.Cost) request, json);
    };
  }

  private static JsonBuilder write(Request.Peak peak, JsonBuilder json) {
    return json.put("target_kw", peak.targetKw()).put("load_kw", peak.loadKw());
  }

  private static JsonBuilder write(Request.Follow follow, JsonBuilder json) {
    json.put("partial", follow.partial())
        .put("margin_kw", follow.marginKw())
        .put("request_kw", follow.requestKw());
    return follow.marginKw() > 0 ? json.put("steer_margin", follow.steersMargin()) : json;
  }

  private static JsonBuilder write(Request.Limit limit, JsonBuilder json) {
    json.put("limit_kw", limit.limitKw());
    return limit.otherLoadKw().absoluteKwh() > 0
        ? json.put("other_load_kw", limit.otherLoadKw())
        : json;
  }

  private static JsonBuilder write(Request.Cost cost, JsonBuilder json) {
    return json.put("currency", cost.currency())
        .put("fee_per_kwh", cost.feePerKwh())
        .put("peak_charge_per_kw", cost.peakChargePerKw())
        .put("paid_peak_kw", cost.paidPeakKw())
        .put("prices_per_mwh", cost.pricesPerMwh())
        .put("other_load_kw", cost.otherLoadKw());
  }
}
