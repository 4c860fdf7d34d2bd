package io.flexpool.agent.internal.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.cli.AgentCommand;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Homes whose meter holds hot water that no signal tells of, against the same homes without it. */
class UnsignalledHotWaterTest {
  private static final Building PLAIN =
      SlabHouse.building(Actuator.POWER, new ComfortBand(19, 24), ComfortSchedule.NONE);

  @ParameterizedTest
  @CsvSource({
    "4, 7, 2, 2, 6, false", "8, 7, 14, 2, 6, false", "14, 7, 2, 3, 9, false",
        "4, 7, 11, 2, 3, true",
    "4, 1, 5, 1, 2.5, true", "8, 1, 13, 1.5, 2, false", "8, 1, 18, 1, 2.5, true",
        "14, 1, 3, 1, 3, false",
    "4, 1, , 1, 2.5, true", "8, 1, , 1, 2, false"
  })
  void theStoreIsWithinAQuarterOfThatWithoutRuns(
      double roomKwhPerK, int everyDays, Double hour, double hours, double kw, boolean displaces) {
    SlabHouse without = house(roomKwhPerK, time -> 0);
    SlabHouse with = house(roomKwhPerK, runs(everyDays, hour, hours, kw));
    with.displacesHeating = displaces;

    Offer plain = without.live(21).offer().orElseThrow();
    Offer offer = with.live(21).offer().orElseThrow();

    for (int direction : new int[] {-1, 1}) {
      assertThat(storeKwh(offer, direction))
          .isCloseTo(storeKwh(plain, direction), withinPercentage(25));
    }
    assertThat(plain.detail().hotWaterKw().absoluteKwh()).isLessThan(0.1);
    assertThat(offer.detail().hotWaterKw().absoluteKwh())
        .as("hot water, apart")
        .isBetween(0.3 * hours * kw / everyDays, 1.6 * hours * kw / everyDays);
    assertThat(with.agent.recentSlots(21))
        .as("no run is taken for a frozen sensor")
        .noneMatch(
            slot -> slot.start().isAfter(SlabHouse.FIRST.start()) && Double.isNaN(slot.indoorC()));
  }

  @Test
  void theTestsBoundAStoreThatOtherLoadOnTheMeterWouldInflate() {
    // Some other load on the same meter, for six hours on end.
    SlabHouse with = house(4, runs(2, 15.0, 6, 3));
    SlabHouse without = house(4, time -> 0);

    assertThat(storeKwh(with.live(21).offer().orElseThrow(), -1))
        .isCloseTo(storeKwh(without.live(21).offer().orElseThrow(), -1), withinPercentage(25));
  }

  @Test
  void theSharedCaseOffersTheSameStoreWithItsWeeklyDisinfection() {
    assertThat(storeKwh(offerFrom("legionella_6kw_2h"), -1))
        .isCloseTo(storeKwh(offerFrom("legionella_none"), -1), withinPercentage(25));
  }

  private static Offer offerFrom(String history) {
    Path cases = Folders.shared("cases/gateway");
    return Messages.OFFER.read(
        Exit.command(
                new AgentCommand(),
                "envelope",
                "--history",
                cases.resolve(history + ".csv.gz"),
                "--forecast",
                cases.resolve("legionella_forecast.csv"),
                "--day",
                "2026-01-22",
                "--zone",
                "Europe/Zurich",
                "--max-power-kw",
                3,
                "--json")
            .json());
  }

  private static SlabHouse house(double roomKwhPerK, ToDoubleFunction<Instant> runsKw) {
    SlabHouse house = new SlabHouse(PLAIN, roomKwhPerK, 0);
    house.unsignalledKw = runsKw;
    return house;
  }

  /** Without an {@code hour}, each day has another. */
  private static ToDoubleFunction<Instant> runs(
      int everyDays, Double hour, double hours, double kw) {
    return time -> {
      Duration since = Duration.between(SlabHouse.FIRST.start(), time);
      double from = hour != null ? hour : new SplittableRandom(since.toDays()).nextDouble(22);
      double into = since.toMinutes() % 1440 / 60.0 - from;
      return since.toDays() % everyDays == everyDays / 2 && into >= 0 && into < hours ? kw : 0;
    };
  }

  private static double storeKwh(Offer offer, int direction) {
    return offer.flexibility().store().side(direction).feltKwh().stream().average().orElseThrow();
  }
}
