package io.flexpool.simulator.house;

import java.util.SplittableRandom;

/**
 * The people of a field home. Nothing that they do depends on the room, but for opening windows, so
 * a twin has the same ones.
 */
final class Occupants {
  private static final double MOVES_PER_DAY = 0.25;
  private static final double STEPS_PER_DAY = 288;
  private static final double TAPS_PER_DAY = 5;

  private final FieldTraits traits;
  private final SplittableRandom random;
  private final double usualGainKw;
  private double movedK;
  private int movedSteps;
  private double extraGainKw;
  private int steps;

  Occupants(FieldTraits traits) {
    this.traits = traits;
    this.random = new SplittableRandom(traits.seed() + 3);
    this.usualGainKw = random.nextDouble(0.3, 0.6);
  }

  /** Moves on by a step, and returns the hot water drawn in it, in kWh. */
  double step(double hour) {
    movedK = --movedSteps > 0 ? movedK : 0;
    if (traits.restless()
        && isUp(hour)
        && random.nextDouble() < 1.5 * MOVES_PER_DAY / STEPS_PER_DAY) {
      movedK = (random.nextBoolean() ? 0.5 : 1) * (random.nextDouble() < 0.6 ? 1 : -1);
      movedSteps = 12 * random.nextInt(2, 24);
    }
    // Cooking, guests and airing: a new draw every two hours.
    extraGainKw = steps++ % 24 == 0 ? 0.3 * random.nextGaussian() : extraGainKw;
    double busy =
        Math.abs(hour - traits.wakeHour() - 2) < 1
            ? 4
            : hour >= 18 && hour < 22 ? 2.2 : isUp(hour) ? 0.6 : 0;
    return random.nextDouble() < busy * TAPS_PER_DAY / STEPS_PER_DAY
        ? traits.hotWaterKwhPerDay() / TAPS_PER_DAY * random.nextDouble(0.2, 1.8)
        : 0;
  }

  /** Where they have put the thermostat. */
  double setpointC() {
    return traits.setpointC() + movedK;
  }

  double gainKw(double hour) {
    return usualGainKw * (!isUp(hour) ? 0.6 : hour >= 17 ? 1.5 : 1)
        + (isUp(hour) ? extraGainKw : 0);
  }

  /** They open windows once the room is well above their setpoint, as a multiple of its loss. */
  double venting(double hour, double roomC) {
    return isUp(hour) ? Math.max(0, Math.min(roomC - setpointC() - 2, 2)) : 0;
  }

  private boolean isUp(double hour) {
    return hour >= traits.wakeHour() + 1 && hour < traits.sleepHour() + 0.5;
  }
}
