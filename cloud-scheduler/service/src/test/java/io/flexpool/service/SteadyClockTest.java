package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyClockTest {
  private static final Instant START = Instant.parse("2026-01-22T12:00:00Z");
  private static final Duration TWO_YEARS = Duration.ofDays(730);

  private Duration elapsed = Duration.ZERO;
  private Duration error = Duration.ZERO;
  private final SteadyClock clock =
      new SteadyClock(() -> START.plus(elapsed).plus(error), () -> elapsed.toNanos());

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aLeapOfSomeSecondsIsNeverSeen(int direction) {
    error = TWO_YEARS.multipliedBy(direction);
    assertThat(errorAfter(Duration.ofSeconds(1))).isZero();
    assertThat(errorAfter(Duration.ofSeconds(30))).isZero();
    error = Duration.ZERO;
    assertThat(errorAfter(Duration.ofSeconds(1))).isZero();
    assertThat(errorAfter(Duration.ofHours(1))).isZero();
  }

  @Test
  void aClockThatWasSetAndHoldsIsFollowed() {
    error = TWO_YEARS;
    assertThat(errorAfter(Duration.ofSeconds(1))).isZero();
    assertThat(errorAfter(SteadyClock.PROBATION)).isEqualTo(TWO_YEARS);
  }

  @Test
  void aSmallCorrectionIsFollowedAtOnce() {
    error = Duration.ofSeconds(20);
    assertThat(errorAfter(Duration.ofSeconds(1))).isEqualTo(error);
  }

  private Duration errorAfter(Duration time) {
    elapsed = elapsed.plus(time);
    return Duration.between(START.plus(elapsed), clock.instant());
  }
}
