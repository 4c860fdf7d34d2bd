package io.flexpool.simulator.house;

import java.util.SplittableRandom;

/** The gateway's view of a field home's room. */
final class RoomSensor {
  private static final double NOISE_K = 0.05;
  private static final double WANDER_K = 0.25;

  /** The wander of one step is this much like that of the step before: three hours. */
  private static final double PERSISTENCE = Math.exp(-5.0 / 180);

  private static final double CHANGE_K = 0.5;
  private static final int LONGEST_SILENCE_STEPS = 12;

  private final FieldTraits.SensorKind kind;
  private final SplittableRandom random;
  private double wanderK;
  private double reportedC = Double.NaN;
  private int silentSteps;

  RoomSensor(FieldTraits.SensorKind kind, long seed) {
    this.kind = kind;
    this.random = new SplittableRandom(seed);
  }

  /** Call it once a step. */
  double read(double roomC) {
    if (kind == FieldTraits.SensorKind.WANDERING) {
      wanderK =
          PERSISTENCE * wanderK
              + WANDER_K * Math.sqrt(1 - PERSISTENCE * PERSISTENCE) * random.nextGaussian();
    }
    double sensedC = Math.rint(10 * (roomC + wanderK + NOISE_K * random.nextGaussian())) / 10;
    boolean silent =
        kind == FieldTraits.SensorKind.ON_CHANGE
            && Math.abs(sensedC - reportedC) < CHANGE_K - 1e-9
            && ++silentSteps < LONGEST_SILENCE_STEPS;
    if (!silent) {
      reportedC = sensedC;
      silentSteps = 0;
    }
    return reportedC;
  }
}
