package io.flexpool.reading;

import static io.flexpool.reading.Exports.START;
import static io.flexpool.reading.Exports.cells;
import static io.flexpool.reading.Exports.hours;
import static io.flexpool.reading.Exports.options;
import static io.flexpool.reading.Exports.read;
import static io.flexpool.reading.Exports.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.flexpool.input.BadInputException;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whoever answers a refusal truthfully, with the option that it offers, gets the file's true
 * values.
 */
class AdviceTest {
  private static final Pattern OFFER = Pattern.compile("--(column|unit|stamps|dates|decimal|zone)");
  private static final Pattern LITERAL = Pattern.compile("\"((?:[^\"\\\\\\n]|\\\\.)*)\"");

  /**
   * {@code given} is what the user tried first, and {@code answer} what they give after the
   * refusal.
   */
  record Case(
      String advice,
      String text,
      Function<DataFile, Series> wanted,
      List<String> given,
      List<String> answer,
      Series truth) {
    String refusal() {
      return catchThrowableOfType(
              BadInputException.class, () -> wanted.apply(read(text, given.toArray(String[]::new))))
          .getMessage();
    }

    Case after(String... options) {
      return new Case(advice, text, wanted, List.of(options), answer, truth);
    }
  }

  static Stream<Case> cases() {
    String two = rows("North kW;South kW", "1;10", "2;20");
    String rising = rows("Wh", "100", "200", "400");
    String late = "time;kW\n22.01.2026 00:15;1\n22.01.2026 00:30;2\n";
    String local = "time;kW\n21.01.2026 23:00;1\n21.01.2026 23:15;2\n";
    String spring = "\n29.03.2026 02:00;1\n29.03.2026 03:00;2\n29.03.2026 04:00;3\n";
    String areas =
        """
        Date,Hours,SYS,SE3
        22-01-2026,00 - 01,1,10
        22-01-2026,01 - 02,2,20
        22-01-2026,02 - 03,3,30
        """;
    String days = "Day" + cells(24, "%02d:00"::formatted) + "\n22.01.2026" + cells(24, i -> i % 2);
    String temperatures = rows("a °C;b °C", "1;10", "1;10");
    Function<DataFile, Series> outdoors = file -> file.get(Quantity.OUTDOOR).held();
    return Stream.of(
        of("choose the column for kw", two, DataFile::powerKw, slots(10, 20), "--column South"),
        of(
            "or several to be summed",
            two,
            DataFile::powerKw,
            slots(11, 22),
            "--column South",
            "--column North"),
        of("matches none of", two, DataFile::powerKw, slots(1, 2), "--column North")
            .after("--column East"),
        of(
                "once for each column",
                two,
                DataFile::powerKw,
                slots(11, 22),
                "--column North",
                "--column South")
            .after("--column th"),
        of(
            "choose one with",
            areas,
            AdviceTest::any,
            hours(START, 10, 20, 30),
            "--column SE3",
            "--unit EUR/MWh"),
        of(
                "names no unit",
                areas,
                AdviceTest::prices,
                hours(START, 10, 20, 30),
                "--unit EUR/MWh",
                "--column SE3")
            .after("--column SE3"),
        of(
                "only powers are summed",
                rows("A EUR/MWh;B EUR/MWh", "1;2"),
                AdviceTest::prices,
                slots(2),
                "--column B EUR")
            .after("--column A EUR", "--column B EUR"),
        of(
                "cannot be both",
                temperatures,
                file -> {
                  var unused = file.get(new Quantity("indoor_c", 0, 40));
                  return outdoors.apply(file);
                },
                slots(1, 1),
                "--column outdoor_c=a °C",
                "--column indoor_c=b °C")
            .after("--column outdoor_c=b °C", "--column indoor_c=b °C"),
        of(
            "names no unit",
            days,
            DataFile::powerKw,
            hours(START, IntStream.range(0, 24).mapToDouble(i -> i % 2).toArray()),
            "--unit kWh-interval"),
        of(
            "names no unit",
            rows("value", "100", "101", "103"),
            DataFile::powerKw,
            slots(4, 8),
            "--unit kWh-total"),
        of(
            "a meter's readings or energy",
            rising,
            DataFile::powerKw,
            slots(0.4, 0.8),
            "--unit Wh-total"),
        of(
            "a meter's readings or energy",
            rising,
            DataFile::powerKw,
            slots(0.4, 0.8, 1.6),
            "--unit Wh-interval"),
        of("--unit must be", rows("value", "1"), DataFile::powerKw, slots(1), "--unit kW")
            .after("--unit horses"),
        of(
            "milliwatts",
            rows("Load (mW)", "1", "2"),
            DataFile::powerKw,
            slots(1000, 2000),
            "--unit MW"),
        of(
            "check the value",
            rows("outdoor_c", "273.15", "273.15"),
            outdoors,
            slots(0, 0),
            "--unit K"),
        of(
            "whose crowns",
            rows("Pris øre/kWh", "8"),
            AdviceTest::prices,
            slots(80),
            "--unit NOK-øre/kWh"),
        of(
            "whose crowns",
            rows("Pris kr/kWh", "8"),
            AdviceTest::prices,
            slots(8000),
            "--unit DKK/kWh"),
        of("one step after midnight", late, DataFile::powerKw, slots(1, 2), "--stamps end"),
        of(
            "one step after midnight",
            late,
            DataFile::powerKw,
            new Series(START.plusSeconds(900), SlotValues.of(1, 2)),
            "--stamps start"),
        of(
            "the day or the month",
            "time,kW\n01/02/2026 00:00,1\n",
            DataFile::powerKw,
            new Series(Instant.parse("2026-01-31T23:00:00Z"), SlotValues.of(1)),
            "--dates dmy"),
        of(
            "the day or the month",
            "time,kW\n01/02/2026 00:00,1\n",
            DataFile::powerKw,
            new Series(Instant.parse("2026-01-01T23:00:00Z"), SlotValues.of(1)),
            "--dates mdy"),
        of(
            "a thousands mark",
            rows("kW", "1.234"),
            DataFile::powerKw,
            slots(1.234),
            "--decimal point"),
        of(
            "a thousands mark",
            rows("kW", "1.234"),
            DataFile::powerKw,
            slots(1234),
            "--decimal comma"),
        of("has no UTC offset", local, DataFile::powerKw, slots(1, 2), "--zone UTC")
            .after("--zone none"),
        of(
            "winter time all year",
            "time;kW" + spring,
            DataFile::powerKw,
            hours(Instant.parse("2026-03-29T01:00:00Z"), 1, 2, 3),
            "--zone +01:00"));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theAdviceLeadsToTheTruth(Case each) {
    String refusal = each.refusal();

    assertThat(refusal).contains(each.advice, each.answer.get(0).split(" ", 2)[0]);
    // Where the advice names values, the answer is one of them.
    if (refusal.matches(".*(say which with|give) --(?!column).*")) {
      assertThat(refusal).contains(each.answer.get(0));
    }
    assertThat(each.wanted.apply(read(each.text, each.answer.toArray(String[]::new))))
        .isEqualTo(each.truth);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Reactive (kvarh)", "Gas (therms)", "Price (lei/MWh)"})
  void noUnitIsOfferedInPlaceOfOneThatIsNotRead(String title) {
    assertThatThrownBy(() -> any(read(rows(title, "1", "3", "2"))))
        .hasMessageContaining("convert it")
        .hasMessageNotContaining("--unit");
  }

  @Test
  void everyRefusalThatOffersAnOptionHasACase() throws IOException {
    String refusals = cases().map(Case::refusal).collect(Collectors.joining("\n"));
    List<String> offers = new ArrayList<>();
    for (String name : List.of("reading", "series", "table")) {
      try (Stream<Path> sources = Files.walk(Path.of("src/main/java/io/flexpool", name))) {
        for (Path source : sources.filter(Files::isRegularFile).toList()) {
          LITERAL
              .matcher(Files.readString(source))
              .results()
              .map(match -> match.group(1))
              .filter(text -> OFFER.matcher(text).find())
              .forEach(offers::add);
        }
      }
    }

    assertThat(offers)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            offer ->
                assertThat(refusals)
                    .containsPattern(Pattern.quote(offer).replaceAll("%<?s", "\\\\E.*\\\\Q")));
  }

  private static Case of(
      String advice,
      String text,
      Function<DataFile, Series> wanted,
      Series truth,
      String... answer) {
    return new Case(advice, text, wanted, List.of(), List.of(answer), truth);
  }

  private static String rows(String titles, String... values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> START.plusSeconds(900L * i) + ";" + values[i])
        .collect(Collectors.joining("\n", "time;" + titles + "\n", "\n"));
  }

  private static Series prices(DataFile file) {
    return file.prices().perMwh();
  }

  private static Series any(DataFile file) {
    return file.understandAny().orElseThrow(file::unclear).series();
  }
}
