package io.flexpool.agent;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.home.HomeMethod;
import io.flexpool.agent.method.PaperMethod;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test reads as a run of control cycles, five minutes apart. */
class AgentTest {
  private final SteppedClock clock = new SteppedClock(DAY.start());
  private Agent agent = StoreBuilding.agent(DAY, clock);

  @ParameterizedTest
  @CsvSource({"2026-03-29, 92", "2026-01-22, 96", "2026-10-25, 100"})
  void offersForEverySlotOfTheLocalDay(String date, int slots) {
    LocalDay day = Examples.day(date);
    Offer offer =
        StoreBuilding.offer(StoreBuilding.agent(day, new SteppedClock(day.slotStart(-40))), day)
            .orElseThrow();
    SlotValues downKw = offer.flexibility().envelopes().get(0).downKw();
    assertThat(downKw.size()).isEqualTo(slots);
    // This building has no leak, though its baseline's slope implies one that the agent counts on.
    double exactKw = -StoreBuilding.F / StoreBuilding.A_DOWN / 12;
    assertThat(downKw.stream().min().orElseThrow()).isBetween(1.12 * exactKw, 0.95 * exactKw);
    assertThat(downKw.max()).isLessThan(-0.5);
  }

  @Test
  void thePapersMethodCanBePassedInAndFindsTheExactEnvelope() {
    AgentSettings settings = agent.settings();
    Agent paper =
        new Agent(
            settings,
            StoreBuilding.history(StoreBuilding.slots(DAY.plusDays(-1), 10)),
            AgentState.NEW,
            clock,
            new PaperMethod("a", settings.building(), settings.terms(), settings.reboundShare()));

    Flexibility offered = StoreBuilding.offer(paper, DAY).orElseThrow().flexibility();

    assertThat(offered.store()).isNull();
    assertThat(offered.envelopes().get(0).downKw().stream().min().orElseThrow())
        .isCloseTo(-StoreBuilding.F / StoreBuilding.A_DOWN / 12, within(0.02));
  }

  @Test
  @SuppressWarnings("deprecation")
  void theDeployedLearnerOffersTheSameUnderItsReleasedName() {
    AgentSettings settings = agent.settings();
    Agent released =
        new Agent(
            settings,
            StoreBuilding.history(StoreBuilding.slots(DAY.plusDays(-1), 10)),
            AgentState.NEW,
            clock,
            new HomeMethod("a", settings.building(), settings.terms(), settings.reboundShare(), 7));

    assertThat(StoreBuilding.offer(released, DAY))
        .isPresent()
        .isEqualTo(StoreBuilding.offer(agent, DAY));
    assertThat(released.state().response()).isEqualTo(agent.state().response());
  }

  @Test
  void aRepeatedOrPastForecastGetsNoOffer() {

    assertThat(StoreBuilding.offer(agent, DAY.plusDays(-1))).isEmpty();
    assertThat(StoreBuilding.offer(agent, DAY)).isPresent();
    assertThat(StoreBuilding.offer(agent, DAY)).isEmpty();
  }

  @Test
  void withoutSamplesItTestsInsteadOfOffering() {
    Agent novice =
        new Agent(agent.settings(), StoreBuilding.history(StoreBuilding.slots(DAY, 0)), clock);
    assertThat(StoreBuilding.offer(novice, DAY)).isEmpty();
    assertThat(novice.phase()).isEqualTo(Phase.TESTING);
  }

  @Test
  void followsAnActivationReportsItAndLetsItExpire() {
    dispatch(1, -1, 1);
    assertThat(List.of(cycle(21, 2), cycle(21, 1), cycle(21, 1.1)))
        .containsOnly(new Command.Track(1, -1));
    assertThat(cycle(21, 0.9)).isEqualTo(Command.NORMAL);
    SlotReport slot = reports().get(0);
    assertThat(slot.start()).isEqualTo(DAY.start());
    assertThat(slot.powerKw()).isCloseTo(1, within(1e-9));
    assertThat(slot.offsetKw()).isCloseTo(-1, within(1e-9));
    assertThat(reports()).isEmpty();
  }

  @Test
  void onlyAHigherRevisionReplacesSetpoints() {
    dispatch(5, -1, 12);
    dispatch(4, 1, 12);
    assertThat(cycle(21, 2)).isEqualTo(new Command.Track(1, -1));
    agent.onSetpoints(new Setpoints("a", 6, DAY.start(), List.of()));
    assertThat(cycle(21, 2)).isEqualTo(Command.NORMAL);
  }

  @Test
  void aRetainedActivationFromYesterdayDoesNotRunAgain() {
    dispatch(1, -1, 12);
    clock.set(DAY.end());
    assertThat(cycle(21, 2)).isEqualTo(Command.NORMAL);
  }

  @Test
  void powerIsKeptWithinTheHeatPumpsRange() {
    dispatch(1, 50, 12);
    assertThat(cycle(21, 2)).isEqualTo(new Command.Track(4, 2));
  }

  @Test
  void theGuardStopsAheadOfTheLimitForGoodAndSaysWhy() {
    dispatch(1, -1, 12);
    for (double indoorC : new double[] {19.9, 19.8, 19.7, 19.6, 19.5}) {
      assertThat(cycle(indoorC, 1)).isInstanceOf(Command.Track.class);
    }
    assertThat(cycle(19.4, 1)).isNotInstanceOf(Command.Track.class);
    assertThat(cycle(20.5, 1)).isNotInstanceOf(Command.Track.class);
    assertThat(reports()).extracting(SlotReport::stopReason).containsExactly(null, "comfort");
  }

  @ParameterizedTest
  @CsvSource({"-1, 23.8, 24.1", "1, 19.2, 18.9", "-1, 24.5, 24.9", "1, 18.5, 18.1"})
  void aRoomThatLeavesItsBandAgainstTheSteeringEndsTheActivation(
      double offsetKw, double fromC, double toC) {
    dispatch(1, offsetKw, 12);
    assertThat(List.of(cycle(fromC, 1), cycle((fromC + toC) / 2, 1)))
        .allMatch(Command.Track.class::isInstance);

    assertThat(List.of(cycle(toC, 1), cycle(21, 1))).containsOnly(Command.NORMAL);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.COMFORT);
  }

  @Test
  void soDoesOneThatMovesFurtherAgainstItThanItsAgreedDistance() {
    Building relative =
        new Building(
            Building.Kind.HOUSE,
            new ComfortBand(14, 28),
            4,
            true,
            true,
            Actuator.POWER,
            Actuator.POWER,
            new ComfortSchedule(List.of(), 1, 1));
    agent = new Agent(AgentSettings.defaults("a", relative), new History(), clock);
    dispatch(1, -1, 12);

    assertThat(List.of(cycle(23, 1), cycle(23.9, 1))).allMatch(Command.Track.class::isInstance);
    assertThat(cycle(24.1, 1)).isEqualTo(Command.NORMAL);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, 3276.7, -300, 0})
  void withoutAPlausibleIndoorReadingNothingIsSteered(double indoorC) {
    dispatch(1, -1, 12);
    assertThat(Stream.generate(() -> cycle(indoorC, Double.NaN)).limit(4))
        .containsOnly(Command.NORMAL);
    assertThat(reports())
        .containsExactly(new SlotReport(DAY.start(), Double.NaN, 0, Double.NaN, "stale_sensor"));
  }

  @Test
  void theReboundIsLimitedUntilTheHouseHasRecoveredButNeverAtTheCostOfComfort() {
    double baselineKw =
        StoreBuilding.offer(agent, DAY).orElseThrow().flexibility().baselineKw().get(1);
    dispatch(1, -1, 1);
    Stream.of(20.2, 20.1, 20.0).forEach(indoorC -> cycle(indoorC, 1));
    assertThat(((Command.Limit) cycle(20, 1)).maxKw()).isCloseTo(1.2 * baselineKw, within(0.01));
    assertThat(cycle(19.1, 1)).isEqualTo(Command.NORMAL);
    assertThat(cycle(19.5, 1)).isInstanceOf(Command.Limit.class);
    assertThat(cycle(21, 1)).isEqualTo(Command.NORMAL);
    assertThat(cycle(20, 1)).isEqualTo(Command.NORMAL);
  }

  @Test
  void anOutdoorReadingFarFromTheForecastIsReplacedByIt() {
    StoreBuilding.offer(agent, DAY);
    for (int i = 0; i < 4; i++) {
      agent.step(new Reading(21, -30, 1));
      clock.set(clock.instant().plus(Duration.ofMinutes(5)));
    }

    assertThat(agent.takeFinished().get(0).record().outdoorC())
        .isCloseTo(StoreBuilding.outdoorC(DAY.start()), within(0.01));
    assertThat(agent.health()).isEqualTo(Health.OUTDOOR_SENSOR);
  }

  @Test
  void minutesOutsideTheBandAreReported() {
    Stream.of(19.0, 18.9, 18.9, 19.0).forEach(indoorC -> cycle(indoorC, 3));
    assertThat(reports().get(0).minutesOutsideComfort()).isCloseTo(10, within(1e-9));
  }

  @Test
  void saysHowLongIsLeft() {
    Agent novice =
        new Agent(
            agent.settings(),
            StoreBuilding.history(StoreBuilding.slots(DAY, 0).subList(18 * 96, 21 * 96)),
            clock);
    assertThat(StoreBuilding.offer(novice, DAY)).isEmpty();
    assertThat(novice.status().phase()).isEqualTo("observing");
    assertThat(novice.status().daysLeft()).isEqualTo(4 + 4);
  }

  @Test
  void withoutACurrentForecastItOffersNothingAndSaysSo() {
    cycle(21, 1);
    assertThat(agent.takeOffer()).isEmpty();
    assertThat(agent.status().note()).isEqualTo("no current forecast");
  }

  @ParameterizedTest
  @CsvSource({"1.0, 0.99, 1", "0.7, 0.3, 0.7", "0.4, 0, 0"})
  void offersShrinkAsItsOwnBaselineErrs(double expectedShare, double least, double most) {
    List<SlotRecord> slots =
        StoreBuilding.slots(DAY, 10).stream()
            .map(
                s ->
                    new SlotRecord(
                        s.start(),
                        s.indoorC(),
                        s.outdoorC(),
                        0,
                        s.powerKw(),
                        s.offsetKw(),
                        s.steered(),
                        s.steered() ? Double.NaN : s.powerKw() * expectedShare))
            .toList();
    Function<Agent, Double> downKw =
        each ->
            StoreBuilding.offer(each, DAY)
                .orElseThrow()
                .flexibility()
                .envelopes()
                .get(0)
                .downKw()
                .get(20);
    Agent erring = new Agent(agent.settings(), StoreBuilding.history(slots), clock);
    Agent flawless =
        new Agent(agent.settings(), StoreBuilding.history(StoreBuilding.slots(DAY, 10)), clock);
    assertThat(Math.abs(downKw.apply(erring) / downKw.apply(flawless))).isBetween(least, most);
  }

  @Test
  void anOptOutEndsTheActivationAndWithdrawsTheOfferForItsTime() {
    StoreBuilding.offer(agent, DAY);
    dispatch(1, -1, 12);
    cycle(21, 1);
    agent.optOutUntil(DAY.slotStart(40));
    assertThat(cycle(20, 1)).isEqualTo(Command.NORMAL);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.OPT_OUT);
    assertThat(agent.status().optedOut()).isTrue();
    SlotValues upKw = agent.takeOffer().orElseThrow().flexibility().envelopes().get(0).upKw();
    assertThat(upKw.window(0, 40).max()).isZero();
    assertThat(upKw.get(40)).isPositive();
  }

  @Test
  void aClockThatIsBehindTheSchedulersNeitherSteersNorOffersNorRecordsUntilItIsSet() {
    LocalDay later = DAY.plusDays(14);
    dispatch(1, -1, 12);
    assertThat(StoreBuilding.offer(agent, later)).isEmpty();
    assertThat(Stream.generate(() -> cycle(21, 1)).limit(7)).containsOnly(Command.NORMAL);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.DOUBTFUL_CLOCK);
    assertThat(agent.status().note()).contains("clock");
    assertThat(reports()).isEmpty();

    clock.set(later.slotStart(-40));
    assertThat(agent.takeOffer()).isPresent();
  }

  @Test
  void aClockThatIsBehindItsOwnHistoryIsDoubted() {
    Agent rebooted =
        new Agent(
            agent.settings(),
            StoreBuilding.history(StoreBuilding.slots(DAY.plusDays(14), 10)),
            clock);
    assertThat(rebooted.status().note()).contains("clock");
  }

  @ParameterizedTest
  @ValueSource(ints = {-10, 30})
  void aJumpOfTheClockEndsTheActivation(int minutes) {
    dispatch(1, -1, 12);
    Stream.of(1, 2, 3).forEach(unused -> cycle(21, 1));
    clock.set(clock.instant().plus(Duration.ofMinutes(minutes)));
    assertThat(cycle(21, 1)).isEqualTo(Command.NORMAL);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.DOUBTFUL_CLOCK);
  }

  @Test
  void aShutdownIsReportedAndACrashedActivationIsNotResumed() {
    dispatch(1, -1, 12);
    cycle(21, 1);
    Agent restarted = new Agent(agent.settings(), new History(), agent.state(), clock);
    assertThat(restarted.step(new Reading(21, 2, 1))).isEqualTo(Command.NORMAL);
    assertThat(restarted.state().run().end()).isEqualTo(StopReason.RESTART);

    agent.shutDown();
    assertThat(reports()).extracting(SlotReport::stopReason).containsExactly("shutdown");
  }

  private List<SlotReport> reports() {
    return agent.takeFinished().stream().map(SlotRecorder.Finished::report).toList();
  }

  private void dispatch(long revision, double offsetKw, int slots) {
    Activation activation =
        new Activation(
            DAY.start(), SlotValues.constant(slots, offsetKw), SlotValues.constant(slots, 2));
    agent.onSetpoints(new Setpoints("a", revision, DAY.slotStart(-24), List.of(activation)));
  }

  private Command cycle(double indoorC, double powerKw) {
    Command command = agent.step(new Reading(indoorC, 2, powerKw));
    clock.set(clock.instant().plus(Duration.ofMinutes(5)));
    return command;
  }
}
