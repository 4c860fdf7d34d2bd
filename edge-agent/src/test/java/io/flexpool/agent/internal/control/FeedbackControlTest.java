package io.flexpool.agent.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.HeatPumpState;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.internal.state.FeedbackUse;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.offering.FeedbackTerms;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Feedback;
import io.flexpool.testing.Examples;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Control cycles of five minutes, in a room whose band begins at 19 °C. */
class FeedbackControlTest {
  private static final Decision UNSTEERED = new Decision(Command.NORMAL, null);
  private static final ComfortBand BAND = new ComfortBand(19, 24);

  private Instant now = Examples.DAY.slotStart(4);
  private FeedbackControl control =
      control("a", Actuator.POWER, FeedbackTerms.DEFAULT, FeedbackUse.NONE);
  private Decision planned = UNSTEERED;
  private double roomC = 21;
  private double hotWaterKw;
  private HeatPumpState state = tank(48);
  private StopReason objection;

  @Test
  void aLevelLowersAboutThatShareOfTheHomesAndThoseWithMoreRoomFirst() {
    assertThat(shareLowered(0.3, 20, FeedbackUse.NONE)).isCloseTo(0.3, within(0.05));
    assertThat(shareLowered(0.3, 21, FeedbackUse.NONE)).isGreaterThan(0.45);
    assertThat(shareLowered(1, 20, FeedbackUse.NONE)).isEqualTo(1);
    assertThat(shareLowered(0, 21, FeedbackUse.NONE)).isZero();
  }

  @Test
  void aHomeThatHasServedLatelyIsAskedLater() {
    assertThat(shareLowered(0.3, 20, new FeedbackUse(Examples.DAY.end(), 0, 0, 720, Instant.EPOCH)))
        .isLessThan(0.15);
  }

  @Test
  void aRunLastsItsLeastTimeAndIsFollowedByARest() {
    assertThat(cycle(1).command()).isEqualTo(new Command.Track(0, -0.001, true));
    assertThat(lowered(0, 2)).containsExactly(true, false);
    assertThat(lowered(1, 2)).containsExactly(false, true);
  }

  @Test
  void withoutAnOrderItLetsGoAtOnce() {
    cycle(1);
    assertThat(control.decide(controlCycle(), planned, OptionalDouble.empty(), Examples.ZURICH))
        .isEqualTo(planned);
  }

  @ParameterizedTest
  @EnumSource(StopReason.class)
  void anyObjectionEndsARunAndKeepsOneFromBeginning(StopReason reason) {
    cycle(1);
    objection = reason;
    assertThat(lowered(1, 12)).containsOnly(false);
  }

  @Test
  void aRoomNearItsLimitOrUnknownIsNotLowered() {
    cycle(1);
    roomC = 19.1;
    assertThat(lowered(1, 12)).containsOnly(false);
    roomC = Double.NaN;
    assertThat(lowered(1, 12)).containsOnly(false);
  }

  @Test
  void theOwnersCapHoldsOverCrashesAndUntilMidnight() {
    FeedbackTerms terms = new FeedbackTerms(45, 38);
    control = control("a", Actuator.SWITCH, terms, FeedbackUse.NONE);
    assertThat(lowered(1, 4)).containsOnly(true);
    control =
        control(
            "a",
            Actuator.SWITCH,
            terms,
            FeedbackUse.read(JsonSource.parseOwn(control.use().write().toString())));
    assertThat(lowered(1, 200)).containsOnly(false);

    now = Examples.DAY.end();
    assertThat(lowered(1, 200).stream().filter(each -> each)).hasSize(9);
    now = Examples.DAY.slotStart(90);
    assertThat(lowered(1, 4)).as("after the clock was set back").containsOnly(false);
  }

  @Test
  void aCapOfNothingAndAScarceWriteBudgetAllowNoRun() {
    state = new HeatPumpState(false, Double.POSITIVE_INFINITY, 48, false, false);
    assertThat(lowered(1, 3)).containsOnly(false);
    state = tank(48);
    control = control("a", Actuator.POWER, new FeedbackTerms(0, 38), FeedbackUse.NONE);
    assertThat(lowered(1, 3)).containsOnly(false);
  }

  @Test
  void hotWaterWaitsForLessThanAnHourAndIsThenLeftToFinish() {
    hotWaterKw = 3;
    assertThat(cycle(1).byFeedback()).isTrue();
    hotWaterKw = 0;
    assertThat(lowered(1, 11)).hasSize(11).endsWith(true, false).containsOnlyOnce(false);
    hotWaterKw = 3;
    assertThat(lowered(1, 12)).containsOnly(false);
    hotWaterKw = 0;
    assertThat(lowered(1, 2)).contains(true);
  }

  @Test
  void aCoolTankADisinfectionAndARunOfUnknownWarmthAreNeverHeldBack() {
    hotWaterKw = 3;
    for (HeatPumpState each :
        List.of(
            tank(37),
            tank(58),
            tank(Double.NaN),
            new HeatPumpState(false, Double.POSITIVE_INFINITY, 48, true, true))) {
      state = each;
      assertThat(lowered(1, 2)).as("%s", each).containsOnly(false);
    }
    hotWaterKw = 0;
    state = tank(48);
    cycle(1);
    state = tank(37);
    assertThat(cycle(1).byFeedback()).as("after a shower").isFalse();
  }

  @Test
  void aSetpointThatIsMovedLeavesHotWaterAloneAndMayLastTwoHours() {
    control = control("a", Actuator.SWITCH, FeedbackTerms.DEFAULT, FeedbackUse.NONE);
    state = tank(30);
    assertThat(cycle(1).command()).isEqualTo(new Command.Track(0, -0.001, false));
    assertThat(lowered(1, 24)).endsWith(true, false).containsOnlyOnce(false);
  }

  @Test
  void aPlannedBlockCostsNoAllowanceAndIsNotDrawnOut() {
    control = control("a", Actuator.BLOCK, FeedbackTerms.DEFAULT, FeedbackUse.NONE);
    planned = new Decision(new Command.Track(0, -2), null);
    assertThat(cycle(1)).isEqualTo(planned);
    assertThat(control.use()).isEqualTo(FeedbackUse.NONE);
    planned = UNSTEERED;
    assertThat(lowered(1, 2)).containsExactly(false, true);
  }

  @Test
  void anOrderEndsByItselfAndOneThatWasOvertakenIsIgnored() {
    FeedbackOrders orders = new FeedbackOrders();
    orders.hear(new Feedback("s", now, now.plusSeconds(600), 0.2), now);
    orders.hear(new Feedback("s", now.minusSeconds(5), now.plusSeconds(595), 0.9), now);
    orders.hear(new Feedback(null, now, now.plusSeconds(60), 0.5), now);
    assertThat(orders.level(now)).hasValue(0.5);
    assertThat(orders.level(now.plusSeconds(60))).hasValue(0.2);
    assertThat(orders.level(now.plusSeconds(600))).isEmpty();

    Instant nextYear = now.plus(Duration.ofDays(365));
    orders.hear(new Feedback(null, nextYear, nextYear.plusSeconds(600), 1), now);
    assertThat(orders.level(now.plus(Feedback.MAX_LIFETIME)))
        .as("from a clock that is far ahead")
        .isEmpty();
  }

  private double shareLowered(double level, double indoorC, FeedbackUse use) {
    roomC = indoorC;
    return IntStream.range(0, 1000)
            .filter(
                i ->
                    control("home-" + i, Actuator.POWER, FeedbackTerms.DEFAULT, use)
                        .decide(controlCycle(), planned, OptionalDouble.of(level), Examples.ZURICH)
                        .byFeedback())
            .count()
        / 1000.0;
  }

  private List<Boolean> lowered(double level, int cycles) {
    return IntStream.range(0, cycles).mapToObj(unused -> cycle(level).byFeedback()).toList();
  }

  private Decision cycle(double level) {
    Decision decision =
        control.decide(controlCycle(), planned, OptionalDouble.of(level), Examples.ZURICH);
    now = now.plusSeconds(300);
    return decision;
  }

  private ControlCycle controlCycle() {
    return new ControlCycle(
        now,
        new Reading(roomC, 0, hotWaterKw > 0 ? 0 : 2, null, hotWaterKw, state),
        BAND,
        Expectation.of(Baseline.UNKNOWN, BAND),
        objection);
  }

  private static HeatPumpState tank(double tankC) {
    return new HeatPumpState(false, Double.POSITIVE_INFINITY, tankC);
  }

  private static FeedbackControl control(
      String asset, Actuator down, FeedbackTerms terms, FeedbackUse use) {
    return new FeedbackControl(
        asset,
        new Building(
            Building.Kind.HOUSE, BAND, 4, true, true, down, Actuator.POWER, ComfortSchedule.NONE),
        terms,
        use);
  }
}
