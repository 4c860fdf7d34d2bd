package io.flexpool.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.input.BadInputException;
import io.flexpool.testing.Examples;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesFileTest {
  private static final String CLEAN =
      "time,kw\n2026-01-22T00:00+01:00,1.5\n2026-01-22T00:15+01:00,2\n";
  private static final Series EXPECTED = new Series(Examples.DAY.start(), SlotValues.of(1.5, 2));

  @TempDir Path folder;

  @Test
  void readsOrdinaryVariantsAlike() throws IOException {
    assertThat(read(CLEAN)).isEqualTo(EXPECTED);
    assertThat(read("\ufeff" + CLEAN.replace("\n", "\r\n\r\n").replace("time,kw", "Time, kW")))
        .isEqualTo(EXPECTED);
    assertThat(read(CLEAN.replace(',', ';').replace('.', ','))).isEqualTo(EXPECTED);
    assertThat(read(CLEAN.replace(',', '\t').getBytes(StandardCharsets.UTF_16)))
        .isEqualTo(EXPECTED);
    assertThat(read("kw,time\n2,2026-01-21 23:15Z\n1.5,2026-01-21 23:00Z\n2,2026-01-21 23:15Z"))
        .isEqualTo(EXPECTED);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertThat(read(packed.toByteArray())).isEqualTo(EXPECTED);
  }

  @Test
  void resamplingKeepsEnergy() throws IOException {
    Series series =
        read("time,kw\n2026-01-22T00:00Z,3\n2026-01-22T00:10Z,6\n2026-01-22T00:20Z,9\n");
    assertThat(series.values()).isEqualTo(SlotValues.of(4, 8));
  }

  @Test
  void gapsStayMissingAndAreNamed() throws IOException {
    Series series = read(CLEAN + "2026-01-22T00:30+01:00,\n2026-01-22T01:15+01:00,4\n");
    assertThat(series.values())
        .isEqualTo(SlotValues.of(1.5, 2, Double.NaN, Double.NaN, Double.NaN, 4));
    assertThatThrownBy(() -> series.requireComplete("load")).hasMessageContaining("slots 2-4");
  }

  @Test
  void weatherHasTemperatureAtTheStampAndIrradianceBeforeIt() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("weather.csv"),
            """
            time,outdoor_c,ghi_w_m2
            2026-01-22T10:00Z,0,0
            2026-01-22T11:00Z,8,400
            2026-01-22T12:00Z,8,400
            """);
    Weather weather = Weather.read(file).window(Instant.parse("2026-01-22T10:00:00Z"), 4);
    assertThat(weather.outdoorC()).isEqualTo(SlotValues.of(1, 3, 5, 7));
    assertThat(weather.ghiWPerM2()).isEqualTo(SlotValues.of(250, 350, 400, 400));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kw          | mw     | line 1: the header needs a column 'kw'
          1.5         | 1,5    | line 2: has 3 fields
          1.5         | 1.5 kW | line 2: kw must be a number
          1.5         | 1e99   | line 2: kw must be from
          1.5         | "1,500"| line 2: '1,500' may hold a decimal mark or a thousands mark
          00:00+01:00 | 00:00  | line 2: time must be a time with its UTC offset
          00:15       | 00:00  | line 3: repeats the time
          2026-01-22T00:15 | 2126-01-22T00:15 | 11 years
          """)
  void refusalsNameFileAndLine(String good, String bad, String reason) {
    assertThatThrownBy(() -> read(CLEAN.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("series.csv")
        .hasMessageContaining(reason);
  }

  @Test
  void refusesAbsentAndEmptyFiles() {
    assertThatThrownBy(() -> SeriesFile.readPower(folder.resolve("none")))
        .hasMessageContaining("no such file");
    assertThatThrownBy(() -> read("")).hasMessageContaining("no rows");
  }

  private Series read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private Series read(byte[] bytes) throws IOException {
    return SeriesFile.readPower(Files.write(folder.resolve("series.csv"), bytes)).powerKw();
  }
}
