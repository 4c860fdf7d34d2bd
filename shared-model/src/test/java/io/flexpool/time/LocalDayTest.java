package io.flexpool.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.testing.Examples;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalDayTest {
  @ParameterizedTest
  @CsvSource({
    "2026-01-22, Europe/Zurich, 96, 2026-01-21T23:00:00Z",
    "2026-03-29, Europe/Zurich, 92, 2026-03-28T23:00:00Z",
    "2026-10-25, Europe/Zurich, 100, 2026-10-24T22:00:00Z",
    "2026-01-22, Asia/Kathmandu, 96, 2026-01-21T18:15:00Z",
    "2026-09-06, America/Santiago, 92, 2026-09-06T04:00:00Z"
  })
  void followsThePoolsZone(LocalDate date, ZoneId zone, int slots, Instant start) {
    LocalDay day = new LocalDay(date, zone);
    assertThat(day.slots()).isEqualTo(slots);
    assertThat(day.start()).isEqualTo(start);
    assertThat(day.slotStart(slots)).isEqualTo(day.plusDays(1).start());
    assertThat(LocalDay.containing(day.end().minusNanos(1), zone)).isEqualTo(day);
  }

  @Test
  void aSkippedOrRepeatedWallClockTimeIsOneInstant() {
    assertThat(Examples.day("2026-03-29").at(LocalTime.of(2, 30)))
        .isEqualTo("2026-03-29T01:30:00Z");
    assertThat(Examples.day("2026-10-25").at(LocalTime.of(2, 30)))
        .isEqualTo("2026-10-25T00:30:00Z");
  }

  @Test
  void timesBeforeTheStartHaveNegativeSlots() {
    Instant start = Examples.DAY.start();
    assertThat(Slots.index(start, start.minusSeconds(1))).isEqualTo(-1);
    assertThat(Slots.index(start, start.plusSeconds(899))).isZero();
  }

  @Test
  void refusesADayOffTheSlotGrid() {
    assertThatThrownBy(() -> new LocalDay(LocalDate.of(2026, 1, 1), ZoneId.of("+01:07")))
        .hasMessageContaining("quarter of an hour");
  }
}
