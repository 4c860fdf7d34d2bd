package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.body.Body;
import io.quarkus.runtime.annotations.RegisterForReflection;
import org.jspecify.annotations.Nullable;

/**
 * A gateway to enrol. {@code asset} is its id on the broker, and {@code name} is for people. Its
 * {@code station} and its {@code tariff} must exist.
 */
@RegisterForReflection
public record NewGateway(
    String asset, @Nullable String name, @Nullable String station, @Nullable String tariff)
    implements Body {
  static final int MAX_NAME_CHARS = 100;

  public NewGateway {
    Checks.id("asset", asset);
    station = RequestContext.given(station).map(id -> Checks.id("station", id)).orElse(null);
    tariff = RequestContext.given(tariff).map(id -> Checks.id("tariff", id)).orElse(null);
    RequestContext.plain("name", name, MAX_NAME_CHARS);
  }
}
