package io.flexpool.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.inspection.Inspection;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Fuzz;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReaderFuzzTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,kw\n2026-01-22T00:00+01:00,1.5\n2026-01-22T00:15+01:00,2\n",
        """
        Title
        Datum;von;bis;Last
        ;;;kWh
        25.10.2026;02:00;02:15;1.234,5
        25.10.2026;02:00;02:15;3
        Summe;;;4
        """,
        "end (UTC+1),meter Wh\n1/22/2026 12:00 AM,100\n1/22/2026 1:00 AM,200\n1/22/2026 2:00 AM,5",
        "entity_id,state,last_changed\nsensor.a_w,5,1769036400\nsensor.a_w,unavailable,1769036500",
        "time,ghi_w_m2\n22 Jan 2026 00:00 - 01:00,1\n202601220100,2\n",
        "{\"utc_offset_seconds\":0,\"hourly\":{\"time\":[\"2026-01-22T11:00\"],\"temperature_2m\":[1]}}",
        """
        LOCATION,a,-,b,c,0,1,1,1.0,4
        DESIGN CONDITIONS
        1999,1,22,1,0,?,0,0,0,0,0,0,0,0,0,0
        1999,1,22,2,0,?,0,0,0,0,0,0,0,0,0,0
        """,
        """
        Irradiance Time Offset (h): 0.1
        month,year
        time(UTC),T2m,G(h)
        20110122:1000,0,0
        20110122:1100,8,4
        """
      })
  @MethodSource("exports")
  void damagedFilesAreReadOrClearlyRefused(String text) {
    Consumer<byte[]> reader =
        bytes -> {
          DataFile file =
              new DataFile(new FileContent("f", bytes), ReadOptions.NONE.in(Examples.ZURICH, null));
          Inspection.of(
                  file, file.understandAny().orElseThrow(file::unclear), Examples.DAY.date(), null)
              .toJson();
        };

    reader.accept(text.getBytes(UTF_8));
    assertThat(Fuzz.refusals(text.getBytes(UTF_8), reader)).isPositive();
  }

  static Stream<String> exports() {
    return Stream.of(
        Exports.sdat(
            "2026-01-23T07:00:00Z",
            Exports.meteringData("Consumption", "KWH", Exports.START, 1, 2)),
        Exports.greenButton(Exports.meterReading(1, 72, -3, 1, 900, 1000, 2000)),
        Exports.nordPool("\"NO1\":1.5", "\"NO1\":-2"),
        "Date,Time,kW\n46044,0,5\n46044,0.041666667,7\n",
        "Date,Hours,EUR/MWh\n22-01-2026,00 - 01,5\n22-01-2026,01 - 02,7\n",
        "Date"
            + Exports.cells(25, i -> "H" + (i + 1) + " (kW)")
            + "\n25.10.2026"
            + Exports.cells(25, i -> i),
        "Date"
            + Exports.cells(24, "%02d:00 kW"::formatted)
            + "\n29.03.2026"
            + Exports.cells(24, i -> i == 2 ? 0 : 1));
  }
}
