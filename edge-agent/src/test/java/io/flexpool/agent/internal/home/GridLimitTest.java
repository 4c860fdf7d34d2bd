package io.flexpool.agent.internal.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.Health;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.StopReason;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.message.GridLimit;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A home whose heat pump the grid operator blocks. */
class GridLimitTest {
  private static final Building PLAIN =
      SlabHouse.building(Actuator.POWER, new ComfortBand(18, 25), ComfortSchedule.NONE);

  private final SlabHouse house = new SlabHouse(PLAIN, 8, 0);

  @Test
  void aBlockEndsTheActivationAndIsReportedWithItsTimes() {
    Offer offer = house.live(16).offer().orElseThrow();
    Instant from = offer.day().slotStart(42).plusSeconds(300);
    Instant until = offer.day().slotStart(46);
    house.blocked = time -> !time.isBefore(from) && time.isBefore(until);
    raise(offer, 40, 12);
    house.agent.takeFinished();

    house.runDay();

    assertThat(house.commands.subList(120, 127)).allMatch(Command.Track.class::isInstance);
    assertThat(house.commands.subList(127, 288)).containsOnly(Command.NORMAL);
    List<SlotReport> limited =
        house.agent.takeFinished().stream()
            .map(SlotRecorder.Finished::report)
            .filter(report -> report.gridLimit() != null)
            .toList();
    assertThat(limited).hasSize(4).allMatch(report -> report.stopReason().equals("grid_limit"));
    assertThat(limited.get(0).gridLimit())
        .isEqualTo(new GridLimit(from, offer.day().slotStart(43), 0));
    assertThat(limited.get(3).gridLimit().until()).isEqualTo(until);
    assertThat(Messages.REPORT.decode(Messages.REPORT.encode(new Report("a", limited))).slots())
        .extracting(SlotReport::gridLimit)
        .isEqualTo(limited.stream().map(SlotReport::gridLimit).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 14})
  void aDailyBlockStaysOutOfTheBaselineAndIsNotOffered(int fromDay) {
    house.blocked =
        time ->
            time.isAfter(SlabHouse.FIRST.plusDays(fromDay).start())
                && List.of(11, 12).contains(time.atZone(SlabHouse.FIRST.zone()).getHour());
    Flexibility free = new SlabHouse(PLAIN, 8, 0).live(29).offer().orElseThrow().flexibility();

    Flexibility offered = house.live(29).offer().orElseThrow().flexibility();

    assertThat(offered.baselineKw().window(44, 8).absoluteKwh())
        .isCloseTo(free.baselineKw().window(44, 8).absoluteKwh(), withinPercentage(20));
    assertThat(offered.baselineKw().absoluteKwh())
        .isCloseTo(free.baselineKw().absoluteKwh(), withinPercentage(10));
    assertThat(offered.store().down().feltKwh().window(44, 8).stream()).containsOnly(Store.MAX_KWH);
    assertThat(offered.envelopes().get(0).upKw().window(33, 19).max()).isZero();
    assertThat(offered.envelopes().get(0).downKw().get(64)).isLessThan(-0.3);
    assertThat(house.agent.status().note()).isEmpty();
  }

  @Test
  void withoutTheInputAHeatPumpThatStaysOffIsNoticed() {
    Offer offer = house.live(16).offer().orElseThrow();
    house.knowsOfBlocks = false;
    house.blocked =
        time -> !time.isBefore(offer.day().slotStart(84)) && time.isBefore(offer.day().end());
    raise(offer, 84, 12);

    house.runDay();

    assertThat(house.agent.state().run().end()).isEqualTo(StopReason.NO_RESPONSE);
    assertThat(house.commands.subList(3 * 89, 288)).containsOnly(Command.NORMAL);
    assertThat(house.agent.status().note()).contains("signals.grid_limit");
    house.runDay();
    assertThat(house.agent.health()).isNotEqualTo(Health.NOT_RESPONDING);
  }

  @Test
  void soIsOneThatGoesOnRunning() {
    Offer offer = house.live(16).offer().orElseThrow();
    house.obeys = false;
    house.block(offer, 8, 12);

    house.runDay();

    assertThat(house.agent.state().run().end()).isEqualTo(StopReason.NO_RESPONSE);
  }

  private void raise(Offer offer, int from, int slots) {
    house.agent.onSetpoints(
        new Setpoints(
            "slab",
            1,
            house.clock.instant(),
            List.of(
                new Activation(
                    offer.day().slotStart(from),
                    SlotValues.constant(slots, 1),
                    offer.flexibility().baselineKw().window(from, slots)))));
  }
}
