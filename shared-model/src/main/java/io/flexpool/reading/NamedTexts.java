package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;

/** The fields of the part of a document that is being read, by their names. */
final class NamedTexts {
  private final Map<String, String> texts = new HashMap<>();

  void put(String name, String text) {
    texts.put(name, text);
  }

  void clear() {
    texts.clear();
  }

  String or(String name, String absent) {
    return texts.getOrDefault(name, absent);
  }

  /** It is forgotten, so that the next part must give its own. */
  String take(String name) {
    String text = texts.remove(name);
    if (text == null) {
      throw new BadInputException(Fault.MALFORMED, name + " is missing");
    }
    return text;
  }

  double takeNumber(String name) {
    String text = take(name);
    Checks.require(
        text.matches("[-+]?\\d{1,12}(\\.\\d{1,20})?"),
        name + " must be a number, not " + Text.quote(text));
    return Double.parseDouble(text);
  }

  Instant takeTime(String name) {
    String text = take(name);
    try {
      OffsetDateTime time = OffsetDateTime.parse(text);
      Checks.within("the year", time.getYear(), 1971, 2150);
      return time.toInstant();
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          Fault.MALFORMED,
          name + " must be a time such as 2026-01-21T23:00Z, not " + Text.quote(text));
    }
  }
}
