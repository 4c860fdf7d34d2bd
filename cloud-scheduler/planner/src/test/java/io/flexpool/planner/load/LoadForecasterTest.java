package io.flexpool.planner.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Request;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Collections;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Three weeks of 100 kW, with 30 more from 18:00 to 19:00, and ten homes of 2 kW on top. */
class LoadForecasterTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final Instant START = DAY.plusDays(-21).start();
  private static final int SLOTS = 21 * 96;
  private static final SlotValues HOMES_KW = SlotValues.constant(96, 20);

  @Test
  void steeringIsNotLearnedEvenIfTheBaselinesAreWrong() {
    LoadOutlook outlook = outlook(DAY, record(0, t -> t % 96 / 4 == 18 ? -1.5 : 0), true);
    assertThat(outlook.forecast().kw().get(73)).isCloseTo(150, within(1.5));
    assertThat(outlook.forecast().kw().get(40)).isCloseTo(120, within(1.5));
  }

  @Test
  void homesThatJoinedLatelyAreNotCountedTwice() {
    assertThat(outlook(DAY, record(SLOTS - 3 * 96, t -> 0), true).forecast().kw().get(40))
        .isCloseTo(120, within(1.5));
  }

  @Test
  void withoutAnyReportTheLoadIsForecastWhole() {
    assertThat(outlook(DAY, record(SLOTS, t -> 0), true).forecast().kw().get(40))
        .isCloseTo(120, within(1.5));
  }

  @Test
  void aMonthIsSteeredOnlyNearItsPeakSoFarAndMoreWidelyWithoutReadings() {
    LoadRecord past = record(0, t -> t == 500 ? 5 : 0);
    LoadOutlook outlook = outlook(DAY, past, true);
    double monthKw = Peaks.ofMonth(DAY, past.measured());
    assertThat(monthKw).isGreaterThan(165);

    assertThat(new PeakRequests(outlook, BillingPeriod.DAY).peak(100).targetKw()).isEqualTo(100);
    Request.Peak month = new PeakRequests(outlook, BillingPeriod.MONTH).peak(100);
    assertThat(month.targetKw()).isBetween(monthKw - 2, monthKw);
    assertThat(month.wantedKw(HOMES_KW).absoluteKwh()).isZero();
    assertThat(
            new PeakRequests(outlook(DAY, past, false), BillingPeriod.MONTH).peak(100).targetKw())
        .isLessThan(month.targetKw());
    assertThat(
            new PeakRequests(outlook, BillingPeriod.MONTH)
                .line(month, HOMES_KW.map(kw -> 0), 0)
                .orElseThrow()
                .kwAt(0))
        .as("0.3 kW under the peak for the root of the pool's kW")
        .isCloseTo(monthKw - 0.3 * Math.sqrt(HOMES_KW.get(0)), within(1e-9));

    Request.Cost cost =
        new PeakRequests(outlook, BillingPeriod.MONTH)
            .cost(
                new Request.Cost(
                    SlotValues.constant(96, 80), "EUR", 0, 10, 0, SlotValues.constant(96, 0)));
    assertThat(cost.paidPeakKw()).isEqualTo(month.targetKw());
    assertThat(cost.otherLoadKw().get(73)).isCloseTo(130, within(1.5));
  }

  @Test
  void aNewMonthForgetsTheLastOnesPeakAndCountsOnWhatItIsLikelyToReach() {
    LocalDay first = Examples.day("2026-02-01");
    LoadRecord past = record(0, t -> t == 500 ? 5 : 0);
    LoadOutlook outlook =
        outlook(
            first,
            new LoadRecord(first.plusDays(-21).start(), past.measuredKw(), past.part()),
            true);
    assertThat(outlook.peaks().monthKw()).isNegative();
    assertThat(new PeakRequests(outlook, BillingPeriod.MONTH).peak(100).targetKw())
        .isBetween(125.0, 140.0);
  }

  private static LoadOutlook outlook(LocalDay day, LoadRecord past, boolean current) {
    Weather weather =
        new Weather(
            past.start(), SlotValues.constant(SLOTS + 96, 5), SlotValues.constant(SLOTS + 96, 0));
    return LoadForecaster.fit(day, past, weather, Holidays.USUAL, day.start())
        .orElseThrow()
        .outlook(day, past, HOMES_KW, current)
        .orElseThrow();
  }

  /** The homes report from a slot on. They offer a baseline of 3 kW, which is too high. */
  private static LoadRecord record(int joined, IntToDoubleFunction offsetKw) {
    Random random = new Random(1);
    return new LoadRecord(
        START,
        SlotValues.generate(
            SLOTS,
            t ->
                100
                    + random.nextGaussian()
                    + (t % 96 / 4 == 18 ? 30 : 0)
                    + 10 * (2 + offsetKw.applyAsDouble(t))),
        PoolPart.unknown(SLOTS)
            .with(
                0,
                SLOTS,
                t ->
                    Collections.nCopies(
                        t < joined ? 0 : 10,
                        new PoolPart.Home(
                            2 + offsetKw.applyAsDouble(t), 3, 0, offsetKw.applyAsDouble(t) != 0))));
  }
}
