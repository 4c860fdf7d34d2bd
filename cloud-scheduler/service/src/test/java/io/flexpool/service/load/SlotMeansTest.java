package io.flexpool.service.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.planner.load.LoadReading;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotMeansTest {
  private static final Instant START = Examples.DAY.start();
  private static final Instant LATER = START.plusSeconds(86_400);

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 60, 300, 900, 1800, 3600})
  void anyStepGivesTheSameMeans(int step) {
    List<LoadReading> readings = readings(IntStream.range(0, 7200 / step).map(i -> i * step));
    assertThat(SlotMeans.of(readings, START, 9, LATER).values())
        .isEqualTo(SlotValues.of(10, 10, 10, 10, 20, 20, 20, 20, Double.NaN));
  }

  @Test
  void aGapIsMissingButALostReadingOfAQuickMeterIsNot() {
    assertThat(SlotMeans.of(readings(IntStream.of(0, 900, 2700, 3600)), START, 5, LATER).values())
        .isEqualTo(SlotValues.of(10, 10, Double.NaN, 10, 20));
    assertThat(
            SlotMeans.of(
                    readings(
                        IntStream.range(0, 90)
                            .map(i -> 10 * i)
                            .filter(second -> second < 300 || second > 550)),
                    START,
                    1,
                    LATER)
                .values())
        .isEqualTo(SlotValues.of(10));
  }

  @Test
  void aSlotCountsOnceItIsOver() {
    assertThat(
            SlotMeans.of(readings(IntStream.of(0, 900)), START, 2, START.plusSeconds(1700))
                .values())
        .isEqualTo(SlotValues.of(10, Double.NaN));
  }

  private static List<LoadReading> readings(IntStream seconds) {
    return seconds
        .mapToObj(second -> new LoadReading(START.plusSeconds(second), second < 3600 ? 10 : 20))
        .toList();
  }
}
