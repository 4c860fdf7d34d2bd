package io.flexpool.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.input.BadInputException;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataFileTest {
  private static final String CLEAN =
      "time,kw\n2026-01-22T00:00+01:00,1500.5\n2026-01-22T00:15+01:00,2\n";
  private static final Series EXPECTED = new Series(Examples.DAY.start(), SlotValues.of(1500.5, 2));
  private static final double NONE = Double.NaN;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufeffTime, kW\r\n\r\n2026-01-22T00:00+01:00, 1500.5\r\n2026-01-22T00:15+01:00, 2",
        "Zeit;Leistung [kW]\n22.01.2026 00:00;1.500,5\n22.01.2026 00:15;2\n",
        "Zeit;Leistung (kW);\n22.01.26 00:00;1'500.5;\n22.01.26 00:15;2;\n",
        "time\tkw\n22/01/2026 00:00\t1 500,5\n22/01/2026 00:15\t2\n",
        "time,kw\n1/22/2026 12:00 AM,\"1,500.5\"\n1/22/2026 12:15 AM,2\n",
        "time,kw\n22-Jan-2026 00:00,1500.5\n\"Jan 22, 2026 00:15\",2\n",
        """
        Export
        From;22.01.2026

        ;"Last
        Load"
        Zeit;MW
        22.01.2026 00:00;1,5005
        22.01.2026 00:15;0,002
        ;
        Summe;1,5025
        End of file
        """,
        "Datum;von;bis;kWh\n22.01.2026;00:00;00:15;375,125\n22.01.2026;00:15;00:30;0,5\n",
        "date,period,W\n2026-01-22,00:00-00:15,1500500\n2026-01-22,00:15-00:30,2000\n",
        """
        time (UTC),kw
        21.01.2026 23:00 - 21.01.2026 23:15,1500.5
        21.01.2026 23:15 - 21.01.2026 23:30,2
        """,
        """
        start,end,kw
        2026-01-22 00:00,2026-01-22 00:15,1500.5
        2026-01-22 00:15,2026-01-22 00:30,2
        """,
        "interval end,kw\n2026-01-22 00:15,1500.5\n2026-01-22 00:30,2\n",
        "time,kw\n1769036400,1500.5\n1769037300000,2\n",
        """
        kw,time,status
        2,2026-01-21 23:15Z,ok
        1500.5,2026-01-21 23:00Z,ok
        2,2026-01-21 23:15Z,ok
        """,
        """
        time,meter kWh
        2026-01-22 00:00,1000
        2026-01-22 00:15,1375.125
        2026-01-22 00:30,1375.625
        """,
        "time,value,unit\n2026-01-22 00:00,1500.5,kW\n2026-01-22 00:15,2,kW\n"
      })
  void ordinaryFormsReadAsTheCleanFile(String text) {
    Series series = file(text).powerKw();

    assertThat(series.start()).isEqualTo(EXPECTED.start());
    assertThat(series.values().toArray())
        .containsExactly(EXPECTED.values().toArray(), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "windows-1252",
        "x-MacRoman"
      })
  void encodingsAndGzipMakeNoDifference(String charset) throws IOException {
    byte[] bytes = CLEAN.replace("kw", "Wärmepumpe kW").getBytes(Charset.forName(charset));

    for (byte[] each : List.of(bytes, gzip(bytes, 1))) {
      DataFile file = new DataFile(new FileContent("f", each), ReadOptions.NONE);
      assertThat(file.columns()).containsExactly("Wärmepumpe kW");
      assertThat(file.powerKw()).isEqualTo(EXPECTED);
    }
  }

  @Test
  void resamplingKeepsEnergy() {
    assertThat(values("time,kw\n2026-01-22T00:00Z,3\n2026-01-22T00:10Z,6\n2026-01-22T00:20Z,9\n"))
        .containsExactly(4, 8);
    assertThat(
            values(
                """
                time,kw
                2026-01-22T00:00Z,3
                2026-01-22T00:05Z,6
                2026-01-22T00:18Z,1
                2026-01-22T00:25Z,1
                """))
        .containsExactly(5, 2);
  }

  @Test
  void gapsAndWordsStayMissingAndAreNamed() {
    Series series =
        file(CLEAN + "2026-01-22T00:30+01:00,n/e\n2026-01-22T01:15+01:00,4\n").powerKw();

    assertThat(series.values()).isEqualTo(SlotValues.of(1500.5, 2, NONE, NONE, NONE, 4));
    assertThatThrownBy(() -> series.requireComplete("load")).hasMessageContaining("slots 2-4");
  }

  @Test
  void localTimesRunThroughBothClockChanges() {
    List<String> autumn =
        List.of(
            "25.10.2026 01:00,1", "25.10.2026 02:00,2", "25.10.2026 02:00,3", "25.10.2026 03:00,4");
    List<String> newestFirst = new ArrayList<>(autumn);
    Collections.reverse(newestFirst);
    double[] expected = IntStream.range(0, 16).mapToDouble(slot -> slot / 4 + 1).toArray();

    assertThat(values("time,kw\n" + String.join("\n", autumn))).containsExactly(expected);
    assertThat(values("time,kw\n" + String.join("\n", newestFirst))).containsExactly(expected);
    assertThat(
            values(
                """
                end,kw
                25.10.2026 02:00,1
                25.10.2026 03:00,2
                25.10.2026 03:00,3
                25.10.2026 04:00,4
                """))
        .containsExactly(expected);
    assertThat(values("time,kw\n29.03.2026 01:45,1\n29.03.2026 02:00,\n29.03.2026 03:00,2"))
        .containsExactly(1, 2);
    assertThat(values("end,kw\n29.03.2026 01:45,1\n29.03.2026 02:00,2\n29.03.2026 03:15,3"))
        .containsExactly(1, 2, 3);
  }

  @Test
  void aMeterMayStartAgainOrGlitch() {
    assertThat(values(quarterHours("kWh", "100", "101", "103", "1", "2"), "kWh-total"))
        .containsExactly(4, 8, 4, 4);
    assertThat(values(quarterHours("kWh", "100", "101", "0", "103", "104"), "kWh-total"))
        .containsExactly(4, NONE, NONE, 4);
    assertThat(values(quarterHours("Used (k Wh)", "3", "2", "1")))
        .isEqualTo(values(quarterHours("kWh", "3", "2", "1")));
    assertThat(values(quarterHours("kWh", "1", "2", "3"), "kWh-interval"))
        .containsExactly(4, 8, 12);
    assertThatThrownBy(() -> values(quarterHours("kWh", "1", "2", "3")))
        .hasMessageContaining("--unit kWh-total");
  }

  @ParameterizedTest
  @CsvSource({"outside °F,50", "T [K],283.15", "outdoor_c,10"})
  void temperaturesComeOutInCelsius(String header, String value) {
    assertThat(
            file(quarterHours(header, value)).get(Quantity.OUTDOOR).interpolated().values().get(0))
        .isCloseTo(10, within(1e-9));
  }

  @Test
  void homeAssistantsEntitiesAreColumns() {
    String text =
        """
        entity_id,state,last_changed
        sensor.heat_pump,500,2026-01-22T00:00:00.120Z
        sensor.heat_pump,unavailable,2026-01-22T00:30:00.000Z
        sensor.heat_pump,1000,2026-01-22T00:45:00.000Z
        sensor.heat_pump,unknown,2026-01-22T01:00:00.000Z
        sensor.heat_flow,20,2026-01-22T00:10:00.000Z
        """;
    Function<String, DataFile> with =
        column ->
            new DataFile(
                content(text),
                new ReadOptions(List.of(column), List.of("W"), null, null, null, null, null));

    assertThat(with.apply("PUMP").powerKw().values().window(0, 4))
        .isEqualTo(SlotValues.of(0.5, 0.5, NONE, 1));
    assertThatThrownBy(() -> with.apply("heat").powerKw())
        .hasMessageContaining("several: 'sensor.heat_pump', 'sensor.heat_flow'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        time,outdoor_c,ghi_w_m2
        2026-01-22T10:00Z,0,0
        2026-01-22T11:00Z,8,400
        2026-01-22T12:00Z,8,400
        """,
        """
        latitude,utc_offset_seconds
        46.5,7200

        time,temperature_2m (°C),shortwave_radiation (W/m²)
        2026-01-22T12:00,0,0
        2026-01-22T13:00,8,400
        2026-01-22T14:00,8,400
        """,
        """
        {"utc_offset_seconds":3600,"hourly_units":{"temperature_2m":"°C"},"hourly":{
         "time":["2026-01-22T11:00","2026-01-22T12:00","2026-01-22T13:00"],
         "temperature_2m":[0,8,8],"shortwave_radiation":[0,400,400]}}\
        """,
        """
        LOCATION,Town,-,CHE,own,0,46.5,6.6,1.0,400
        DESIGN CONDITIONS,0
        1999,1,22,11,0,?,0,0,0,0,0,0,0,0,0,0
        1999,1,22,12,0,?,8,0,0,0,0,0,0,400,0,0
        2004,1,22,13,0,?,8,0,0,0,0,0,0,400,0,0\
        """
      })
  void weatherHasTemperatureAtTheStampAndIrradianceBeforeIt(String text) {
    Weather weather = file(text).weather().window(Instant.parse("2026-01-22T10:00:00Z"), 4);

    assertThat(weather.outdoorC()).isEqualTo(SlotValues.of(1, 3, 5, 7));
    assertThat(weather.ghiWPerM2()).isEqualTo(SlotValues.of(250, 350, 400, 400));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,T2m,Int\n20260122:1000,0,0\n20260122:1100,8,0\n20260122:1200,8,0",
        "TIME,T2M,INT\n20260122:1000,0,0\n20260122:1100,8,0\n20260122:1200,8,0",
        " time , T2m \n20260122:1000,0\n20260122:1100,8\n20260122:1200,8",
        "time,T2m\n,-\n20260122:1000,0\n20260122:1100,8\n20260122:1200,8",
        "T2m,time\n0,20260122:1000\n8,20260122:1100\n8,20260122:1200"
      })
  void pvgisHoursStayInUtcWhenASpreadsheetHasTouchedThem(String text) {
    assertThat(firstHourOfT2m(text, Examples.ZURICH)).isEqualTo(SlotValues.of(1, 3, 5, 7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"meter", "H_sun"})
  void anIdWithAColonDoesNotMakeAFileOneOfPvgisWhosePowerIsInWatts(String title) {
    String text =
        """
        time,P,%s
        2026-01-22T00:00Z,5,12345678:0001
        2026-01-22T01:00Z,6,12345678:0001
        """;

    assertThatThrownBy(() -> withoutOptions(text.formatted(title))).hasMessageContaining("--unit");
  }

  @Test
  void aCompactTimeThatWasSavedAsADecimalIsNoUnixTime() {
    assertThat(
            firstHourOfT2m(
                "date;T2m\n2026012210.0;0\n2026012211.0;8\n2026012212.0;8", ZoneOffset.UTC))
        .isEqualTo(SlotValues.of(1, 3, 5, 7));
  }

  @Test
  void aFirstRowWithOtherDigitsIsNotTakenForAHeader() {
    assertThatThrownBy(
            () ->
                firstHourOfT2m(
                    "date;T2m\n２０２６０１２２１０;0\n2026012211;8\n2026012212;8", ZoneOffset.UTC))
        .hasMessageContainingAll("line 2", "is not a time");
  }

  private static SlotValues firstHourOfT2m(String text, ZoneId zone) {
    return new DataFile(
            content(text),
            new ReadOptions(List.of("T2m"), List.of("C"), null, null, null, zone, null))
        .understandAny()
        .orElseThrow()
        .series()
        .window(Instant.parse("2026-01-22T10:00:00Z"), 4)
        .values();
  }

  @Test
  void pvgisGivesIrradianceAtItsStamps() {
    Weather weather =
        file("""
        month,year
        1,2011
        time(UTC),T2m,G(h)
        20110122:1000,0,0
        20110122:1100,8,400
        20110122:1200,8,400

        T2m: air
        """)
            .weather();

    assertThat(weather.window(Instant.parse("2026-01-22T10:00:00Z"), 4).ghiWPerM2())
        .isEqualTo(SlotValues.of(50, 150, 250, 350));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kw          | load   | names no unit; give it with --unit
          1500.5      | 1,5    | line 2: has 3 fields
          1500.5      | 1.5 kV | line 2: kw must be a number
          1500.5      | 1.5 °C | line 2: changes the unit to '°C'
          1500.5      | 1e12   | kw must be from
          1500.5      | "1,500"| line 2: '1,500' may hold a decimal mark or a thousands mark
          00:00+01:00 | 00:00  | --zone Europe/Zurich
          00:00+01:00 | 0O:00  | line 2: '2026-01-22T0O:00' is not a time
          00:15+01:00 | 25:15  | line 3: '2026-01-22T25:15' is not a time
          2026-01-22T | 01/02/2026T | --dates dmy
          01-22T00:15 | 02-30T00:15 | line 3: '2026-02-30T00:15+01:00' is no day
          00:15       | 00:00  | line 3: repeats the time
          2026-01-22T00:15 | 2126-01-22T00:15 | 11 years
          """)
  void refusalsNameTheFileAndTheWayOut(String good, String bad, String reason) {
    assertThatThrownBy(
            () -> new DataFile(content(CLEAN.replace(good, bad)), ReadOptions.NONE).powerKw())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("series.csv")
        .hasMessageContaining(reason);
  }

  @Test
  void aDayFromOneStepToMidnightMustSayWhatItsStampsAre() {
    String text = "time,kw\n22.01.2026 12:00,1\n23.01.2026 00:00,2\n";

    assertThatThrownBy(() -> values(text)).hasMessageContaining("--stamps end");
    assertThat(file(text.replace("23.01.2026 00:00", "22.01.2026 24:00")).powerKw().start())
        .isEqualTo(Examples.DAY.start());
  }

  @ParameterizedTest
  @ValueSource(strings = {"+01:00", "Z", "+05:30", "-05:00"})
  void aDayOfEnedisStartsAtMidnightInParisInWhateverOffsetItIsWritten(String offset) {
    OffsetDateTime midnight = Examples.DAY.start().atOffset(ZoneOffset.of(offset));
    String text =
        """
        Identifiant PRM;Type de donnees
        1;Courbe de charge
        Horodate;Valeur (W)
        %s;200
        %s;600
        """;

    assertThatThrownBy(
            () -> withoutOptions(text.formatted(midnight.plusMinutes(30), midnight.plusHours(1))))
        .hasMessageContaining("--stamps end");
    assertThat(withoutOptions(text.formatted(midnight, midnight.plusMinutes(30))))
        .isEqualTo(new Series(Examples.DAY.start(), SlotValues.of(0.2, 0.2, 0.6, 0.6)));
  }

  private static Series withoutOptions(String text) {
    return new DataFile(content(text), ReadOptions.NONE).powerKw();
  }

  @Test
  void refusesAbsentEmptyAndHugeFiles() throws IOException {
    FileContent bomb = new FileContent("f", gzip("0".repeat(1 << 20).getBytes(UTF_8), 65));

    assertThatThrownBy(() -> FileContent.read(Path.of("none")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> file("")).hasMessageContaining("no rows");
    assertThatThrownBy(() -> file(CLEAN + "\n".repeat(1_000_000)))
        .hasMessageContaining("1000000 lines");
    assertThatThrownBy(() -> new DataFile(bomb, ReadOptions.NONE))
        .hasMessageContaining("limit of 64 MiB");
    assertThatThrownBy(() -> file(CLEAN + ",".repeat(600))).hasMessageContaining("500 columns");
    assertThatThrownBy(() -> file("{\"a\":" + "[".repeat(5000))).hasMessageContaining("Open-Meteo");
  }

  private static String quarterHours(String header, String... values) {
    return "time,"
        + header
        + "\n"
        + IntStream.range(0, values.length)
            .mapToObj(i -> Examples.DAY.slotStart(i) + "," + values[i])
            .collect(Collectors.joining("\n"));
  }

  private static double[] values(String text, String... units) {
    return file(text, units).powerKw().values().toArray();
  }

  private static DataFile file(String text, String... units) {
    return new DataFile(
        content(text),
        new ReadOptions(
            List.of(), List.of(units), null, null, null, Examples.ZURICH, Examples.DAY.date()));
  }

  private static FileContent content(String text) {
    return new FileContent("series.csv", text.getBytes(UTF_8));
  }

  private static byte[] gzip(byte[] bytes, int times) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (int i = 0; i < times; i++) {
        out.write(bytes);
      }
    }
    return packed.toByteArray();
  }
}
