package io.flexpool.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.season.Season;
import io.flexpool.agent.internal.season.SeasonWatch;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A heat pump that takes any power, and is switched to cooling in cool weather with no signal. */
class SummerModeTest {
  private final SeasonWatch watch = new SeasonWatch(new Building(new ComfortBand(19, 24), 3));
  private Instant now = Instant.parse("2026-05-31T00:00:00Z");

  @Test
  void aLongRestInARoomThatCoolsIsIdleUntilItHeatsAgain() {
    live(24, 22, 11, 0.6, 0);
    live(2, 21, 11, 0, 0);
    assertThat(watch.season()).as("a thermostat's pause").isEqualTo(Season.HEATING);

    live(2, 20.5, 11, 0, 0);
    assertThat(watch.season()).isEqualTo(Season.IDLE);
    live(48, 18, 5, 0, 0);
    assertThat(watch.season()).as("cold weather alone proves nothing").isEqualTo(Season.IDLE);

    live(3, 19, 5, 2, 0);
    assertThat(watch.season()).isEqualTo(Season.HEATING);
  }

  @Test
  void aRestInAWarmRoomIsNoSign() {
    live(24, 22, 11, 0.6, 0);
    live(12, 23, 11, 0, 0);

    assertThat(watch.season()).isEqualTo(Season.HEATING);
  }

  @Test
  void aRoomThatCoolsWhileThePowerIsRaisedIsASignInMildWeatherOnly() {
    live(24, 22, 2, 1, 0);
    live(0.25, 21.4, 2, 3, 2);
    assertThat(watch.season()).as("a window in winter").isEqualTo(Season.HEATING);

    live(24, 22, 11, 0.6, 0);
    live(0.25, 21.4, 11, 3, 2.4);
    assertThat(watch.season()).isEqualTo(Season.IDLE);
  }

  private void live(double hours, double roomC, double outdoorC, double kw, double offsetKw) {
    for (int t = 0; t < 4 * hours; t++) {
      watch.onSlot(
          new SlotRecord(now, roomC, outdoorC, 0, kw, offsetKw, offsetKw != 0, Double.NaN));
      now = now.plusSeconds(900);
    }
  }
}
