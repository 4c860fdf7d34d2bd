package io.flexpool.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.HeatPumpState;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.history.History;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.flexibility.Envelope;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A light, sunny house whose heat pump heats or cools as it is set, and obeys any power. */
class CoolingTest {
  private static final LocalDay FIRST = Examples.day("2026-04-20");
  private static final Building BUILDING = new Building(new ComfortBand(20, 25.5), 3);

  private final SteppedClock clock = new SteppedClock(FIRST.start());
  private final History history = new History();
  private Agent agent = new Agent(AgentSettings.defaults("a", BUILDING), history, clock);
  private final List<Offer> offers = new ArrayList<>();
  private final List<Command> commands = new ArrayList<>();
  private double meanC;
  private boolean cools;
  private boolean signals;
  private boolean forecastsSun = true;
  private double roomC = 21;
  private Reading reading = Reading.MISSING;
  private int day;

  @ParameterizedTest
  @CsvSource({
    "27, true, true",
    "27, false, true",
    "20, true, true",
    "20, false, true",
    "17, true, false"
  })
  void aHomeThatCoolsFromTheStartIsNeverTestedAndIsNamedOnceItRunsForHours(
      double outdoorC, boolean sun, boolean named) {
    forecastsSun = sun;
    live(14, outdoorC, true);

    assertThat(agent.health() == Health.COOLING).isEqualTo(named);
    assertThat(commands).containsOnly(Command.NORMAL);
    assertThat(offers).isEmpty();
  }

  @Test
  void aSummerWithdrawsTheOffersOutlastsARestartAndLeavesTheModelAsItWas() {
    live(20, 6, false);
    double winterKPerKwh = agent.state().response().room().kPerKwh();
    assertThat(flexibleKw(offers.get(offers.size() - 1))).isPositive();

    live(2, 26, true);
    assertThat(flexibleKw(offers.get(offers.size() - 1))).isZero();
    live(20, 26, true);
    assertThat(offers).isEmpty();
    agent = new Agent(agent.settings(), history, agent.state(), clock);
    // In a cool spell it rests, and is still set to cool.
    live(3, 12, true);
    assertThat(agent.health()).isEqualTo(Health.COOLING);

    live(3, 6, false);
    assertThat(agent.health()).isNotEqualTo(Health.COOLING);
    assertThat(flexibleKw(offers.get(offers.size() - 1))).isPositive();
    assertThat(agent.state().response().room().kPerKwh())
        .isCloseTo(winterKPerKwh, withinPercentage(15));
  }

  @Test
  void aSignalEndsAnActivationAtOnceInAnyWeatherAndIsStored(@TempDir Path folder)
      throws IOException {
    live(20, 10, false);
    LocalDay next = FIRST.plusDays(day);
    agent.onSetpoints(
        new Setpoints(
            "a",
            1,
            clock.instant(),
            List.of(
                new Activation(
                    next.slotStart(8),
                    SlotValues.constant(12, 0.3),
                    SlotValues.constant(12, 0.3)))));
    agent.takeFinished();
    signals = true;

    live(2, 14, true);

    assertThat(commands).filteredOn(Command.Track.class::isInstance).hasSize(1);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.COOLING);
    try (StateFolder files = new StateFolder(folder)) {
      AgentStore store = new AgentStore(files, BUILDING);
      agent.takeFinished().forEach(store::append);
      Agent restarted =
          new Agent(
              agent.settings(), new AgentStore(files, BUILDING).history(), agent.state(), clock);
      restarted.step(new Reading(23, 10, 0));
      assertThat(restarted.health()).isEqualTo(Health.COOLING);
    }
  }

  @Test
  void aHomeThatOnlyHeatsRestsInSummerWithoutBeingCalledCooling() {
    live(20, 6, false);
    live(10, 20, false);

    assertThat(agent.health()).isNotEqualTo(Health.COOLING);
    assertThat(flexibleKw(offers.get(offers.size() - 1))).isZero();
    live(2, 8, false);
    assertThat(flexibleKw(offers.get(offers.size() - 1))).isPositive();
  }

  private static double flexibleKw(Offer offer) {
    Envelope envelope = offer.flexibility().envelopes().get(0);
    return envelope.upKw().absoluteKwh() + envelope.downKw().absoluteKwh();
  }

  private void live(int days, double outdoorC, boolean cooling) {
    meanC = outdoorC;
    cools = cooling;
    offers.clear();
    commands.clear();
    for (int i = 0; i < days; i++) {
      LocalDay today = FIRST.plusDays(day++);
      Instant start = today.slotStart(-96);
      agent.onForecast(
          new Forecast(
              today,
              today.start(),
              today.start(),
              new Weather(
                  start,
                  SlotValues.generate(288, t -> outdoorC(t / 4.0)),
                  SlotValues.generate(288, t -> forecastsSun ? sunWPerM2(t / 4.0) : Double.NaN))));
      for (int step = 0; step < 288; step++) {
        agent.takeOffer().ifPresent(offers::add);
        step(step / 12.0);
      }
    }
  }

  private void step(double hour) {
    Command command = agent.step(reading);
    double surplusKw = 0.5 + 0.002 * sunWPerM2(hour) + 0.2 * (outdoorC(hour) - roomC);
    double ownKw =
        cools ? surplusKw / 3.5 + 0.7 * (roomC - 23.5) : -surplusKw / 3.5 + 0.7 * (21.5 - roomC);
    double kw =
        Math.max(0, Math.min(command instanceof Command.Track track ? track.powerKw() : ownKw, 3));
    roomC += (surplusKw + (cools ? -3.5 : 3.5) * kw) / 12 / 5;
    reading =
        new Reading(
            Math.rint(10 * roomC) / 10,
            outdoorC(hour),
            kw,
            null,
            Double.NaN,
            new HeatPumpState(signals && cools && kw > 0, Double.POSITIVE_INFINITY, Double.NaN));
    commands.add(command);
    clock.set(clock.instant().plusSeconds(300));
  }

  private double outdoorC(double hour) {
    return meanC + 5 * Math.cos(Math.PI * (hour - 15) / 12);
  }

  private double sunWPerM2(double hour) {
    return Math.max(0, (meanC > 10 ? 800 : 250) * Math.cos(Math.PI * (hour - 13) / 12));
  }
}
