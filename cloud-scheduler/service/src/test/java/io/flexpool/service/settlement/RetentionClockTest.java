package io.flexpool.service.settlement;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RetentionClockTest {
  private static final Instant START = Instant.parse("2026-01-22T12:00:00Z");
  private static final Duration WEEK = RetentionClock.EVEN_RUN;

  private final RetentionClock clock = new RetentionClock();

  @Test
  void aClockThatStartsWrongIsBelievedAsFarAsTheReportsGo() {
    assertThat(clock.believed(START.plus(Duration.ofDays(730)), 0, Optional.of(START)))
        .isEqualTo(START);
  }

  @Test
  void withoutNewReportsItIsBelievedAfterAnEvenWeekAndUntilItLeaps() {
    assertThat(clock.believed(START, 0, Optional.of(START))).isEqualTo(START);
    assertThat(clock.believed(START.plus(WEEK), WEEK.toNanos(), Optional.of(START)))
        .isEqualTo(START.plus(WEEK));
    assertThat(
            clock.believed(
                START.plus(Duration.ofDays(730)), WEEK.toNanos() + 1, Optional.of(START)))
        .isEqualTo(START);
  }
}
