package io.flexpool.inspection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.cli.Commands;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Fuzz;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file in {@code exports} is one kind of export. */
class InspectCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rating-beside-power.csv        | --unit=W                      | 06:00 | 1.4 0.9
          heat-output.csv                |                               | 06:00 | 1.4 0.9
          air-handler.csv                | --column=outdoor unit;--column=air | 06:00 | 1.4 0.9
          irradiation.csv                | --unit=W                      | 06:00 | 1.4 0.9
          other-offsets.csv              |                               | 06:00 | 1.4 0.9
          ends-beside-meter.csv          | --column=Bezug                | 06:00 | 1.4 0.9 2 0.4 1.6
          starts-beside-meter.csv        | --column=Bezug                | 23:15 | 1.4 0.9 2 0.4 1.6
          ends-before-midnight.csv       | --stamps=end                  | 23:00 | 1.4 0.9
          ends-one-second-short.csv      |                               | 06:00 | 1.4 0.9
          meter-beside-range.csv         |                               | 06:00 | 1.4 0.9
          meter-beside-range.csv         | --stamps=start                | 05:45 | 1.4 0.9
          last-second.csv                |                               | 06:00 | 1.4 0.9
          tariffs.csv                    | --column=High;--column=Low    | 06:00 | 1.4 0.9
          tariffs.csv                    | --column=High;--column=high t | 06:00 | 1.4 0
          tariffs-in-turn.csv            | --column=HT;--column=NT       | 06:00 | 1.4 0.9
          sentinels.csv                  | --unit=C                      | 06:00 | 1.4 NaN 0.9
          last-row-spelled-otherwise.csv |                               | 06:00 | 1.4 0.9
          registers.csv                  | --column=Afname               | 06:00 | 1.4 0.9
          fields.csv                     |                               | 06:00 | 1.4 0.9
          side-by-side.csv               | --column=column 4             | 06:00 | 1.4 0.9
          side-by-side.csv               | --column=column 2             | 08:00 | 5 5 5 5 6 6 6 6 7 7 7 7
          names-above.csv                | --column=heat pump            | 06:00 | 1.4 0.9
          remark.csv                     |                               | 06:00 | 1.4 0.9
          time-in-parts.csv              |                               | 06:00 | 1.4 0.9
          hours-to-24.csv                |                               | 21:00 | 2 2 2 2 3 3 3 3
          units-in-cells.csv             |                               | 06:00 | 1.4 0.9 0.0005
          empty-columns.csv              |                               | 06:00 | 1.4 0.9
          prices.csv                     |                               | 06:00 | 140 90
          pvgis-hours.json               |                               | 06:00 | 1.4 1.4 1.4 1.4 0.9 0.9 0.9 0.9
          pvgis-hours.csv                |                               | 06:00 | 1.4 1.4 1.4 1.4 0.9 0.9 0.9 0.9
          no-names.csv                   | --column=outdoor_c=column 3;--unit=C | 06:00 | 1.4 1.4
          weather-without-sun.csv        |                               | 06:00 | -1.5 -1
          irradiation-by-quarter-hour.csv |                              | 06:00 | 100 100 100
          milliwatts.csv                 | --unit=MW                     | 06:00 | 1400000 900000
          idle-register.csv              | --column=T1;--column=T2       | 06:00 | 1.4 0.9
          steady-beside-meter.csv        | --column=Used                 | 06:00 | 1.4 1.4 1.4
          symbols.csv                    | --unit=kW                     | 06:00 | 1.4 0.9
          registers-with-number.csv      | --column=Import               | 06:00 | 1.4 0.9
          sensors                        |                               | 06:00 | 1.4 0.9
          """)
  void readsTheRightValuesAtTheRightTimes(String file, String args, String utc, String values) {
    Exit run = inspect(file, args, "--json");

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(OffsetDateTime.parse(run.json().text("start")).toInstant().toString())
        .contains("T" + utc);
    double[] expected = Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(run.json().values("values").map(value -> Math.rint(value * 1e6) / 1e6))
        .isEqualTo(SlotValues.of(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          constant-beside-power.csv |                   | from: 'P [kW]', 'channel_2'
          rating-beside-power.csv   |                   | 'hp_electric' names no unit
          heat-output-alone.csv     |                   | --column TEXT, from: 'Wärmeleistung [kW]'
          air-handler.csv           |                   | from: 'Outdoor unit (W)', 'Air handler (W)'
          air-handler.csv           | --column=Indoor;--column=Outdoor temp | only powers are summed
          ends-before-midnight.csv  |                   | --stamps end or --stamps start
          boiling-outdoors.csv      |                   | outdoor_c must be from -90 to 60, not 212
          boiling-outdoors.csv      | --column=outdoor  | outdoor_c must be from -90 to 60, not 212
          last-row-unreadable.csv   |                   | line 3: 'mardi 3 février 2026 à 7h15' is not a time
          registers.csv             | --column=Nacht    | matches several: 'Afname Nacht Volume kWh', 'Injectie Nacht
          side-by-side.csv          | --column=kW       | 'kW' (column 2), 'kW' (column 4)
          side-by-side.csv          | --column=column 3 | matches none
          torn-number.csv           |                   | line 3: has 4 fields
          milliwatts.csv            |                   | is in milliwatts
          last-row-torn.csv         |                   | line 4: 'Tue' is not a time
          time-in-parts-broken.csv  | --unit=kW         | line 2: '#N/A-2-3 7:00' is not a time
          other.json                |                   | is JSON, but no answer of Open-Meteo, PVGIS, Energy-Charts or Nord Pool
          """)
  void whatIsInDoubtIsRefusedWithTheWayOut(String file, String args, String reason) {
    Exit run = inspect(file, args, "--json");

    assertThat(run.exitCode()).isEqualTo(Commands.BAD_INPUT);
    assertThat(run.err()).contains(file, reason);
  }

  @Test
  void showsAllThatAHistoryHoldsAndNoOffsetOfTimeOrCurve() {
    assertThat(inspect("other-offsets.csv", "--unit=kW", "--day=2026-02-03").out().lines())
        .filteredOn(line -> line.matches("(Column|Read as).*"))
        .containsExactly(
            "Column   PowerKW",
            "Read as  power_kw",
            "Column   OutsideTemp_C_",
            "Read as  outdoor_c",
            "Column   RoomTempC",
            "Read as  indoor_c");
    assertThat(inspect("sensors", null, "--json").out())
        .contains(
            "\"column\":\"outside: Temperatur °C\"", "\"column\":\"living-room: value (°C)\"");
  }

  @Test
  void aMissingQuantityIsCalledMissingAndIrradianceMayBe() {
    DataFile history = DataFile.read(List.of(export("no-room.csv")), ReadOptions.NONE);
    DataFile weather = DataFile.read(List.of(export("weather-without-sun.csv")), ReadOptions.NONE);

    assertThatThrownBy(() -> history.get(new Quantity("indoor_c", -20, 50)))
        .hasMessageContaining("indoor_c is missing");
    assertThat(weather.weather().hasIrradiance()).isFalse();
    assertThat(weather.columnsUsed())
        .isEqualTo("outdoor_c from 'Temperature (°C)' (°C, readings); no irradiance");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ends-beside-meter.csv",
        "meter-beside-range.csv",
        "registers.csv",
        "fields.csv",
        "side-by-side.csv",
        "names-above.csv",
        "time-in-parts.csv",
        "units-in-cells.csv",
        "pvgis-hours.json",
        "pvgis-hours.csv"
      })
  void damagedExportsAreReadOrClearlyRefused(String name) throws IOException {
    Consumer<byte[]> reader =
        bytes -> {
          DataFile file =
              new DataFile(new FileContent("f", bytes), ReadOptions.NONE.in(Examples.ZURICH, null));
          for (String column : file.columns()) {
            new DataFile(
                    new FileContent("f", bytes),
                    new ReadOptions(
                        List.of(column), List.of(), null, null, null, Examples.ZURICH, null))
                .understandAny()
                .orElseThrow()
                .series();
          }
          file.understandAny().orElseThrow(file::unclear).series();
        };
    assertThat(Fuzz.refusals(Files.readAllBytes(export(name)), reader)).isPositive();
  }

  @Test
  void timesThatAreShownInAnotherZoneThanTheFilesSaySo() {
    assertThat(inspect("other-offsets.csv", null, "--day=2026-02-03").out())
        .contains("Zone     UTC in the file; the times below are in Europe/Vienna\n");
    assertThat(inspect("remark.csv", null, "--day=2026-02-03").out())
        .contains("Zone     Europe/Vienna\n");
  }

  @Test
  @SuppressWarnings("deprecation")
  void theReleasedClassesReadAsBefore() {
    SeriesFile file = new SeriesFile(FileContent.read(export("heat-output.csv")), ReadOptions.NONE);

    assertThat(Inspection.of(file, file.understand(Quantity.OUTDOOR), null, null).series())
        .isEqualTo(Weather.of(file).outdoor());
    assertThat(file.powerKw().values().get(1)).isCloseTo(0.9, within(1e-9));
  }

  private static Exit inspect(String file, String args, String last) {
    List<Object> all = new ArrayList<>(List.of(export(file), "--zone=Europe/Vienna", last));
    all.addAll(args == null ? List.of() : List.of(args.split(";")));
    return Exit.command(new InspectCommand(), all.toArray());
  }

  private static Path export(String name) {
    return Folders.home().resolve("shared-model/src/test/resources/exports").resolve(name);
  }
}
