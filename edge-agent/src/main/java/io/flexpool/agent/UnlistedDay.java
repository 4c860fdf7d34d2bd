package io.flexpool.agent;

import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Gateways of earlier releases stored only their latest forecast, which from noon on is tomorrow's.
 */
final class UnlistedDay {
  private UnlistedDay() {}

  /** The call for today that such a gateway will have answered, rebuilt from its state. */
  static Optional<Forecast> today(AgentState state, Instant now) {
    Forecast latest = state.forecast();
    if (latest == null
        || !state.details().offeredDays().isEmpty()
        || !state.offeredUntil().isAfter(now)
        || !latest.day().start().isAfter(now)) {
      return Optional.empty();
    }
    LocalDay today = LocalDay.containing(now, latest.day().zone());
    Weather known = latest.weather().window(today.start(), today.slots());
    int present = Slots.index(today.start(), now);
    // The hours that have passed are learned from the history, whatever stands here.
    UnaryOperator<SlotValues> filled =
        values ->
            SlotValues.generate(
                values.size(),
                t ->
                    Double.isNaN(values.get(t)) && t < present
                        ? values.get(present)
                        : values.get(t));
    Weather weather =
        new Weather(today.start(), filled.apply(known.outdoorC()), filled.apply(known.ghiWPerM2()));
    return weather.servesAsForecast(today)
        ? Optional.of(
            new Forecast(today, latest.issuedAt().minusSeconds(1), today.start(), weather))
        : Optional.empty();
  }
}
