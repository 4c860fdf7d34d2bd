package io.flexpool.reading;

import static io.flexpool.reading.Exports.START;
import static io.flexpool.reading.Exports.cells;
import static io.flexpool.reading.Exports.greenButton;
import static io.flexpool.reading.Exports.hours;
import static io.flexpool.reading.Exports.meterReading;
import static io.flexpool.reading.Exports.meteringData;
import static io.flexpool.reading.Exports.nordPool;
import static io.flexpool.reading.Exports.read;
import static io.flexpool.reading.Exports.sdat;
import static io.flexpool.reading.Exports.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.input.BadInputException;
import io.flexpool.series.DayAheadPrices;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Swiss SDAT, Green Button and Nord Pool's JSON. */
class DocumentsTest {
  private static final String CREATED = "2026-01-23T07:00:00Z";
  private static final double NONE = Double.NaN;

  @Test
  void sdatGivesEachVolumeItsPlaceAndKeepsDirectionsApart() {
    String consumption = meteringData("Consumption", "KWH", START, 1, NONE, 0.25);
    String reactive = meteringData("Consumption", "K3", START, 9, 9, 9);
    String production = meteringData("Production", "MWH", START, 0.002);

    assertThat(read(sdat(CREATED, reactive, consumption)).powerKw()).isEqualTo(slots(4, NONE, 1));
    assertThat(read(sdat(CREATED, consumption, production), "--column Production").powerKw())
        .isEqualTo(slots(8));
    assertThat(read(sdat(CREATED, consumption, production), "--column Consumption").powerKw())
        .isEqualTo(slots(4, NONE, 1));
  }

  @Test
  void greenButtonTakesEachBlocksUnitFromItsOwnReadingType() {
    String gas = meterReading(1, 169, 0, 1, 3600, 7, 7);
    String daily = meterReading(2, 72, 0, 1, 86_400, 30_000);
    String hourly = meterReading(3, 72, -3, 1, 3600, 1_500_000, 250_000);
    String feedIn = meterReading(4, 72, 0, 19, 900, 100);

    assertThat(read(greenButton(gas, daily, hourly)).powerKw()).isEqualTo(hours(START, 1.5, 0.25));
    assertThat(read(greenButton(hourly, feedIn), "--column Feed-in").powerKw())
        .isEqualTo(slots(0.4));
    assertThat(read(greenButton(meterReading(1, 38, 3, 4, 900, 2, -3))).powerKw())
        .isEqualTo(slots(2, -3));
    assertThatThrownBy(() -> read(greenButton(gas, daily)))
        .hasMessageContaining("no electricity by the hour");
  }

  @Test
  void nordPoolHasAColumnForEachArea() {
    String reply =
        nordPool("\"NO1\":812.5,\"NO2\":1", "\"NO1\":null,\"NO2\":2", "\"NO1\":-0.125,\"NO2\":3");

    assertThat(read(reply, "--column NO1").prices())
        .isEqualTo(new DayAheadPrices("NOK", slots(812.5, NONE, -0.125), ""));
    assertThatThrownBy(() -> read(reply).prices())
        .hasMessageContainingAll("--column", "NO1", "NO2");
  }

  @Test
  void aUnitThatADocumentStatesIsNotAppliedTwice() {
    assertThat(
            read(sdat(CREATED, meteringData("Consumption", "KWH", START, 1, 2)), "--unit kWh")
                .powerKw())
        .isEqualTo(slots(4, 8));
    assertThat(read(greenButton(meterReading(1, 72, 0, 1, 900, 500)), "--unit Wh").powerKw())
        .isEqualTo(slots(2));
  }

  @Test
  void badDocumentsAreRefusedWithTheirCause() {
    String sdat = sdat(CREATED, meteringData("Consumption", "KWH", START, 1, 2));
    String feed = greenButton(meterReading(1, 72, 0, 1, 900, 1), meterReading(2, 72, 3, 1, 900, 1));
    Map.of(
            sdat.replace(">9<", ">1<"),
            "cancels earlier data",
            sdat.replace("Sequence>2<", "Sequence>1<"),
            "line 4: Sequence 1 occurs twice",
            sdat.replace("Sequence>2<", "Sequence>3<"),
            "past the EndDateTime",
            sdat.replace(">MIN<", ">DAY<"),
            "MIN or HUR",
            sdat.replace(">2.0<", ">two<"),
            "Volume must be a number",
            "<!DOCTYPE x [<!ENTITY e \"1\">]>" + sdat.replace(">2.0<", ">&e;<"),
            "is not valid XML",
            feed.replace("related", "other"),
            "its unit is not known",
            nordPool("\"NO1\":{\"buy\":1}"),
            "multiAreaEntries[0]: entryPerArea must hold a price",
            nordPool("\"NO1\":1").replace("NOK", "crowns"),
            "currency must be a code",
            nordPool(),
            "holds no prices")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> read(text))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause));
  }

  @Test
  void documentsKeepTheirLimits() {
    String month = meteringData("Consumption", "KWH", START, new double[40_000]).replace("r:", "");
    Map.of(
            sdat(CREATED, "<a>".repeat(20)), "12 levels",
            nordPool(cells(101, i -> "\"A" + i + "\":1").substring(1).replace(';', ',')), "100",
            greenButton(
                    IntStream.range(0, 101)
                        .mapToObj(i -> meterReading(i, 72, 0, 1, 900, 1))
                        .toArray(String[]::new)),
                "the list of series",
            greenButton("<entry>" + "<link rel=\"related\"/>".repeat(10_001)), "the list of links",
            sdat(CREATED, month.replace("Sequence>40000<", "Sequence>40001<")),
                "Sequence must be from 1 to 40000",
            sdat(
                    CREATED,
                    meteringData("Consumption", "KWH", START, 1),
                    meteringData("Consumption", "KWH", START.plus(Duration.ofDays(4100)), 1)),
                "11 years")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> read(text).powerKw())
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause));

    DocumentSeries series = new DocumentSeries();
    IntStream.range(0, 800_000).forEach(i -> series.add("a", START.getEpochSecond(), 1, 0));
    assertThatThrownBy(() -> series.add("a", START.getEpochSecond(), 1, 0))
        .hasMessageContaining("800000");
  }
}
