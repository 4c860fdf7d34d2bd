package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.FrozenWatch;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.history.Screening;
import java.time.Instant;

/** Decides what an agent believes of its sensors. */
final class SensorValidation {

  private final Building building;
  private final FrozenWatch frozen;
  private boolean outdoorDoubted;

  SensorValidation(Building building, double frozenC) {
    this.building = building;
    this.frozen = new FrozenWatch(building, frozenC);
  }

  /** With what cannot be true marked as missing. {@code inForce} has held since the last cycle. */
  Reading validated(
      Instant now,
      Reading sensors,
      Command inForce,
      double forecastC,
      Expectation expected,
      RoomGain gain) {
    Reading read = sensors.plausibleFor(building);
    outdoorDoubted = Math.abs(read.outdoorC() - forecastC) > Screening.OUTDOOR_DOUBT_K;
    Reading screened =
        with(
            read,
            Screening.indoorC(building, read.indoorC()),
            outdoorDoubted ? Double.NaN : read.outdoorC());

    int direction =
        inForce instanceof Command.Track track ? (int) Math.signum(track.offsetKw()) : 0;
    frozen.observe(
        now,
        direction > 0
            ? screened
            : withoutPossibleHotWater(screened, expected.heating().powerKw().at(now)),
        direction,
        expected,
        gain);
    return isFrozen() ? with(screened, Double.NaN, screened.outdoorC()) : screened;
  }

  /** NaN unless the room sensor is stuck. */
  double frozenC() {
    return frozen.frozenC();
  }

  boolean isFrozen() {
    return !Double.isNaN(frozenC());
  }

  boolean doubtsOutdoor() {
    return outdoorDoubted;
  }

  /**
   * Without a signal, power above the baseline may go into the tank, so a steady room proves
   * nothing then.
   */
  private static Reading withoutPossibleHotWater(Reading read, double baselineKw) {
    return Double.isNaN(read.hotWaterKw()) && read.powerKw() > baselineKw
        ? new Reading(read.indoorC(), read.outdoorC(), baselineKw)
        : read;
  }

  private static Reading with(Reading read, double indoorC, double outdoorC) {
    return new Reading(
        indoorC, outdoorC, read.powerKw(), read.objection(), read.hotWaterKw(), read.state());
  }
}
