package io.flexpool.agent;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.history.History;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** At noon, an agent has offered for today and for tomorrow. Then something changes. */
class OfferRenewalTest {
  private static final LocalDay TOMORROW = DAY.plusDays(1);

  private final SteppedClock clock = new SteppedClock(DAY.start());
  private final History history = StoreBuilding.history(StoreBuilding.slots(DAY, 10));
  private Agent agent =
      new Agent(AgentSettings.defaults("a", StoreBuilding.BUILDING), history, clock);
  private final Map<LocalDay, Offer> before = new HashMap<>();

  @TempDir Path folder;

  @BeforeEach
  void offerForBothDays() {
    agent.onForecast(StoreBuilding.forecast(DAY));
    before.putAll(offers());
    live(12 * 60, 21, null);
    agent.onForecast(
        new Forecast(
            TOMORROW,
            clock.instant(),
            TOMORROW.slotStart(-24),
            StoreBuilding.weather(TOMORROW, -3)));
    before.putAll(offers());
  }

  @Test
  void tomorrowsForecastRenewsTodaysOfferOnItsOldBaseline() {
    assertThat(before.get(DAY).issuedAt()).isEqualTo(clock.instant());
    assertThat(before.get(DAY).flexibility().baselineKw().get(80))
        .isCloseTo(
            StoreBuilding.baselineKw(StoreBuilding.outdoorC(DAY.slotStart(80))), within(0.1));
    assertThat(offers()).isEmpty();
  }

  @Test
  void aRestartOffersForBothAgainOnTheBaselinesThatItGave() throws IOException {
    live(7 * 60, 21, null);
    restart(StoreBuilding.BUILDING, agent.state());
    // The broker hands out the retained forecast again.
    agent.onForecast(agent.state().forecast());

    Map<LocalDay, Offer> after = offers();
    assertThat(after).containsOnlyKeys(DAY, TOMORROW);
    after.forEach(
        (day, offer) -> {
          assertThat(offer.flexibility().baselineKw())
              .isEqualTo(before.get(day).flexibility().baselineKw());
          assertThat(downKw(offer, 80)).isNegative();
        });
  }

  @Test
  void aNarrowedBandRenewsBoth() throws IOException {
    restart(new Building(new ComfortBand(20.4, 24), 4), agent.state());

    assertThat(offers())
        .containsOnlyKeys(DAY, TOMORROW)
        .allSatisfy(
            (day, offer) ->
                assertThat(downKw(offer, 80)).isBetween(0.5 * downKw(before.get(day), 80), 0.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 48})
  void theStateOfAnEarlierReleaseGetsAnOfferForTodayToo(int firstSlotWithWeather)
      throws IOException {
    AgentState state = agent.state();
    Forecast latest = state.forecast();
    Forecast sent =
        new Forecast(
            TOMORROW,
            latest.issuedAt(),
            latest.gate(),
            latest.weather().window(DAY.slotStart(firstSlotWithWeather), 200));
    restart(
        StoreBuilding.BUILDING,
        new AgentState(
            null,
            sent,
            null,
            null,
            state.offeredUntil(),
            Instant.EPOCH,
            state.response(),
            Double.NaN));

    assertThat(offers()).containsOnlyKeys(DAY, TOMORROW);
  }

  @Test
  void aLateCopyOfTodaysForecastChangesNothing() {
    agent.onForecast(StoreBuilding.forecast(DAY));

    assertThat(offers()).isEmpty();
    assertThat(agent.state().forecast().day()).isEqualTo(TOMORROW);
  }

  @Test
  void anActivationLateTodayRenewsTomorrowsOffer() {
    agent.onSetpoints(
        new Setpoints(
            "a",
            1,
            clock.instant(),
            List.of(
                new Activation(
                    DAY.slotStart(88), SlotValues.constant(8, -1), SlotValues.constant(8, 1.5)))));

    assertThat(live(65, 21, null).get(TOMORROW).flexibility().store().charge().storedKwh())
        .isLessThan(-1);
  }

  @ParameterizedTest
  @CsvSource({"NaN,", "21, DEVICE_ERROR", "21, STALE_SENSOR"})
  void aFaultThatLastsWithdrawsBothUntilItEnds(double indoorC, StopReason objection) {
    assertThat(live(25, indoorC, objection)).isEmpty();

    assertThat(live(10, indoorC, objection))
        .containsOnlyKeys(DAY, TOMORROW)
        .allSatisfy((day, offer) -> assertThat(downKw(offer, 80)).isZero());
    assertThat(live(5, 21, null))
        .containsOnlyKeys(DAY, TOMORROW)
        .allSatisfy((day, offer) -> assertThat(downKw(offer, 80)).isNegative());
  }

  @Test
  void aSpentWriteBudgetWithdrawsOnlyTheNextHours() {
    Map<LocalDay, Offer> after = live(5, 21, StopReason.WRITE_BUDGET);

    assertThat(after).containsOnlyKeys(DAY);
    assertThat(after.get(DAY).flexibility().store().firstSlot()).isEqualTo(56);
  }

  private void restart(Building building, AgentState state) throws IOException {
    try (StateFolder files = new StateFolder(folder)) {
      new AgentStore(files, building).save(state);
      agent =
          new Agent(
              AgentSettings.defaults("a", building),
              history,
              new AgentStore(files, building).state(),
              clock);
    }
  }

  private Map<LocalDay, Offer> live(int minutes, double indoorC, StopReason objection) {
    Map<LocalDay, Offer> made = new HashMap<>();
    for (int i = 0; i < minutes; i += 5) {
      double outdoorC = StoreBuilding.outdoorC(clock.instant());
      agent.step(
          new Reading(
              indoorC + i % 2 * 0.01, outdoorC, StoreBuilding.baselineKw(outdoorC), objection));
      made.putAll(offers());
      clock.set(clock.instant().plusSeconds(300));
    }
    return made;
  }

  private Map<LocalDay, Offer> offers() {
    return Stream.generate(agent::takeOffer)
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .collect(Collectors.toMap(Offer::day, offer -> offer));
  }

  private static double downKw(Offer offer, int slot) {
    return offer.flexibility().envelopes().get(0).downKw().get(slot);
  }
}
