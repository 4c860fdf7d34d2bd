package io.flexpool.time;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;

/** Parses dates, times and zones, with a refusal that shows the expected form. */
public final class Times {
  private Times() {}

  public static Instant instant(String field, String text) {
    Instant time =
        parse(
            field,
            text,
            "a time with its UTC offset, such as 2026-01-22T06:00:00+01:00",
            t -> OffsetDateTime.parse(t.replace(' ', 'T')).toInstant());
    return Slots.requirePlausible(field, time);
  }

  public static LocalDate date(String field, String text) {
    LocalDate date = parse(field, text, "a date such as 2026-01-22", LocalDate::parse);
    Slots.requirePlausible(field, date.atStartOfDay(ZoneOffset.UTC).toInstant());
    return date;
  }

  public static LocalTime timeOfDay(String field, String text) {
    return parse(field, text, "a time of day such as 18:00", LocalTime::parse);
  }

  public static ZoneId zone(String field, String text) {
    return parse(field, text, "a time zone such as Europe/Zurich", ZoneId::of);
  }

  private static <T> T parse(String field, String text, String form, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (DateTimeException e) {
      throw new BadInputException(
          Fault.INVALID_VALUE, field + " must be " + form + ", not " + Text.quote(text));
    }
  }
}
