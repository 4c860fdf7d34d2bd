package io.flexpool.reading;

import static io.flexpool.reading.Exports.START;
import static io.flexpool.reading.Exports.cells;
import static io.flexpool.reading.Exports.hours;
import static io.flexpool.reading.Exports.read;
import static io.flexpool.reading.Exports.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.series.DayAheadPrices;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that hold their times in another way than one stamp for each row. */
class TableShapesTest {
  private static final double NONE = Double.NaN;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Date,Hours,kW\n22-01-2026,00 - 01,5\n22-01-2026,01 - 02,7\n",
        "Date;Hours;kW\n22-01-2026;00\u00a0-\u00a001;5\n22-01-2026;01\u00a0-\u00a002;7\n",
        "Dato;Time;kW\n22.01.2026;Kl. 00-01;5\n22.01.2026;Kl. 01-02;7\n",
        "Dato/klokkeslett;kW\n2026-01-22 Kl. 00-01;5\n2026-01-22 Kl. 01-02;7\n",
        "Zeit;kW\n22.01.2026 00:00-01:00;5\n22.01.2026 01:00-02:00;7\n",
        "Station,Year,Month,Day,Time,kW\nQuay,2026,1,22,00:00,5\nQuay,2026,1,22,01:00,7\n",
        "Year,m,d,Time,Time zone,kW\n2026,1,21,23:00,UTC,5\n2026,1,22,00:00,UTC,7\n",
        "Date,kW\n46044,5\n46044.041666667,7\n",
        "Zeitstempel;kW\n46044,0000;5\n46044,0417;7\n",
        "Date,Time,kW\n46044,0,5\n46044,0.041666667,7\n",
        "Datum;Uhrzeit;kW\n46044;00:00;5\n46044;01:00;7\n"
      })
  void readsTheSameTwoHours(String text) {
    assertThat(read(text).powerKw()).isEqualTo(hours(START, 5, 7));
  }

  @Test
  void aSerialDateThatIsTooCoarseIsRefused() {
    assertThatThrownBy(() -> read("Date,kW\n46044.00,5\n46044.01,7\n").powerKw())
        .hasMessageContainingAll("line 3", "too few decimals");
  }

  static Stream<IntFunction<Object>> hourTitles() {
    return Stream.of(
        "%02d:00"::formatted,
        i -> "%02d:00".formatted(i + 1),
        i -> "%02d:00".formatted((i + 1) % 24),
        i -> "%02d:00-%02d:00".formatted(i, (i + 1) % 24),
        i -> "%02d - %02d".formatted(i, i + 1),
        i -> "H" + (i + 1),
        i -> "HE%02d".formatted(i + 1),
        i -> "V%02d00".formatted(i + 1),
        i -> i);
  }

  @ParameterizedTest
  @MethodSource("hourTitles")
  void readsARowForEachDayWithoutItsSum(IntFunction<Object> title) {
    String text =
        "Date"
            + cells(24, title)
            + ";Total\n22.01.2026"
            + cells(24, i -> i + 1)
            + ";300\n23.01.2026"
            + cells(24, i -> i + 25)
            + ";876\n";

    assertThat(read(text, "--unit kWh-interval").powerKw()).isEqualTo(hours(START, counting(48)));
  }

  @Test
  void readsAColumnForEachDay() {
    String text =
        "Hour;22.01.2026;23.01.2026"
            + cells(24, i -> "\n%02d:00-%02d:00|%s|%s".formatted(i, i + 1, i + 1, i + 25))
                .replace(";", "")
                .replace('|', ';');

    assertThat(read(text, "--unit kW").powerKw()).isEqualTo(hours(START, counting(48)));
  }

  @Test
  void rowsOfDaysFollowTheClockChanges() {
    Instant spring = Instant.parse("2026-03-28T23:00:00Z");
    Instant autumn = Instant.parse("2026-10-24T22:00:00Z");
    String numbered = "Date" + cells(25, i -> "H" + (i + 1)) + "\n";
    String clocks = "Date" + cells(24, "%02d:00"::formatted) + "\n";
    String lettered =
        "Date"
            + cells(25, i -> "Hour " + (i < 2 ? i + 1 : i == 2 ? "3A" : i == 3 ? "3B" : i))
            + "\n";

    for (String text :
        List.of(
            numbered + "29.03.2026" + cells(23, i -> i + 1),
            numbered + "29.03.2026" + cells(24, i -> i < 2 ? i + 1 : i == 2 ? "" : i),
            clocks + "29.03.2026" + cells(24, i -> i < 2 ? i + 1 : i == 2 ? 0 : i))) {
      assertThat(read(text, "--unit kW").powerKw()).as(text).isEqualTo(hours(spring, counting(23)));
    }
    for (String header : List.of(numbered, lettered)) {
      assertThat(read(header + "25.10.2026" + cells(25, i -> i + 1), "--unit kW").powerKw())
          .isEqualTo(hours(autumn, counting(25)));
    }
    assertThatThrownBy(() -> read(numbered + "22.01.2026" + cells(25, i -> i + 1), "--unit kW"))
        .hasMessageContainingAll("line 2", "more than 24 hours");
  }

  @Test
  void timesOfDayThatAreNotUnderstoodAreNeverOfferedAsColumns() {
    for (String text :
        List.of(
            "Date"
                + cells(24, i -> "%02d 00 %02d 00".formatted(i, i + 1))
                + "\n22.01.2026"
                + cells(24, i -> i),
            "Date" + cells(23, i -> "H" + (i + 1)) + "\n22.01.2026" + cells(23, i -> i),
            "Date" + cells(24, i -> "Block " + (i + 1)) + "\n22.01.2026" + cells(24, i -> i),
            "Date;Block;kW"
                + cells(24, i -> "\n22.01.2026|B%s|%s".formatted(i, i))
                    .replace(";", "")
                    .replace('|', ';'))) {
      assertThatThrownBy(() -> read(text).powerKw())
          .hasMessageContaining("00:00-01:00")
          .hasMessageNotContaining("--");
    }
  }

  @Test
  void anHourlyPriceFillsItsHourButAPowerAndAGapDoNot() {
    String hourly = quarters("10", "-", "-", "-", "20", "-", "-", "-");
    String gap = quarters("1", "2", "3", "4", "20", "-", "-", "-");

    assertThat(read("time;EUR/MWh" + hourly).prices().perMwh()).isEqualTo(hours(START, 10, 20));
    assertThat(read("time;kW" + hourly).powerKw())
        .isEqualTo(slots(10, NONE, NONE, NONE, 20, NONE, NONE, NONE));
    assertThat(read("time;EUR/MWh" + gap).prices().perMwh())
        .isEqualTo(slots(1, 2, 3, 4, 20, NONE, NONE, NONE));
  }

  @ParameterizedTest
  @CsvSource({
    "øre/kWh, Europe/Oslo, NOK, 80",
    "øre/kWh, Europe/Copenhagen, DKK, 80",
    "öre/kWh, Europe/Oslo, SEK, 80",
    "kr/kWh, Europe/Stockholm, SEK, 8000",
    "DKK øre/kWh, Europe/Oslo, DKK, 80"
  })
  void crownsAreThoseOfTheZoneUnlessTheHeaderSaysWhose(
      String unit, String zone, String currency, double perMwh) {
    assertThat(read("Tid;Pris (" + unit + ")\n22.01.2026 00:00;8\n", "--zone " + zone).prices())
        .isEqualTo(new DayAheadPrices(currency, slots(perMwh), ""));
  }

  private static String quarters(String... values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> "\n" + START.plusSeconds(900L * i) + ";" + values[i])
        .collect(Collectors.joining());
  }

  private static double[] counting(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }
}
