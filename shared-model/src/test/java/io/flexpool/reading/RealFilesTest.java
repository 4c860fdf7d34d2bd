package io.flexpool.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.series.ReadOptions;
import io.flexpool.series.SlotValues;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import io.flexpool.time.LocalDay;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Exports as users get them. Each expected value was looked up in its file. */
class RealFilesTest {
  @Test
  void swissgrid() {
    SlotValues kw = day("swissgrid-2026-01.csv", "Verbrauch Kanton NE", "2026-01-01");

    assertThat(kw.get(0)).isCloseTo(59_429.292, within(1e-6));
    assertThat(kw.max()).isNotNaN();
  }

  @Test
  void entsoeThroughBothClockChanges() {
    SlotValues spring = day("entsoe-load-ch-2021.csv", "Actual Total Load", "2021-03-28");
    SlotValues autumn = day("entsoe-load-ch-2021.csv", "Actual Total Load", "2021-10-31");

    assertThat(spring.size()).isEqualTo(92);
    assertThat(spring.window(7, 2)).isEqualTo(SlotValues.of(5_973_000, 6_110_000));
    assertThat(autumn.size()).isEqualTo(100);
    assertThat(autumn.window(11, 2)).isEqualTo(SlotValues.of(6_268_000, 6_353_000));
  }

  @Test
  void homeAssistantsMeter() {
    // From 06:00:32 to 07:00:16 UTC, it rose by 0.16 kWh.
    assertThat(day("home-assistant-history.csv", "feed_in", "2023-01-02", "kWh").get(29))
        .isCloseTo(0.161, within(0.001));
  }

  @Test
  void nibesLogOfChanges() {
    SlotValues celsius = day("nibe-outdoor-temperature.csv", "outdoor", "2025-09-15");

    assertThat(celsius.get(36)).isCloseTo(14.65, within(0.05));
    assertThat(celsius.window(5, 91).max()).isNotNaN();
  }

  @Test
  void typicalYears() {
    assertThat(day("pvgis-tmy.csv", "T2m", "2026-01-01").get(4)).isCloseTo(2.03, within(0.01));
    assertThat(day("pvgis-tmy.csv", "G(h)", "2026-02-01").max()).isBetween(50.0, 700.0);
    assertThat(day("weather-denmark.epw", "dry bulb", "2026-01-01").get(4))
        .isCloseTo(3.525, within(0.001));
    assertThat(day("weather-denmark.epw", "global", "2026-01-01").get(42))
        .isCloseTo(73.25, within(0.01));
  }

  private static SlotValues day(String name, String column, String date, String... units) {
    LocalDay day = Examples.day(date);
    return new DataFile(
            FileContent.read(Folders.shared("data/real-files/" + name)),
            new ReadOptions(
                List.of(column), List.of(units), null, null, null, day.zone(), day.date()))
        .understandAny()
        .orElseThrow()
        .series()
        .window(day)
        .values();
  }
}
