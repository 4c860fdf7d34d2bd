package io.flexpool.protocols.openadr;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.time.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A start and a duration, each of which may be left to a default. A null start also stands for
 * "now".
 */
record IntervalPeriod(
    @Nullable Instant start, @Nullable String duration, @Nullable String randomizeStart) {
  static final IntervalPeriod NONE = new IntervalPeriod(null, null, null);

  /** Whatever reaches further is for ever. */
  static final Instant FOR_EVER = Instant.parse("2199-01-01T00:00:00Z");

  private static final Pattern DURATION =
      Pattern.compile(
          "-?P(?=\\d|T\\d)(?:(\\d{1,6})Y)?(?:(\\d{1,6})M)?(?:(\\d{1,9})([DW]))?(?:T(?:(\\d{1,9})H)?(?:(\\d{1,9})M)?(?:(\\d{1,12})(?:\\.\\d+)?S)?)?");

  static IntervalPeriod of(JsonObject owner) {
    if (!owner.has("intervalPeriod")) {
      return NONE;
    }
    JsonObject json = owner.object("intervalPeriod");
    String start = json.has("start") ? json.text("start") : "0001-01-01";
    return new IntervalPeriod(
        start.matches("(0001-01-01|0000-00-00).*")
            ? null
            : Times.instant("start", start.replace(' ', 'T')),
        json.has("duration") ? json.text("duration") : null,
        json.has("randomizeStart") ? json.text("randomizeStart") : null);
  }

  /** A negative duration is none. */
  static Instant plus(Instant time, String duration) {
    Matcher parts = DURATION.matcher(duration);
    Checks.require(parts.matches(), "a duration must be like PT15M, not " + Text.quote(duration));
    IntToLongFunction part =
        group ->
            parts.group(group) == null || duration.startsWith("-")
                ? 0
                : Long.parseLong(parts.group(group));
    Instant end =
        time.atOffset(ZoneOffset.UTC)
            .plusYears(part.applyAsLong(1))
            .plusMonths(part.applyAsLong(2))
            .plusDays(part.applyAsLong(3) * ("W".equals(parts.group(4)) ? 7 : 1))
            .plusHours(part.applyAsLong(5))
            .plusMinutes(part.applyAsLong(6))
            .plusSeconds(part.applyAsLong(7))
            .toInstant();
    return end.isAfter(FOR_EVER) ? FOR_EVER : end;
  }

  /** The shift of the start for a draw from -1 to 1. */
  Optional<Duration> shift(double draw) {
    return Optional.ofNullable(randomizeStart)
        .map(
            range ->
                Math.min(
                    plus(Instant.EPOCH, range.replaceFirst("^-", "")).getEpochSecond(), 86_400))
        .map(seconds -> Duration.ofSeconds(Math.round(draw * seconds)));
  }
}
