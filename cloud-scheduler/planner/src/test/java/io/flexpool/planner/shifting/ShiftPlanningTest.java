package io.flexpool.planner.shifting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation") // The released entry point runs the same search and revision.
class ShiftPlanningTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final List<Offer> OFFERS =
      IntStream.range(0, 10).mapToObj(ShiftPlanningTest::offer).toList();

  /**
   * 100 kW from 18:00 to 20:00, between shoulders that careless side effects would lift above it.
   */
  private static final SlotValues LOAD_KW =
      SlotValues.generate(96, t -> t >= 72 && t < 80 ? 100 : t >= 64 && t < 88 ? 93 : 50);

  @Test
  void sideEffectsAreCommittedAndMakeNoNewPeak() {
    Diary.Result result =
        diary(List.of(), Map.of()).plan(OFFERS, new Request.Peak(LOAD_KW, 80), 0, Settings.DEFAULT);
    Plan plan = ((Outcome.Planned) result.outcome()).plan();

    SlotValues netKw =
        SlotValues.generate(96, t -> LOAD_KW.get(t) + bookedKw(result.bookings(), t));
    assertThat(netKw.max()).isCloseTo(plan.objective(), within(1e-6)).isLessThan(96.5);
    assertThat(plan.sideEffectsKw().max()).isPositive();
  }

  @Test
  void thoseWhoServedLeastServeFirst() {
    Map<String, Integer> recent = Map.of("a0", 9, "a1", 9, "a2", 9, "a3", 9, "a4", 9);

    assertThat(
            diary(List.of(), recent)
                .plan(OFFERS, new Request.Peak(LOAD_KW, 98), 0, Settings.DEFAULT)
                .bookings())
        .isNotEmpty()
        .noneMatch(booking -> recent.containsKey(booking.asset()));
  }

  @Test
  void aLostBuildingIsReplaced() {
    Request request = new Request.Peak(LOAD_KW, 98);
    Diary.Result result = diary(List.of(), Map.of()).plan(OFFERS, request, 0.1, Settings.DEFAULT);
    String lost = result.bookings().get(0).asset();
    List<Booking> left = new ArrayList<>(result.bookings().subList(1, result.bookings().size()));

    left.addAll(
        diary(left, Map.of())
            .repair(
                () -> OFFERS.stream().filter(offer -> !offer.asset().equals(lost)).toList(),
                Need.of(request, SlotValues.constant(96, 20)),
                ((Outcome.Planned) result.outcome()).plan().committedKw(),
                1,
                Settings.DEFAULT)
            .added());

    assertThat(IntStream.range(72, 80).mapToDouble(t -> bookedKw(left, t)))
        .allMatch(kw -> kw <= -1.95);
  }

  @Test
  void theReserveFollowsDelivery() {
    assertThat(Reserve.after(0.08, 0.9)).isCloseTo(0.15, within(1e-9));
    assertThat(Reserve.after(0.08, 0)).isCloseTo(0.18, within(1e-9));
    assertThat(Reserve.after(0.08, 1.2)).isCloseTo(0.065, within(1e-9));
    assertThat(Reserve.after(0.08, Double.NaN)).isEqualTo(0.08);
  }

  private static double bookedKw(List<Booking> bookings, int slot) {
    return bookings.stream()
        .filter(booking -> booking.activation().covers(DAY.slotStart(slot)))
        .mapToDouble(booking -> booking.activation().offsetKwAt(DAY.slotStart(slot)))
        .sum();
  }

  private static Diary diary(List<Booking> bookings, Map<String, Integer> recent) {
    return new Diary(DAY, DAY.start(), bookings, recent);
  }

  private static Offer offer(int number) {
    Offer plain = Examples.offer("a" + number, DAY);
    Flexibility own = plain.flexibility();
    Shift shift = new Shift(4, 0.5, 8, 8, 0.5, SlotValues.generate(96, t -> t < 4 ? 0 : -1));
    return new Offer(
        DAY,
        plain.issuedAt(),
        0.5,
        8,
        1,
        new Flexibility(own.asset(), own.baselineKw(), own.envelopes(), List.of(shift)));
  }
}
