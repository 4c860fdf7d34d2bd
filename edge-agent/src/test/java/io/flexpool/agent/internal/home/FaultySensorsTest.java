package io.flexpool.agent.internal.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Health;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.message.Offer;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A home whose truth is known, behind sensors that fail. */
class FaultySensorsTest {
  private static final Building PLAIN =
      SlabHouse.building(Actuator.POWER, new ComfortBand(19, 24), ComfortSchedule.NONE);

  @ParameterizedTest
  @CsvSource({"2, 0", "4, 0", "8, 0", "14, 0", "4, 1", "4, 1.8"})
  void aFrozenSensorStopsSteeringBeforeTheRoomReachesItsLimit(
      double roomKwhPerK, double turnedDownK) {
    SlabHouse house = new SlabHouse(PLAIN, roomKwhPerK, 0).live(16);
    Offer offer = house.offer().orElseThrow();
    house.frozenC = 21;
    house.turnedDownK = turnedDownK;
    house.block(offer, 48, 44);
    house.agent.takeFinished();
    house.runDay();

    assertThat(Collections.min(house.roomsC)).isGreaterThan(19);
    assertThat(house.agent.health()).isEqualTo(Health.FROZEN_SENSOR);
    List<SlotRecorder.Finished> slots = house.agent.takeFinished();
    assertThat(slots).anyMatch(slot -> "stale_sensor".equals(slot.report().stopReason()));
    assertThat(slots.get(slots.size() - 1).report().minutesOutsideComfort())
        .as("unknown, not 0")
        .isNaN();
  }

  @ParameterizedTest
  @CsvSource({
    "2, 12, 0",
    "4, 12, 0",
    "4, 24, 0",
    "8, 36, 0",
    "14, 60, 0",
    "4, 12, 0.5",
    "8, 36, 0.5"
  })
  void soDoesOneThatFreezesInMidSpell(double roomKwhPerK, int afterSteps, double powerShare) {
    SlabHouse house = new SlabHouse(PLAIN, roomKwhPerK, 0).live(16);
    house.colderK = 4;
    Offer offer = house.live(2).offer().orElseThrow();
    house.freezesAt = offer.day().slotStart(48).plusSeconds(300L * afterSteps);
    house.lower(offer, 48, 44, powerShare);
    house.runDay();

    assertThat(house.agent.health()).isEqualTo(Health.FROZEN_SENSOR);
    assertThat(Collections.min(house.roomsC)).isGreaterThan(19);
  }

  @Test
  void aFrozenSensorWithdrawsTheOfferOutlastsARestartAndIsForgivenOnceItMoves() {
    SlabHouse house = new SlabHouse(PLAIN, 4, 0).live(16);
    house.frozenC = 21;
    house.block(house.offer().orElseThrow(), 48, 24);
    house.runDay();

    assertThat(house.offer().orElseThrow().flexibility().envelopes().get(0).downKw().absoluteKwh())
        .isZero();
    Agent restarted =
        new Agent(house.agent.settings(), new History(), house.agent.state(), house.clock);
    restarted.step(new Reading(21, 2, 1));
    assertThat(restarted.status().health()).isEqualTo("frozen_sensor");
    restarted.step(new Reading(20.9, 2, 1));
    assertThat(restarted.lastReading().indoorC()).isEqualTo(20.9);
  }

  @Test
  void aSensorThatWasAlwaysFrozenEndsTheTestsAndIsNamed() {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0);
    house.frozenC = 21;
    house.live(30);

    assertThat(steeredHours(house)).isLessThan(8);
    assertThat(house.agent.status().note()).contains("room sensor");
  }

  @Test
  void aRoomThatIsReallyHeldSteadyIsNoAlarm() {
    SlabHouse house = new SlabHouse(PLAIN, 14, 0).live(16);
    for (int day = 0; day < 20; day++) {
      house.colderK = day / 4.0;
      house.live(1);
    }

    assertThat(house.agent.recentSlots(30)).noneMatch(slot -> Double.isNaN(slot.indoorC()));
  }

  @Test
  void testsThatTheHeatPumpIgnoresRunOutOfBudgetAndSayWhy() {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0);
    house.obeys = false;
    house.live(40).offer();

    assertThat(steeredHours(house)).isBetween(20.0, 40.0);
    assertThat(house.agent.status().note()).contains("obeys this way of driving");
    assertThat(house.agent.status().daysLeft()).isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void aMeterThatShowsNextToNothingIsNamedAndNeverTested(double scale) {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0);
    house.meterScale = scale;
    house.live(20);

    assertThat(steeredHours(house)).isZero();
    assertThat(house.agent.status().note()).contains("check the meter");
  }

  @ParameterizedTest
  @CsvSource({
    "0, , 0, 960",
    "0, 0, 0, 960",
    ", , 0, 960",
    ", , 0.7, 960",
    ", -30, , 960",
    ", -30, , 30"
  })
  void whatCannotBeInAHistoryIsNotLearned(
      Double indoorC, Double outdoorC, Double powerKw, int count) {
    List<SlotRecord> sound =
        StoreBuilding.slots(Examples.DAY, 30, 10).stream()
            .map(slot -> withOutdoor(slot, slot.outdoorC() - 5))
            .toList();
    List<SlotRecord> spoilt = new ArrayList<>(sound);
    for (int t = sound.size() - 192 - count; t < sound.size() - 192; t++) {
      SlotRecord slot = sound.get(t);
      spoilt.set(
          t,
          new SlotRecord(
              slot.start(),
              indoorC == null ? slot.indoorC() : indoorC,
              outdoorC == null ? slot.outdoorC() : outdoorC,
              0,
              powerKw == null ? slot.powerKw() : powerKw,
              slot.offsetKw(),
              slot.steered(),
              Double.NaN));
    }

    for (double shiftK : new double[] {-5, -20}) {
      assertThat(baselineKwh(spoilt, shiftK))
          .as("%s K colder", -shiftK)
          .isCloseTo(baselineKwh(sound, shiftK), withinPercentage(2));
    }
  }

  @Test
  void aSensorThatReportsOnlyLargeChangesWidensTheGuardsMargin() {
    ComfortBand band = new ComfortBand(19.5, 24);
    double[] coldestC = new double[2];
    for (int stepK = 0; stepK < 2; stepK++) {
      SlabHouse house =
          new SlabHouse(
                  new Building(
                      Building.Kind.HOUSE,
                      band,
                      3,
                      true,
                      true,
                      Actuator.SWITCH,
                      Actuator.POWER,
                      ComfortSchedule.NONE,
                      stepK),
                  3,
                  0)
              .live(20);
      house.block(house.offer().orElseThrow(), 24, 40);
      house.runDay();
      coldestC[stepK] = Collections.min(house.roomsC);
    }

    assertThat(coldestC[1] - coldestC[0]).isBetween(0.6, 1.2);
  }

  private static SlotRecord withOutdoor(SlotRecord slot, double outdoorC) {
    return new SlotRecord(
        slot.start(),
        slot.indoorC(),
        outdoorC,
        0,
        slot.powerKw(),
        slot.offsetKw(),
        slot.steered(),
        Double.NaN);
  }

  private static double baselineKwh(List<SlotRecord> slots, double shiftK) {
    LocalDay day = Examples.DAY;
    Learner learner =
        new HomeLearner("a", StoreBuilding.BUILDING, OfferTerms.DEFAULT, 0.2, 7, StoredModel.NONE);
    learner.learn(
        StoreBuilding.history(slots), StoreBuilding.weather(day, shiftK), day.zone(), day.start());
    return learner.learned().baselineKw().window(day).values().absoluteKwh();
  }

  private static double steeredHours(SlabHouse house) {
    return house.agent.recentSlots(60).stream().filter(SlotRecord::steered).count() * Slots.HOURS;
  }
}
