package io.flexpool.simulator.world;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorldTest {
  @Test
  void generatedWeatherIsSeededAndHasItsSunAtNoon() {
    Climate climate = Climate.generate(Site.LAUSANNE, DAY, 2, 1);
    assertThat(climate)
        .isEqualTo(Climate.generate(Site.LAUSANNE, DAY, 2, 1))
        .isNotEqualTo(Climate.generate(Site.LAUSANNE, DAY, 2, 2));
    assertThat(climate.pvKwPerKwp(DAY).get(48)).isBetween(0.05, 0.7);
    assertThat(climate.pvKwPerKwp(DAY).window(0, 28).max()).isZero();
  }

  @Test
  void aLoadFileRepeatsFromItsStartDayByWallClockTime(@TempDir Path folder) throws IOException {
    SlotValues kw = SlotValues.generate(3 * 96, t -> t == 96 + 72 ? 193 : 1);
    Path file = Files.writeString(folder.resolve("load.csv"), Examples.powerCsv(DAY.start(), kw));
    DataFile load = new DataFile(FileContent.read(file), ReadOptions.NONE);
    LoadProfile profile = LoadProfile.read(load, DAY.date().plusDays(1), DAY.zone());

    SlotValues shortDay = profile.on(Examples.day("2019-03-31"), 2);

    assertThat(shortDay).isEqualTo(SlotValues.generate(92, t -> t == 68 ? 96.5 : 0.5));
    assertThatThrownBy(() -> LoadProfile.read(load, DAY.date().plusDays(3), DAY.zone()))
        .hasMessageContaining("2026-01-25 has no value");
  }
}
