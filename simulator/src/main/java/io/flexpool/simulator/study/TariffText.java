package io.flexpool.simulator.study;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.time.ClockSpan;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a household's tariff as {@code --tariff} takes it. */
final class TariffText {
  private static final String OPTION = "--tariff";

  private TariffText() {}

  static HomeTariff parse(String text) {
    String[] kindAndRest = text.split(":", 2);
    String rest = kindAndRest.length == 2 ? kindAndRest[1] : "";
    return BadInputException.locating(
        OPTION + " " + Text.quote(text),
        () ->
            switch (kindAndRest[0]) {
              case "flat" -> new HomeTariff.Flat(amount(rest));
              case "day-ahead" -> new HomeTariff.DayAhead(amount(rest));
              case "time-of-use" -> timeOfUse(List.of(rest.split(",", -1)));
              default ->
                  throw new BadInputException(
                      Fault.INVALID_VALUE, "it must begin with flat:, time-of-use: or day-ahead:");
            });
  }

  private static HomeTariff timeOfUse(List<String> parts) {
    return new HomeTariff.TimeOfUse(
        amount(parts.get(0)), parts.stream().skip(1).map(TariffText::period).toList());
  }

  private static HomeTariff.Period period(String text) {
    Matcher parts = Pattern.compile("(weekdays|weekends)?/?([-:\\d]+)?=(.*)").matcher(text.strip());
    Checks.require(
        parts.matches(),
        "a period must be such as 22:00-06:00=0.22, weekends=0.25 or weekdays/17:00-20:00=0.45, not"
            + " "
            + Text.quote(text));
    return new HomeTariff.Period(
        parts.group(1) == null
            ? HomeTariff.Days.ALL
            : HomeTariff.Days.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
        parts.group(2) == null ? null : ClockSpan.parse("the hours", parts.group(2)),
        amount(parts.group(3)));
  }

  private static double amount(String text) {
    Checks.require(
        text.strip().matches("-?\\d+(\\.\\d+)?"),
        "a price must be a number such as 0.30, not " + Text.quote(text));
    return Double.parseDouble(text.strip());
  }
}
