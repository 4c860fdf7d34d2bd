package io.flexpool.reading;

import static io.flexpool.reading.Exports.START;
import static io.flexpool.reading.Exports.meteringData;
import static io.flexpool.reading.Exports.options;
import static io.flexpool.reading.Exports.sdat;
import static io.flexpool.reading.Exports.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeriodsTest {
  @TempDir Path folder;

  @Test
  void aFolderOfDailyDocumentsIsOneSeriesInWhichACorrectionStands() throws IOException {
    for (int i = 0; i < 40; i++) {
      write(
          "E66_" + (99 - i) + ".xml",
          sdat(
              "2026-02-01T00:00:00Z",
              meteringData("Consumption", "KWH", START.plusSeconds(900L * i), i)));
    }
    write(
        "a_correction.xml",
        sdat(
            "2026-02-02T00:00:00Z",
            meteringData("Consumption", "KWH", START.plusSeconds(900), 100)));

    assertThat(joined().powerKw())
        .isEqualTo(new Series(START, SlotValues.generate(40, i -> i == 1 ? 400 : 4 * i)));
  }

  @Test
  void aMeterCountsOnFromOneFileToTheNext() throws IOException {
    write("b.csv", "time,meter kWh\n22.01.2026 00:00,100\n22.01.2026 00:15,101\n");
    write("a.csv", "time,meter kWh\n22.01.2026 00:30,103\n22.01.2026 00:45,106\n");

    assertThat(joined().powerKw()).isEqualTo(slots(4, 8, 12));
  }

  @Test
  void aRowThatTwoFilesShareMustAgree() throws IOException {
    write("a.csv", "time,kW\n22.01.2026 00:00,1\n22.01.2026 00:15,2\n");
    write("b.csv", "time,kW\n22.01.2026 00:15,2\n22.01.2026 00:30,3\n");
    assertThat(joined().powerKw()).isEqualTo(slots(1, 2, 3));

    write("b.csv", "time,kW\n22.01.2026 00:15,9\n22.01.2026 00:30,3\n");
    assertThatThrownBy(() -> joined().powerKw())
        .hasMessageMatching(".*line 2 of .*b.csv: repeats the time of line 3 of .*a.csv.*");
  }

  @Test
  void twoSensorsOfOnePeriodStayApart() throws IOException {
    write("a.csv", "time,kW\n22.01.2026 00:00,1\n22.01.2026 00:15,2\n");
    write("b.csv", "time,kW\n22.01.2026 00:00,5\n22.01.2026 00:15,6\n");

    assertThat(joined().columns()).hasSize(2);
    assertThatThrownBy(() -> joined().powerKw()).hasMessageContaining("--column");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private DataFile joined() {
    return DataFile.read(List.of(folder), options());
  }
}
