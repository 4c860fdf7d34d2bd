package io.flexpool.service.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.Revision;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What every ledger does. Studies and the model test are worth only as much as theirs is like the
 * service's.
 */
abstract class LedgerContract {
  private static final LocalDay DAY = Examples.DAY;

  final SteppedClock clock = new SteppedClock(DAY.slotStart(-48));

  /** As a new transaction would see it. */
  abstract Ledger ledger();

  abstract void offer(Offer offer);

  abstract void report(String asset, SlotReport slot);

  abstract void optOut(String asset);

  abstract void revoke(String asset);

  /** The activations in the asset's latest setpoints. */
  abstract List<Activation> told(String asset);

  @Test
  void theLatestOfferCountsAndItsBaselineIsFixedOnceTheDayHasBegun() {
    offer(offer("a", 1, 2));
    offer(offer("a", 3, 4));
    offer(offer("a", 2, 9));
    offer(offer("b", 1, 1));
    assertThat(ledger().offers(DAY)).containsExactlyInAnyOrder(offer("a", 3, 4), offer("b", 1, 1));
    assertThat(ledger().offeredKw(DAY)).isEqualTo(SlotValues.constant(96, 5));

    clock.set(DAY.start());
    offer(offer("a", 3, 7));

    assertThat(ledger().offers(DAY)).containsExactlyInAnyOrder(offer("a", 3, 7), offer("b", 1, 1));
    assertThat(ledger().offeredKw(DAY)).isEqualTo(SlotValues.constant(96, 5));
    assertThat(ledger().offeredKw(DAY.plusDays(1))).isEqualTo(SlotValues.constant(96, 0));
  }

  @Test
  void aRevokedGatewayCountsForNothingAndOneThatOptedOutForItsBaseline() {
    Stream.of("a", "b", "c").forEach(asset -> offer(offer(asset, 1, 2)));
    optOut("b");
    revoke("c");

    assertThat(ledger().offers(DAY)).extracting(Offer::asset).containsExactlyInAnyOrder("a", "b");
    assertThat(ledger().offeredKw(DAY)).isEqualTo(SlotValues.constant(96, 4));
    assertThat(ledger().unavailable()).containsExactlyInAnyOrder("b", "c");
  }

  @ParameterizedTest
  @CsvSource({"2026-01-22, 72", "2026-03-29, 68", "2026-10-25, 76"})
  void buildingsWithoutAnOfferCountWithTheirLastWholeDayByTheWallClock(String date, int evening) {
    LocalDay day = Examples.day(date);
    clock.set(day.slotStart(-48));
    offer(Examples.offer("offering", day));
    Stream.of("offering", "silent", "revoked")
        .forEach(asset -> report(asset, slot(day.plusDays(-2).slotStart(72), 1.5, null)));
    report("silent", slot(day.plusDays(-1).slotStart(4), 9, null));
    revoke("revoked");

    assertThat(ledger().withoutOfferKw(day))
        .isEqualTo(Examples.block(day.slots(), evening, evening + 1, 1.5));
  }

  @Test
  void aRevisionReplacesBookingsAndTellsEachAssetAllThatItIsStillToDo() {
    Booking morning = booking("a", DAY, 20);
    Booking evening = booking("a", DAY, 70);
    Booking next = booking("a", DAY.plusDays(1), 8);
    Booking other = booking("b", DAY, 20);
    book(DAY.plusDays(1), next);
    book(DAY, evening, morning, other);
    assertThat(told("a"))
        .containsExactly(morning.activation(), evening.activation(), next.activation());

    clock.set(DAY.slotStart(30));
    Booking longer =
        new Booking(
            "a",
            new Activation(
                DAY.slotStart(70), SlotValues.constant(9, -2), SlotValues.constant(9, 2)),
            DAY.slotStart(90),
            0);
    ledger().book(DAY, new Revision(List.of(evening), List.of(longer)));

    assertThat(ledger().bookings(DAY, DAY)).containsExactlyInAnyOrder(morning, longer, other);
    assertThat(ledger().bookings(DAY, DAY.plusDays(1))).hasSize(4);
    assertThat(told("a")).containsExactly(longer.activation(), next.activation());
    assertThat(told("b")).containsExactly(other.activation());
  }

  @Test
  void aWithdrawnBookingKeepsItsPastAndIsNoLongerTold() {
    Booking running = booking("a", DAY, 20);
    Booking later = booking("a", DAY, 70);
    book(DAY, running, later);
    clock.set(DAY.slotStart(21));

    ledger().withdraw(DAY, List.of(running, later), DAY.slotStart(22));

    assertThat(ledger().bookings(DAY, DAY))
        .containsExactly(running.until(DAY.slotStart(22)).orElseThrow());
    assertThat(ledger().standing(DAY)).isEmpty();
    assertThat(told("a")).isEmpty();
    optOut("a");
    assertThat(ledger().lost(DAY, clock.instant())).isEmpty();
  }

  @Test
  void aBookingIsLostWithItsGatewayOrWhenThatHasEndedIt() {
    Booking over = booking("away", DAY, 4);
    Booking away = booking("away", DAY, 70);
    Booking ended = booking("cold", DAY, 20);
    book(DAY, over, away, ended, booking("cold", DAY, 70), booking("well", DAY, 20));
    clock.set(DAY.slotStart(22));
    optOut("away");
    report("cold", slot(DAY.slotStart(20), 2, "comfort"));
    report("cold", slot(DAY.slotStart(21), 2, null));
    report("well", slot(DAY.slotStart(19), 2, "comfort"));

    assertThat(ledger().lost(DAY, clock.instant())).containsExactlyInAnyOrder(away, ended);
  }

  @Test
  void activationsOfTheFourWeeksBeforeAreRecent() {
    Stream.of(-29, -28, -1, 0).map(DAY::plusDays).forEach(day -> book(day, booking("a", day, 20)));

    assertThat(ledger().recentActivations(DAY)).isEqualTo(Map.of("a", 2));
  }

  @Test
  void aSlotThatWasNotReportedIsMissingAndTheFirstReportStands() {
    report("a", slot(DAY.slotStart(5), 1.25, null));
    report("a", slot(DAY.slotStart(5), 3, null));

    Metering metering = ledger().metering(DAY, DAY.slotStart(4));

    assertThat(List.of(metering.kw("a", 5), metering.kw("a", 6), metering.kw("b", 5)))
        .containsExactly(1.25, Double.NaN, Double.NaN);
  }

  private void book(LocalDay day, Booking... bookings) {
    ledger().book(day, new Revision(List.of(), List.of(bookings)));
  }

  private static Booking booking(String asset, LocalDay day, int first) {
    return new Booking(
        asset,
        new Activation(
            day.slotStart(first),
            SlotValues.of(-1, -1, -1, 0.5),
            SlotValues.constant(4, 2),
            SlotValues.of(-2, -2, -1, 0)),
        day.slotStart(first + 4),
        0);
  }

  private static SlotReport slot(Instant start, double kw, String stopReason) {
    return new SlotReport(start, kw, 0, 0, stopReason);
  }

  private static Offer offer(String asset, int second, double baselineKw) {
    return new Offer(
        DAY,
        DAY.slotStart(-60).plusSeconds(second),
        0.5,
        8,
        new Flexibility(
            asset,
            SlotValues.constant(96, baselineKw),
            Examples.offer(asset, DAY).flexibility().envelopes()));
  }
}
