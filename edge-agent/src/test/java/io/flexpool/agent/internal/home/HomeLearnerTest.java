package io.flexpool.agent.internal.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import java.time.LocalTime;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class HomeLearnerTest {
  private static final ComfortBand WIDE = new ComfortBand(18, 25);
  private static final Building PLAIN =
      SlabHouse.building(Actuator.POWER, WIDE, ComfortSchedule.NONE);

  @Test
  void theBaselineFollowsTimersAndTheWeekendAndKeepsHotWaterApart() {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0);
    house.timer = true;
    house.live(32);
    Offer friday = house.offer().orElseThrow();
    house.runDay();
    assertThat(meanKw(friday, 0, 5)).isLessThan(0.05);
    assertThat(meanKw(friday, 5, 7)).isCloseTo(house.meanKw(5, 7), withinPercentage(15));

    Offer saturday = house.offer().orElseThrow();
    assertThat(meanKw(saturday, 5, 7)).isLessThan(0.15 * meanKw(friday, 5, 7));
    assertThat(saturday.detail().hotWaterKw().get(81))
        .isCloseTo(SlabHouse.HOT_WATER_KW, withinPercentage(10));
    assertThat(saturday.detail().hotWaterKw().get(40)).isLessThan(0.02);
    assertThat(saturday.flexibility().baselineKw().get(81))
        .isCloseTo(SlabHouse.HOT_WATER_KW, withinPercentage(15));
    SlotReport run = house.agent.takeFinished().get(81).report();
    assertThat(List.of(run.powerKw(), run.hotWaterKw())).containsOnly(SlabHouse.HOT_WATER_KW);
  }

  @Test
  void aHeavyHouseWithAWanderingSensorIsLearnedWithAnHonestError() {
    double sumK = 0;
    for (int seed = 0; seed < 6; seed++) {
      SlabHouse house = new SlabHouse(PLAIN, 14, 0.25);
      house.random = new Random(seed);
      Response.Room room = steered(house).room();
      assertThat(room.kPerKwh()).isCloseTo(house.kPerKwh(), within(2.5 * room.errorKPerKwh()));
      assertThat(room.errorKPerKwh()).isLessThan(0.7 * house.kPerKwh());
      sumK += room.kPerKwh() / house.kPerKwh();
    }
    assertThat(sumK / 6).isBetween(0.8, 1.2);
  }

  @Test
  void aScreedIsLearnedWithItsLagAndItsRebound() {
    SlabHouse house = new SlabHouse(PLAIN, 4, 0);
    Response response = steered(house);
    assertThat(response.room().kPerKwh()).isCloseTo(house.kPerKwh(), withinPercentage(15));
    assertThat(response.room().lagHours()).isBetween(0.6, 1.7);

    Offer offer = house.offer().orElseThrow();
    house.block(offer, 40, 8);
    house.runDay();
    Dynamics dynamics = response.device().dynamics();
    Charge charge = Charge.NONE;
    double reboundKw = 0;
    for (int t = 40; t < 56; t++) {
      double offsetKw =
          t < 48 ? -offer.flexibility().baselineKw().get(t) : dynamics.offsetKw(charge, 0, -3, 3);
      charge = dynamics.next(charge, offsetKw);
      reboundKw += t < 48 ? 0 : offsetKw / 8;
    }
    assertThat(reboundKw)
        .isCloseTo(house.meanKw(12, 14) - meanKw(offer, 12, 14), withinPercentage(35));
  }

  @Test
  void aHomeThatIsBlockedEveryEveningKeepsItsEveningBaselineAsTheWinterDeepens() {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0).live(16);
    SlabHouse twin = new SlabHouse(PLAIN, 8, 0).live(16);
    int rests = 0;
    double blockedShare = 0;
    double reboundShare = 0;
    for (int day = 0; day < 80; day++) {
      house.colderK = twin.colderK = day / 10.0;
      Offer offer = house.offer().orElseThrow();
      boolean rest =
          offer.flexibility().store().firstSlot() == offer.flexibility().store().endSlot();
      if (!rest) {
        house.block(offer, 68, 10);
      }
      house.runDay();
      twin.runDay();
      rests += rest ? 1 : 0;
      blockedShare += day < 70 ? 0 : meanKw(offer, 17, 19) / twin.meanKw(17, 19) / 10;
      reboundShare += day < 70 ? 0 : meanKw(offer, 20, 23) / twin.meanKw(20, 23) / 10;
    }
    assertThat(blockedShare).isBetween(0.96, 1.04);
    // What the model lacks of the rebound passes for baseline, until a day of rest corrects it.
    assertThat(reboundShare).isBetween(0.95, 1.15);
    assertThat(rests).as("one day in 30").isBetween(2, 3);
  }

  @Test
  void theGuardReleasesAScreedEarlyEnoughForItsLagAndForHotWater() {
    SlabHouse house =
        new SlabHouse(
                SlabHouse.building(Actuator.POWER, new ComfortBand(19.8, 24), ComfortSchedule.NONE),
                3,
                0)
            .live(20);
    for (int start : new int[] {24, 60, 64, 68, 72}) {
      house.block(house.offer().orElseThrow(), start, 24);
      house.runDay();
      assertThat(house.meanKw(start / 4, start / 4 + 6))
          .as("heat within the block")
          .isGreaterThan(0.2);
      assertThat(Collections.min(house.roomsC)).as("from slot %s", start).isBetween(19.8, 20.4);
      house.live(1);
    }
  }

  @Test
  void aBlockIsOfferedWithinItsTwoHoursAndWithTheHomesOwnRebound() {
    Flexibility blocked = offered(SlabHouse.building(Actuator.BLOCK, WIDE, ComfortSchedule.NONE));
    Flexibility limited = offered(PLAIN);

    assertThat(blocked.store().down().lever().maxSlots()).isEqualTo(8);
    List<Shift> down = blocked.shifts().stream().filter(shift -> shift.kw().get(40) < 0).toList();
    assertThat(down).isNotEmpty().allMatch(shift -> shift.durationSlots() <= 8);
    assertThat(down.get(0).reboundShare()).isGreaterThan(limited.shifts().get(0).reboundShare());
    assertThat(-blocked.envelopes().get(0).downKw().get(40))
        .as("two hours of three, less the third one's rebound")
        .isBetween(0.3 * blocked.baselineKw().get(40), 0.6 * blocked.baselineKw().get(40));
  }

  @Test
  void aHomeBelowItsBandOffersOnlyTheWayUpUnlessItsComfortIsADistance() {
    Flexibility cold =
        offered(SlabHouse.building(Actuator.POWER, new ComfortBand(22, 26), ComfortSchedule.NONE));
    assertThat(cold.envelopes().get(0).downKw().stream()).containsOnly(0.0);
    assertThat(cold.envelopes().get(0).upKw().get(40)).isGreaterThan(1);
    assertThat(cold.store().down().feltKwh().stream()).allMatch(kwh -> kwh > 0);

    Flexibility relative =
        offered(
            SlabHouse.building(
                Actuator.POWER, new ComfortBand(14, 28), new ComfortSchedule(List.of(), 1, 1)));
    assertThat(relative.store().down().feltKwh().get(40))
        .isBetween(-1 / new SlabHouse(PLAIN, 8, 0).kPerKwh(), -1.0);
  }

  @Test
  void aLowerBandAtNightOpensTheNightAndClosesInTimeForTheMorning() {
    ComfortSchedule night =
        new ComfortSchedule(
            List.of(
                new ComfortSchedule.Period(
                    LocalTime.of(22, 0), LocalTime.of(7, 0), new ComfortBand(17, 25))),
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY);
    Store.Side down =
        offered(SlabHouse.building(Actuator.POWER, new ComfortBand(20, 25), night)).store().down();

    assertThat(down.feltKwh().get(90)).isLessThan(3 * down.feltKwh().get(50));
    assertThat(down.storedKwh().get(26)).isGreaterThan(down.storedKwh().get(4));
    assertThat(down.feltKwh().get(26)).isGreaterThan(down.feltKwh().get(90) / 3);
  }

  private static Response steered(SlabHouse house) {
    house.live(16);
    for (int day = 0; day < 20; day++) {
      house.block(house.offer().orElseThrow(), 8 + 29 * day % 56, 12);
      house.runDay();
    }
    return house.agent.state().response();
  }

  private static Flexibility offered(Building building) {
    return new SlabHouse(building, 8, 0).live(24).offer().orElseThrow().flexibility();
  }

  private static double meanKw(Offer offer, int fromHour, int toHour) {
    return offer.flexibility().baselineKw().window(4 * fromHour, 4 * (toHour - fromHour)).stream()
        .average()
        .orElseThrow();
  }

  @Test
  void aHomeWhoseOwnSwingsFillItsBandIsNotTestedAndSaysWhy() {
    SlabHouse house =
        new SlabHouse(
                SlabHouse.building(Actuator.POWER, WIDE, new ComfortSchedule(List.of(), 0.5, 0.5)),
                8,
                0.4)
            .live(20);

    assertThat(house.offer()).isEmpty();
    assertThat(house.commands).containsOnly(Command.NORMAL);
    assertThat(house.agent.status().note()).contains("too near its comfort limits");
  }

  @Test
  void anOfferSaysHowMuchMoreHeatAKwhMakesInTheMildHours() {
    DoubleUnaryOperator spread =
        yieldPerK -> {
          SlabHouse house = new SlabHouse(PLAIN, 8, 0);
          house.yieldPerK = yieldPerK;
          steered(house);
          SlotValues heat = house.offer().orElseThrow().flexibility().store().heatPerKwh();
          return heat.window(16, 24).stream().sum() / 24 - heat.window(64, 24).stream().sum() / 24;
        };

    // Around 07:00 it is 4 K milder than around 19:00. A month moves the usual figure only a
    // little.
    double airSource = spread.applyAsDouble(0.03);
    assertThat(airSource).isBetween(0.06, 0.13);
    assertThat(spread.applyAsDouble(0)).isBetween(0.0, airSource - 0.005);
  }
}
