package io.flexpool.agent.internal.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.Phase;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.cli.AgentCommand;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Messages;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.testing.Exit;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A home comes with three weeks of its meter, and the agent then sees two weekdays of it. */
class MeterHistoryTest {
  private static final Building PLAIN =
      SlabHouse.building(Actuator.POWER, new ComfortBand(18, 25), ComfortSchedule.NONE);
  private static final LocalDay SATURDAY = SlabHouse.FIRST.plusDays(26);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMeterTeachesTheWeekendsTimerThatTheAgentHasNotSeen(boolean withOutdoor)
      throws IOException {
    List<SlotRecord> lived = lived();
    History history =
        HistoryFile.read(
            meterFile(lived, withOutdoor), ReadOptions.NONE, PLAIN, SATURDAY.plusDays(-2).start());
    Agent agent =
        new Agent(AgentSettings.defaults("a", PLAIN), history, new SteppedClock(SATURDAY.start()));
    assertThat(StoreBuilding.offer(agent, SATURDAY)).isEmpty();
    assertThat(agent.phase()).as("until it has seen the room").isEqualTo(Phase.OBSERVING);

    lived.subList(lived.size() - 2 * 96, lived.size()).forEach(history::add);
    Learner learner = new HomeLearner("a", PLAIN, OfferTerms.DEFAULT, 0.2, 7, StoredModel.NONE);
    learner.learn(history, StoreBuilding.weather(SATURDAY, 0), SATURDAY.zone(), SATURDAY.start());

    // On weekdays the heating starts at 05:00, and at weekends at 07:00.
    Series baselineKw = learner.learned().baselineKw();
    assertThat(baselineKw.at(SATURDAY.slotStart(24)))
        .isLessThan(0.3 * baselineKw.at(SATURDAY.plusDays(-1).slotStart(24)));
  }

  @Test
  void envelopeGivesItsBaselineAndNoFlexibility() throws IOException {
    List<SlotRecord> lived = lived();
    Path meter = meterFile(lived, true);

    Exit exit =
        Exit.command(
            new AgentCommand(),
            "envelope",
            "--history",
            meter,
            "--forecast",
            meter,
            "--day",
            SATURDAY.plusDays(-2).date(),
            "--zone",
            SATURDAY.zone(),
            "--max-power-kw",
            3,
            "--json");

    assertThat(exit.err()).contains("no room temperature");
    Flexibility offered = Messages.OFFER.read(exit.json()).flexibility();
    assertThat(offered.baselineKw().absoluteKwh())
        .isCloseTo(
            lived.subList(24 * 96, 25 * 96).stream().mapToDouble(slot -> slot.meterKw() / 4).sum(),
            withinPercentage(10));
    assertThat(offered.envelopes().get(0).upKw().max()).isZero();
    assertThat(offered.store().firstSlot()).isEqualTo(96);
  }

  /** Unsteered, since its agent never gets a forecast. */
  private static List<SlotRecord> lived() {
    SlabHouse house = new SlabHouse(PLAIN, 8, 0);
    house.timer = true;
    IntStream.range(0, 27).forEach(day -> house.runDay());
    return house.agent.recentSlots(60).stream()
        .filter(slot -> slot.start().isBefore(SATURDAY.start()))
        .toList();
  }

  private Path meterFile(List<SlotRecord> slots, boolean withOutdoor) throws IOException {
    return Files.writeString(
        folder.resolve("meter.csv"),
        slots.stream()
            .map(
                slot ->
                    slot.start()
                        + ","
                        + slot.meterKw()
                        + (withOutdoor ? "," + slot.outdoorC() : ""))
            .collect(
                Collectors.joining(
                    "\n", withOutdoor ? "time,power_kw,outdoor_c\n" : "time,power_kw\n", "\n")));
  }
}
