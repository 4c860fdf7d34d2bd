package io.flexpool.service.operation.rules;

import io.flexpool.series.Weather;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Something without which a day cannot be planned as it should be. */
public enum Missing {
  WEATHER("it has no weather, without which the buildings make no offers"),
  IRRADIANCE("its weather has no irradiance, from which the production is estimated"),
  PRICES("it has no prices"),
  OFFERS("no building has offered"),
  GATEWAYS("none of the buildings that have offered can be counted on"),
  REQUEST("there is no request, and the pool has no standing objective");

  private final String reason;

  Missing(String reason) {
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }

  public static List<Missing> of(PoolState pool, DayState day) {
    Optional<StandingObjective.Feed> needed =
        pool.standingObjective()
            .filter(unused -> !new StandingRequest(pool, day).isReplaced())
            .flatMap(StandingObjective::feed);
    return Stream.of(values())
        .filter(
            each ->
                switch (each) {
                  case WEATHER -> day.weather().isEmpty() && day.offers().all() == 0;
                  case IRRADIANCE ->
                      needed.equals(Optional.of(StandingObjective.Feed.WEATHER))
                          && day.weather().filter(Weather::hasIrradiance).isEmpty();
                  case PRICES ->
                      needed.equals(Optional.of(StandingObjective.Feed.PRICES))
                          && day.prices().isEmpty();
                  case OFFERS -> day.offers().all() == 0;
                  case GATEWAYS -> day.offers().all() > 0 && day.offers().usable() == 0;
                  case REQUEST -> pool.objective() == null && !day.hasWork();
                })
        .toList();
  }
}
