package io.flexpool.planner.cli;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.json.JsonObject;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.Holidays;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastLoadCommandTest {
  @TempDir Path folder;

  @Test
  void theDaysOwnReadingsAreNotUsed() throws IOException {
    JsonObject forecast =
        run(SlotValues.generate(4 * 96, t -> t < 3 * 96 ? 100 + t % 96 : 300 - t % 96), "--json")
            .json();
    assertThat(forecast.values("forecast_kw").get(10)).isCloseTo(110, within(1.0));
    assertThat(forecast.values("error_kw").size()).isEqualTo(96);
    assertThat(forecast.integer("used_slots")).isEqualTo(3 * 96);
  }

  @Test
  void aRefusalNamesTheFileAndWhatItLacks() throws IOException {
    Exit tooShort = run(SlotValues.generate(50, t -> 100 + t));
    assertThat(tooShort.exitCode()).isEqualTo(2);
    assertThat(tooShort.err()).contains("load.csv runs from", "each time of day");

    Path weather =
        Files.writeString(
            folder.resolve("weather.csv"),
            "time,outdoor_c\n2026-01-19T00:00Z,1\n2026-01-19T01:00Z,2\n");
    assertThat(run(SlotValues.generate(200, t -> 100 + t), "--weather", weather).err())
        .contains(
            "weather.csv",
            "on 2026-01-22, outdoor_c has no value",
            "its values run from 2026-01-19 to 2026-01-19");
  }

  /** Each fifth day from September to April, from the readings until 18:00 on the day before. */
  @Test
  void aMeasuredSubstationIsForecastWithinItsStatedError() {
    Path data = Folders.shared("data/substation");
    Series loadKw = DataFile.read(List.of(data.resolve("load.csv")), ReadOptions.NONE).powerKw();
    Weather weather =
        DataFile.read(List.of(data.resolve("weather.csv")), ReadOptions.NONE).weather();
    double errorKw = 0;
    double sumKw = 0;
    int inBand = 0;
    int slots = 0;
    for (int ahead = 0; ahead < 235; ahead += 5) {
      LocalDay day =
          new LocalDay(LocalDate.of(2018, 9, 2), ZoneId.of("Europe/London")).plusDays(ahead);
      Series known = loadKw.window(loadKw.start(), Slots.index(loadKw.start(), day.slotStart(-24)));
      GridForecast forecast =
          GridForecast.of(day, new LoadScreening(known).goodKw(), weather, Holidays.USUAL)
              .orElseThrow();
      for (int t = 0; t < day.slots(); t++) {
        double offKw = Math.abs(forecast.kw().get(t) - loadKw.at(day.slotStart(t)));
        errorKw += offKw;
        slots++;
        sumKw += loadKw.at(day.slotStart(t));
        inBand += offKw <= 1.645 * forecast.errorKw().get(t) ? 1 : 0;
      }
    }
    assertThat(errorKw / sumKw).isLessThan(0.052);
    assertThat(inBand / (double) slots).as("within the band of 90 percent").isBetween(0.84, 0.96);
  }

  private Exit run(SlotValues loadKw, Object... more) throws IOException {
    Path load =
        Files.writeString(
            folder.resolve("load.csv"), Examples.powerCsv(DAY.plusDays(-3).start(), loadKw));
    return Exit.command(
        new ForecastLoadCommand(),
        Stream.concat(
                Stream.of("--load", load, "--day", DAY.date(), "--zone", DAY.zone()),
                Stream.of(more))
            .toArray());
  }
}
