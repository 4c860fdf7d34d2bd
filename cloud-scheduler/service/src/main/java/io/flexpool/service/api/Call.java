package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import io.flexpool.service.access.Caller;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Times;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The request at hand: who makes it, and how its parameters and its body are read. */
@RequestScoped
class Call {
  private final RoutingContext request;
  private final Clock clock;

  Call(RoutingContext request, Clock clock) {
    this.request = request;
    this.clock = clock;
  }

  /** JSON goes through the same strict reader as MQTT messages. */
  static JsonObject json(byte @Nullable [] body) {
    return JsonSource.parse(body == null ? new byte[0] : body, Codec.MAX_BYTES);
  }

  static PoolDay day(String pool, String date) {
    return PoolRow.named(pool).day(Times.date("day", date));
  }

  Caller caller() {
    return Caller.of(request);
  }

  String actor() {
    return caller().name();
  }

  Instant now() {
    return clock.instant();
  }

  void audit(@Nullable String pool, String action, String detail) {
    AuditRow.add(now(), actor(), pool, action, detail);
  }

  Optional<String> parameter(String name) {
    return Optional.ofNullable(request.request().getParam(name)).filter(text -> !text.isBlank());
  }

  OptionalDouble number(String name) {
    return parameter(name).stream()
        .mapToDouble(
            text -> {
              Checks.require(
                  text.matches("-?\\d{1,12}(\\.\\d{1,20})?"),
                  name + " must be a number, not " + Text.quote(text));
              return Double.parseDouble(text);
            })
        .findFirst();
  }

  /** Whether the body is a JSON document of ours, as opposed to a user's file. */
  boolean sendsJson() {
    return String.valueOf(request.request().getHeader("Content-Type"))
        .toLowerCase(Locale.ROOT)
        .startsWith(MediaType.APPLICATION_JSON);
  }

  RoutingContext http() {
    return request;
  }
}
