package io.flexpool.agent.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrozenWatchTest {
  /** The room reads 19.4 °C, where it would be at 21 °C by itself with 1 kW. */
  @ParameterizedTest
  @CsvSource({"0.7, 600, false", "0, 60, false", "0, 70, true"})
  void aRoomMayBeHeldAwayFromItsCourseButNotWithTheHeatingOff(
      double powerKw, int minutes, boolean frozen) {
    Instant start = Examples.DAY.start();
    Baseline own =
        new Baseline(
            new Series(start, SlotValues.constant(96, 1)),
            new Series(start, SlotValues.constant(96, 0.4)));
    FrozenWatch watch = new FrozenWatch(StoreBuilding.BUILDING, Double.NaN);

    for (int minute = 0; minute <= minutes; minute += 5) {
      watch.observe(
          start.plusSeconds(60L * minute),
          new Reading(19.4, 2, powerKw),
          -1,
          Expectation.of(own, StoreBuilding.BUILDING.comfort()),
          new RoomGain(0.7, 0.5, 0.1));
    }

    assertThat(watch.frozenC() == 19.4).isEqualTo(frozen);
  }
}
