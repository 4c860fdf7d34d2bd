package io.flexpool.planner.diary;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eight like homes, of which the even ones have a tariff of their own. */
class HomePricesPlanningTest {
  private static final LocalDay DAY = Examples.DAY;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHomeLosesNoMoreEnergyThanPaysAtItsOwnTariff(boolean dayAhead) {
    SlotValues perMwh = Examples.block(96, 68, 80, 40).map(price -> 100 + price);
    Request cost = new Request.Cost(perMwh, "EUR", 0, 0, 0, SlotValues.constant(96, 0));
    HomeTariff dear = dayAhead ? new HomeTariff.DayAhead(0.4) : new HomeTariff.Flat(0.5);

    List<Booking> made = plan(cost, dear.on(DAY, Optional.of(perMwh)).orElseThrow());

    assertThat(offsetsKw(made, 1).window(68, 12).stream().sum()).isLessThan(-20);
    // The more a lost kWh costs it, the more gently a home takes heat in.
    assertThat(offsetsKw(made, 0).max()).isLessThan(0.5 * offsetsKw(made, 1).max());
    assertThat(offsetsKw(made, 0).stream().sum())
        .isLessThan(0.5 * offsetsKw(made, 1).stream().sum());
  }

  @Test
  void whileAPeakIsCutAHomeKeepsOutOfItsOwnDearHours() {
    Request peak = new Request.Peak(Examples.block(96, 68, 72, 4).map(kw -> 30 + kw), 32);
    HomePrices own =
        new HomePrices(Examples.block(96, 40, 56, 0.3).map(price -> 0.2 + price), false);
    ToDoubleFunction<SlotValues> bill =
        kw ->
            IntStream.range(0, 96).mapToDouble(t -> (own.perKwh().get(t) - 0.25) * kw.get(t)).sum();

    List<Booking> made = plan(peak, own);

    assertThat(Delivered.scheduledKw(DAY, made).window(68, 4).max()).isLessThan(-1.5);
    assertThat(bill.applyAsDouble(offsetsKw(made, 0)))
        .isLessThan(bill.applyAsDouble(offsetsKw(made, 1)) - 1);
  }

  private static List<Booking> plan(Request request, HomePrices own) {
    Store lossless = Examples.store(DAY, Examples.ANY_POWER, Examples.ANY_POWER);
    Store store =
        new Store(
            new Dynamics(0.005, 0.04, 0.08, 0.85, 0),
            Charge.NONE,
            0,
            96,
            lossless.reboundKw(),
            lossless.down(),
            lossless.up());
    Map<String, HomePrices> prices =
        IntStream.of(0, 2, 4, 6).boxed().collect(Collectors.toMap(i -> "home-" + i, i -> own));
    return plan(request, store, prices);
  }

  private static List<Booking> plan(Request request, Store store, Map<String, HomePrices> prices) {
    List<Offer> offers =
        IntStream.range(0, 8).mapToObj(i -> Examples.offer("home-" + i, DAY, store, 2)).toList();
    return new PoolPlanner(
            DAY,
            DAY.start(),
            List.of(),
            Map.of(),
            new Policy(0.9, 0, 0, TrackRecord.NONE),
            new Settings(Settings.Method.FAST, 0.01, Duration.ofHours(1), Dispatch.PROPORTIONAL))
        .plan(
            offers,
            new Brief(
                Agenda.of(request),
                Promised.nothing(96),
                Band.baselineKw(offers, 96),
                List.of(),
                prices))
        .revision()
        .made();
  }

  /** Of the even homes, or of the odd ones. */
  private static SlotValues offsetsKw(List<Booking> bookings, int parity) {
    return Delivered.scheduledKw(
        DAY, bookings.stream().filter(booking -> booking.asset().charAt(5) % 2 == parity).toList());
  }

  @Test
  void atOnePriceAHomeHeatsWhenAKwhMakesMostHeat() {
    Store plain = Examples.store(DAY, Examples.ANY_POWER, Examples.ANY_POWER);
    Store store =
        new Store(
            plain.dynamics(),
            Charge.NONE,
            0,
            96,
            plain.reboundKw(),
            plain.down(),
            plain.up(),
            Examples.block(96, 44, 68, 0.4).map(more -> 0.9 + more));
    Request cost =
        new Request.Cost(SlotValues.constant(96, 100), "EUR", 0, 0, 0, SlotValues.constant(96, 0));

    SlotValues kw = Delivered.scheduledKw(DAY, plan(cost, store, Map.of()));

    assertThat(kw.window(44, 24).stream().sum()).isGreaterThan(50);
    assertThat(kw.stream().sum()).as("the same heat takes less energy").isNegative();
    assertThat(IntStream.range(0, 96).mapToDouble(t -> kw.get(t) * store.heatPerKwh().get(t)).sum())
        .isGreaterThan(-1);
  }
}
