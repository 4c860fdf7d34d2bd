package io.flexpool.agent.internal.state;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A break that the household asked for in days, before the gateway knew the pool's zone.
 *
 * @param certainUntil an opt-out that was in force already
 * @param pressedAt when "Not today" was last pressed
 * @param lastDay the day that was chosen for "Away until"
 */
public record PendingBreak(
    Instant certainUntil, @Nullable Instant pressedAt, @Nullable LocalDate lastDay) {
  /** No day ends later than in this zone, and none is longer than this. */
  private static final ZoneOffset WESTMOST = ZoneOffset.ofHours(-12);

  private static final Duration LONGEST_DAY = Duration.ofHours(25);

  /** Its end in a zone. Without one, the latest that it can be. */
  public Instant until(@Nullable ZoneId zone) {
    List<Instant> ends = new ArrayList<>(List.of(certainUntil));
    if (pressedAt != null) {
      ends.add(
          zone == null ? pressedAt.plus(LONGEST_DAY) : LocalDay.containing(pressedAt, zone).end());
    }
    if (lastDay != null) {
      ends.add(new LocalDay(lastDay, zone == null ? WESTMOST : zone).end());
    }
    return Collections.max(ends);
  }

  public static PendingBreak read(JsonObject json) {
    return new PendingBreak(
        json.instant("certain_until"),
        json.has("pressed_at") ? json.instant("pressed_at") : null,
        json.has("last_day") ? Times.date("last_day", json.text("last_day")) : null);
  }

  public JsonBuilder write() {
    JsonBuilder json = new JsonBuilder().put("certain_until", certainUntil);
    if (pressedAt != null) {
      json.put("pressed_at", pressedAt);
    }
    return lastDay == null ? json : json.put("last_day", lastDay.toString());
  }
}
