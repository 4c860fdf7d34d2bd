package io.flexpool.flexibility;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;

/** The JSON form of a request, in REST bodies and in the database. */
public final class RequestJson {
  private enum Kind {
    PEAK,
    SELF_CONSUMPTION,
    FOLLOW
  }

  private RequestJson() {}

  public static Request read(JsonObject json) {
    return switch (json.choice("kind", Kind.values())) {
      case PEAK -> new Request.Peak(json.values("load_kw"), json.number("target_kw"));
      case SELF_CONSUMPTION -> new Request.SelfConsumption(json.values("production_kw"));
      case FOLLOW ->
          new Request.Follow(
              json.values("request_kw"),
              json.numberOr("margin_kw", 0),
              json.has("partial") && json.flag("partial"));
    };
  }

  public static JsonBuilder write(Request request) {
    JsonBuilder json = new JsonBuilder();
    if (request instanceof Request.Peak peak) {
      return json.put("kind", Kind.PEAK)
          .put("target_kw", peak.targetKw())
          .put("load_kw", peak.loadKw());
    }
    if (request instanceof Request.SelfConsumption self) {
      return json.put("kind", Kind.SELF_CONSUMPTION).put("production_kw", self.productionKw());
    }
    Request.Follow follow = (Request.Follow) request;
    return json.put("kind", Kind.FOLLOW)
        .put("partial", follow.partial())
        .put("margin_kw", follow.marginKw())
        .put("request_kw", follow.requestKw());
  }
}
