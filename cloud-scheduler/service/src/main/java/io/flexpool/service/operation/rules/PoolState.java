package io.flexpool.service.operation.rules;

import io.flexpool.json.JsonSource;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A pool's settings, as far as its plans follow them.
 *
 * @param objective the standing objective as JSON, if it has one
 * @param gatewaysStopped what its gateways were last told of the stop
 */
public record PoolState(
    String id,
    ZoneId zone,
    LocalTime gateTime,
    @Nullable String objective,
    double confidence,
    double controlPercent,
    boolean stopped,
    boolean gatewaysStopped,
    Experience experience) {
  /** What its past days have taught, up to and including {@code reviewedDay}. */
  public record Experience(double reserve, TrackRecord record, @Nullable LocalDate reviewedDay) {}

  public PoolDay day(LocalDate date) {
    return PoolDay.of(id, new LocalDay(date, zone), gateTime);
  }

  public PoolDay today(Instant now) {
    return day(LocalDate.ofInstant(now, zone));
  }

  public Optional<StandingObjective> standingObjective() {
    return Optional.ofNullable(objective)
        .map(json -> StandingObjective.read(JsonSource.parseOwn(json)));
  }
}
