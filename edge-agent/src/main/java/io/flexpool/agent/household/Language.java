package io.flexpool.agent.household;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Text;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;

/** The page's words in one language. They are HTML, and what is put into them is escaped. */
final class Language {
  static final List<String> TAGS = List.of("en", "de", "fr");

  final String tag;
  private final Properties words = new Properties();

  Language(String tag) {
    this.tag = tag;
    try (Reader text =
        new InputStreamReader(
            Objects.requireNonNull(
                Language.class.getResourceAsStream("/household/" + tag + ".properties")),
            UTF_8)) {
      words.load(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The best that an {@code Accept-Language} header allows, or English. */
  static String preferred(String header) {
    try {
      return Objects.requireNonNullElse(
          Locale.lookupTag(Locale.LanguageRange.parse(header), TAGS), "en");
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      return "en";
    }
  }

  Set<String> keys() {
    return words.stringPropertyNames();
  }

  /** With the values in place of {0}, {1} and so on. */
  String say(String key, Object... values) {
    String text = Objects.requireNonNull(words.getProperty(key), key);
    for (int i = 0; i < values.length; i++) {
      text =
          text.replace(
              "{" + i + "}",
              values[i]
                  .toString()
                  .replace("&", "&amp;")
                  .replace("<", "&lt;")
                  .replace("\"", "&quot;"));
    }
    return text;
  }

  String number(double value) {
    return Double.isNaN(value) ? "–" : Text.fixed(value, 1).replace(".", say("format.decimal"));
  }

  String time(Instant time, ZoneId zone) {
    return LocalTime.ofInstant(time, zone).truncatedTo(ChronoUnit.MINUTES).toString();
  }

  String date(LocalDate date) {
    return say(
        "format.date",
        date.getDayOfMonth(),
        say("format.months").split(",", -1)[date.getMonthValue() - 1],
        date.getYear());
  }
}
