package io.flexpool.simulator.house;

import java.time.Instant;
import java.util.SplittableRandom;

/**
 * A measured home under a simulated response. Left alone, it replays its recording. What steering
 * adds or takes goes into one leaking capacity behind a lag, and its controller makes up for it.
 */
final class RecordedHouse implements BuildingModel {
  private static final double HOURS = House.STEP.toSeconds() / 3600.0;

  /** While the recording shows less than this share of the highest power, a timer has it off. */
  private static final double OFF_SHARE = 0.02;

  /**
   * The part of such a home that was not measured.
   *
   * @param kwPerK the power that a kelvin of cold takes, from the recording
   * @param leakHours the building's time constant
   * @param recoveryHours how quickly its controller makes up for a deficit
   */
  record Guess(double kwPerK, double leakHours, double lagHours, double recoveryHours) {
    static Guess draw(Recorded recorded, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      return new Guess(
          recorded.kwPerK(),
          random.nextDouble(20, 60),
          random.nextDouble(0.25, 1.5),
          random.nextDouble(1, 4));
    }

    double kPerKwh() {
      return 1 / (kwPerK * leakHours);
    }
  }

  private final Recorded recorded;
  private final Guess guess;
  private double storedKwh;
  private double shiftK;

  RecordedHouse(Recorded recorded, Guess guess) {
    this.recorded = recorded;
    this.guess = guess;
  }

  @Override
  public Measurement step(Instant now, Controls controls) {
    double ownKw = recorded.powerKw().at(now);
    double maxKw = Math.max(recorded.maxPowerKw(), ownKw);
    double pushKw = (controls.shiftK() / guess.kPerKwh() - storedKwh) / guess.recoveryHours();
    boolean off = ownKw < OFF_SHARE * maxKw && controls.shiftK() <= 0;
    double powerKw =
        Double.isNaN(controls.powerSetpointKw())
            ? Math.max(
                0, Math.min(ownKw + (off ? Math.min(pushKw, 0) : pushKw), controls.mostKw(maxKw)))
            : Math.min(controls.powerSetpointKw(), maxKw);
    storedKwh +=
        ((Double.isNaN(ownKw) ? 0 : powerKw - ownKw) - storedKwh / guess.leakHours()) * HOURS;
    shiftK += (guess.kPerKwh() * storedKwh - shiftK) * HOURS / guess.lagHours();
    double roomC = recorded.indoorC().at(now.plus(House.STEP)) + shiftK;
    return new Measurement(Math.rint(10 * roomC) / 10, roomC, powerKw, false, false);
  }

  @Override
  public boolean signalsHotWater() {
    return false;
  }
}
