package io.flexpool.agent.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a course does once its room has reached the lower limit. */
class SteeringTest {
  private static final ComfortBand BAND = new ComfortBand(19, 24);
  private static final Instant START = Examples.DAY.slotStart(68);
  private static final Activation COURSE =
      new Activation(
          START,
          SlotValues.constant(16, -1.5),
          SlotValues.constant(16, 2),
          SlotValues.constant(16, -1));

  @Test
  void aDeviceThatTakesAnyPowerHoldsTheRoomThereAndGoesOn() {
    Steering steering = steering(Actuator.POWER);

    assertThat(decide(steering, 0, 19.1))
        .isEqualTo(new Decision(new Command.Track(2.2, -0.001), null));
    assertThat(decide(steering, 4, 19.0)).isEqualTo(Decision.NORMAL);
    assertThat(decide(steering, 8, 19.5))
        .isEqualTo(new Decision(new Command.Track(0.5, -1.5), null));
  }

  @Test
  void anyOtherEndsItsCourseForGood() {
    Steering steering = steering(Actuator.SWITCH);

    assertThat(decide(steering, 0, 19.1).stopped()).isEqualTo(StopReason.COMFORT);
    assertThat(decide(steering, 8, 19.5).stopped()).isEqualTo(StopReason.COMFORT);
  }

  private static Steering steering(Actuator up) {
    return new Steering(
        new Building(
            Building.Kind.HOUSE, BAND, 4, true, true, Actuator.POWER, up, ComfortSchedule.NONE),
        0.2,
        true,
        null);
  }

  private static Decision decide(Steering steering, int slot, double indoorC) {
    return steering.decide(
        Slots.plus(START, slot),
        indoorC,
        null,
        Optional.of(new Task(COURSE, false)),
        Baseline.UNKNOWN);
  }

  @ParameterizedTest
  @ValueSource(doubles = {18.9, 24.1})
  void evenThatEndsOnceTheRoomIsOutside(double indoorC) {
    Steering steering = steering(Actuator.POWER);
    decide(steering, 0, 19.1);

    assertThat(decide(steering, 4, indoorC))
        .isEqualTo(new Decision(Command.NORMAL, StopReason.COMFORT));
  }
}
