package io.flexpool.agent.internal.state;

import io.flexpool.agent.internal.learner.OfferedBaseline;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import org.jspecify.annotations.Nullable;

/**
 * A day that the agent has offered for: the forecast that called for it, and the baseline that it
 * gave.
 */
public record OfferedDay(Forecast forecast, @Nullable OfferedBaseline baseline) {
  public static OfferedDay read(JsonObject json) {
    Forecast forecast = Messages.FORECAST.read(json.object("forecast"));
    return new OfferedDay(
        forecast,
        json.has("baseline")
            ? OfferedBaseline.read(json.object("baseline"), forecast.day())
            : null);
  }

  public JsonBuilder write() {
    JsonBuilder json = new JsonBuilder().put("forecast", Messages.FORECAST.write(forecast));
    return baseline == null ? json : json.put("baseline", baseline.write());
  }
}
