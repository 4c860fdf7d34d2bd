package io.flexpool.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonSource;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceFilesTest {
  private static final Instant START = Instant.parse("2026-01-21T23:00:00Z");
  private static final double NONE = Double.NaN;

  @ParameterizedTest
  @CsvSource({
    "eur_per_mwh, EUR, -12.5", "Day-ahead Price [EUR/MWh], EUR, -12.5",
        "Preis in Euro / MWh, EUR, -12.5", "Börsenpreis (ct/kWh), EUR, -125",
    "Rp./kWh, CHF, -125", "price (p/kWh), GBP, -125", "Pris öre/kWh, SEK, -125",
        "SpotPrice DKK per kWh, DKK, -12500"
  })
  void aHeaderNamesTheCurrencyAndEachHourHoldsOverItsSlots(
      String header, String currency, double perMwh) {
    DayAheadPrices prices =
        read(
            "time,load_kw,"
                + header
                + "\n2026-01-21T23:00Z,5,-12.5\n2026-01-22T00:00Z,5,\n2026-01-22T01:00Z,5,0\n");

    assertThat(prices.currency()).isEqualTo(currency);
    assertThat(prices.perMwh())
        .isEqualTo(
            new Series(
                START,
                SlotValues.of(perMwh, perMwh, perMwh, perMwh, NONE, NONE, NONE, NONE, 0, 0, 0, 0)));
  }

  @Test
  void aPriceWithoutACurrencyIsAskedForAndIsNeverTakenForAPower() {
    String bare = "time,price\n2026-01-21T23:00Z,8\n";
    assertThatThrownBy(() -> read(bare)).hasMessageContaining("--unit, such as EUR/MWh");
    ReadOptions given =
        new ReadOptions(List.of(), List.of("CHF/kWh"), null, null, null, null, null);
    assertThat(file(bare, given).prices())
        .isEqualTo(new DayAheadPrices("CHF", new Series(START, SlotValues.of(8000)), ""));

    assertThatThrownBy(
            () -> file("time,EUR / MWh\n2026-01-21T23:00Z,8\n", ReadOptions.NONE).powerKw())
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> read("time,kwh\n2026-01-21T23:00Z,8\n"))
        .isInstanceOf(BadInputException.class);
    assertThat(file("time,p_kwh\n2026-01-21T23:00Z,2\n", ReadOptions.NONE).powerKw().at(START))
        .isEqualTo(8);
  }

  @Test
  void aPointThatIsLeftOutHoldsOnlyInACurveThatSaysSo() {
    String period = period("2026-01-22T00:30Z", "PT15M", 1, 10, 4, -2);

    assertThat(read(document(series("A03", "", period))).perMwh().values())
        .isEqualTo(SlotValues.of(10, 10, 10, -2, -2, -2));
    assertThat(read(document(series("A01", "", period))).perMwh().values())
        .isEqualTo(SlotValues.of(10, NONE, NONE, -2, NONE, NONE));
  }

  @Test
  void theMainAuctionStandsWhereverItComesAndTheFinerOfItsPeriods() {
    String second = series("A03", "2", period("2026-01-22T01:00Z", "PT15M", 1, 99));
    String hourly = series("A03", "1", period("2026-01-22T01:00Z", "PT60M", 1, 10, 2, 20));
    String finer = series("A03", "1", period("2026-01-22T00:00Z", "PT30M", 1, 9, 2, 11));

    assertThat(read(document(second + finer + hourly)).perMwh())
        .isEqualTo(new Series(START, SlotValues.of(9, 9, 11, 11, 20, 20, 20, 20)));
    assertThatThrownBy(() -> read(document(second)))
        .hasMessageContaining("no prices of the main day-ahead auction");
  }

  @Test
  void badRepliesAreRefusedWithTheirCause() {
    String good = document(series("A03", "", period("2026-01-22T00:00Z", "PT15M", 1, 10)));
    Map.of(
            good.replace("A44", "A65"),
            "type must be A44",
            good.replace(">10<", ">ten<"),
            "line 1: price.amount must be a number",
            good.replace("<position>1<", "<position>0<"),
            "position must be from 1",
            good.replace("2026-01-22T00:00Z", "2126-01-22T00:00Z"),
            "limit of 11 years",
            good.substring(0, 200),
            "is not valid XML",
            "<!DOCTYPE x [<!ENTITY e \"10\">]>" + good.replace(">10<", ">&e;<"),
            "is not valid XML",
            "{\"unix_seconds\": [1769036400], \"price\": [1, 2], \"unit\": \"EUR / MWh\"}",
            "price",
            "{\"license_info\": \"\", \"unix_seconds\": null, \"price\": null}",
            "holds no prices")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> read(text))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause));
  }

  @ParameterizedTest
  @CsvSource({"2025-10-26, 100", "2026-01-22, 96", "2026-03-29, 92"})
  void energyChartsRepliesFillTheirDays(String date, int slots) throws IOException {
    Path path = Folders.shared("specs/prices/energy-charts/DE-LU-" + date + ".json");
    DayAheadPrices prices = new DataFile(FileContent.read(path), ReadOptions.NONE).prices();

    assertThat(prices.perMwh())
        .isEqualTo(
            new Series(
                Examples.day(date).start(),
                JsonSource.parseOwn(Files.readString(path)).values("price")));
    assertThat(prices.perMwh().size()).isEqualTo(slots);
    assertThat(prices.licence()).startsWith("CC BY 4.0");
  }

  /** Each point of the first auction is looked up by a plain search of the text. */
  @ParameterizedTest
  @CsvSource({
    "BE_15M_avg, 28",
    "BE_15M_exact4, 4",
    "BE_60M, 96",
    "BE_60M_15M_mix, 288",
    "DE_60M_15M_overlap, 192"
  })
  void entsoeRepliesGiveEachPointItsSlot(String name, int slots) throws IOException {
    Path path = Folders.shared("specs/prices/entsoe/" + name + ".xml");
    Series prices = new DataFile(FileContent.read(path), ReadOptions.NONE).prices().perMwh();

    assertThat(prices.size()).isEqualTo(slots);
    assertThat(prices.gaps()).isEmpty();
    String first =
        Files.readString(path)
            .replaceAll("\\s", "")
            .replaceFirst("position>2</classification.*", "");
    List<MatchResult> periods =
        Pattern.compile(
                "<Period><timeInterval><start>(.*?)</start><end>(.*?)<.*?PT(\\d+)M(.*?)</Period>")
            .matcher(first)
            .results()
            .toList();
    assertThat(periods).isNotEmpty();
    for (MatchResult period : periods) {
      Matcher point =
          Pattern.compile("<position>(\\d+)</position><price.amount>(.*?)<")
              .matcher(period.group(4));
      while (point.find()) {
        OffsetDateTime time =
            OffsetDateTime.parse(period.group(1))
                .plusMinutes(
                    Long.parseLong(period.group(3)) * (Long.parseLong(point.group(1)) - 1));
        boolean within = time.isBefore(OffsetDateTime.parse(period.group(2)));
        assertThat(Double.valueOf(prices.at(time.toInstant())))
            .as("%s", time)
            .isEqualTo(Double.valueOf(within ? point.group(2) : "NaN"));
      }
    }
  }

  private static String document(String series) {
    return "<Publication_MarketDocument xmlns=\"urn:test\"><type>A44</type>"
        + series
        + "</Publication_MarketDocument>";
  }

  private static String series(String curve, String sequence, String periods) {
    String auction = "classificationSequence_AttributeInstanceComponent.position";
    return "<TimeSeries><currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>"
        + (sequence.isEmpty() ? "" : "<%s>%s</%1$s>".formatted(auction, sequence))
        + "<curveType>"
        + curve
        + "</curveType>"
        + periods
        + "</TimeSeries>";
  }

  private static String period(String end, String resolution, int... positionsAndPrices) {
    StringBuilder xml =
        new StringBuilder(
            "<Period><timeInterval><start>2026-01-21T23:00Z</start><end>"
                + end
                + "</end></timeInterval><resolution>"
                + resolution
                + "</resolution>");
    for (int i = 0; i < positionsAndPrices.length; i += 2) {
      xml.append(
          "<Point><position>%s</position><price.amount>%s</price.amount></Point>"
              .formatted(positionsAndPrices[i], positionsAndPrices[i + 1]));
    }
    return xml + "</Period>";
  }

  private static DayAheadPrices read(String text) {
    return file(text, ReadOptions.NONE).prices();
  }

  private static DataFile file(String text, ReadOptions options) {
    return new DataFile(new FileContent("prices", text.getBytes(UTF_8)), options);
  }
}
