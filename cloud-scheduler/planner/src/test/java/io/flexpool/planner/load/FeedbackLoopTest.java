package io.flexpool.planner.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A load of 100 kW, of which homes that follow the level within a minute or two draw 40. */
class FeedbackLoopTest {
  private static final Instant START = Examples.DAY.slotStart(40);
  private static final FeedbackLoop.Target AT_90 =
      new FeedbackLoop.Target(HoldingLine.at(90), new Series(START, SlotValues.of()), 40);

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 60, 300})
  void atAnyStepEachSlotButTheFirstIsHeldAndTheLoadSettlesJustUnderTheLimit(int stepSeconds) {
    FeedbackLoop loop = FeedbackLoop.IDLE;
    List<LoadReading> readings = new ArrayList<>();
    double[] slotsKw = new double[6];
    double lowered = 0;
    for (int second = 0; second < 6 * 900; second++) {
      Instant now = START.plusSeconds(second);
      lowered += (loop.level() - lowered) / 90;
      double kw = 100 - 30 * lowered;
      slotsKw[second / 900] += kw / 900;
      if (second % stepSeconds == 0) {
        readings.add(new LoadReading(now, kw));
        readings.removeIf(each -> each.time().isBefore(FeedbackLoop.needsReadingsFrom(now)));
        loop = loop.after(readings, AT_90, now);
      }
    }
    assertThat(Arrays.stream(slotsKw).skip(1).boxed()).allMatch(kw -> kw < 90);
    // Homes are released slowly, so the second slot may still be lower than it need be.
    assertThat(Arrays.stream(slotsKw).skip(2).boxed()).allMatch(kw -> kw > 80);
  }

  @Test
  void aLoadWellUnderItsLimitAndAReadingThatIsOldAskForNothing() {
    assertThat(FeedbackLoop.IDLE.after(List.of(new LoadReading(START, 70)), AT_90, START).level())
        .isZero();
    assertThat(
            new FeedbackLoop(START, 1, 1)
                .after(List.of(new LoadReading(START, 200)), AT_90, START.plusSeconds(480))
                .level())
        .isZero();
  }

  @Test
  void aRiseThatIsExpectedIsMetBeforeItShows() {
    FeedbackLoop.Target rising =
        new FeedbackLoop.Target(
            HoldingLine.at(90), new Series(Slots.plus(START, -1), SlotValues.of(70, 100)), 40);
    assertThat(
            FeedbackLoop.IDLE
                .after(List.of(new LoadReading(START.minusSeconds(300), 70)), rising, START)
                .level())
        .isGreaterThan(0.3);
  }

  @Test
  void aRiseIsSentAtOnceAFallAfterAWhileAndALevelThatStaysBeforeItExpires() {
    FeedbackLoop sent = new FeedbackLoop(START, 0.5, 0);
    assertThat(new FeedbackLoop(START, 0.6, 0).isNewsAfter(sent)).isTrue();
    assertThat(new FeedbackLoop(START.plusSeconds(5), 0, 0).isNewsAfter(sent)).isFalse();
    assertThat(new FeedbackLoop(START.plusSeconds(30), 0, 0).isNewsAfter(sent)).isTrue();
    assertThat(new FeedbackLoop(START.plusSeconds(60), 0.5, 0).isNewsAfter(sent)).isFalse();
    assertThat(new FeedbackLoop(START.plusSeconds(120), 0.5, 0).isNewsAfter(sent)).isTrue();
    assertThat(new FeedbackLoop(START, 0, 0).isNewsAfter(FeedbackLoop.IDLE)).isFalse();
  }
}
