package io.flexpool.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.history.History;
import io.flexpool.message.Forecast;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.table.FileContent;
import io.flexpool.testing.Folders;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lives through measured homes with sound sensors, which must seldom be taken for frozen. */
@Tag("slow")
class RecordedRoomsIT {
  @ParameterizedTest
  @CsvSource({"uk-44, 3", "uk-117, 3.5", "uk-351, 3", "uk-587, 3", "uk-810, 2.5"})
  void aSteadyRoomRaisesUnderOneFalseAlarmAMonth(String home, double maxKw) {
    DataFile file =
        new DataFile(
            FileContent.read(Folders.shared("data/homes/" + home + ".csv")), ReadOptions.NONE);
    Building building = new Building(new ComfortBand(14, 28), maxKw);
    Series indoor = file.get(building.indoor()).atSlotStarts();
    Series outdoor = file.get(Quantity.OUTDOOR).interpolated();
    Series power = file.get(building.power()).held();

    for (double stepK : new double[] {0.1, 0.5}) {
      LocalDay first = LocalDay.containing(power.start(), ZoneOffset.UTC);
      SteppedClock clock = new SteppedClock(first.start());
      // A recording cannot answer tests, so the agent is given no way to steer.
      Agent agent =
          new Agent(
              AgentSettings.defaults(
                  "a", new Building(Building.Kind.HOUSE, building.comfort(), maxKw, false, false)),
              new History(),
              clock);
      int days = power.size() / 96;
      int alarms = 0;
      int offers = 0;
      for (int step = 0; step < 288 * days; step++) {
        LocalDay day = first.plusDays(step / 288);
        Weather weather = Weather.withoutIrradiance(outdoor.window(day));
        if (step % 288 == 0 && !Double.isNaN(weather.outdoorC().max())) {
          agent.onForecast(new Forecast(day, day.start(), day.start(), weather));
          offers += agent.takeOffer().isPresent() ? 1 : 0;
        }
        Instant now = clock.instant();
        boolean was = agent.health() == Health.FROZEN_SENSOR;
        agent.step(
            new Reading(
                stepK * Math.rint(indoor.at(now) / stepK),
                outdoor.at(now),
                power.at(now.minusSeconds(1))));
        alarms += !was && agent.health() == Health.FROZEN_SENSOR ? 1 : 0;
        clock.set(now.plusSeconds(300));
      }

      System.out.printf(
          Locale.ROOT,
          "%s in steps of %s K: %d false alarms in %d days%n",
          home,
          stepK,
          alarms,
          days);
      assertThat(offers).as("days on which it had a model to reckon with").isGreaterThan(days / 2);
      assertThat(alarms).as("in steps of %s K", stepK).isLessThan(days / 30);
    }
  }
}
