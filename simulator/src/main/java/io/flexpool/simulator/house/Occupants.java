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

  /**
   * Households shower within the same two hours of the morning, and the same four of the evening.
   */
  private static final double MORNING_FROM_HOUR = 6.25;

  private static final double MORNING_HOURS = 2;
  private static final double EVENING_FROM_HOUR = 18;
  private static final double EVENING_HOURS = 4;
  private static final double SHOWERS_PER_WINDOW = 1.5;

  /** Of the day's hot water, this share goes to those showers. */
  private static final double SHOWER_SHARE = 0.7;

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
    double showersPerHour =
        showersPerHour(hour, MORNING_FROM_HOUR, MORNING_HOURS)
            + showersPerHour(hour, EVENING_FROM_HOUR, EVENING_HOURS);
    double showerKwh = SHOWER_SHARE * traits.hotWaterKwhPerDay() / (2 * SHOWERS_PER_WINDOW);
    double tapKwh = (1 - SHOWER_SHARE) * traits.hotWaterKwhPerDay() / TAPS_PER_DAY;
    double awakeHours = traits.sleepHour() - traits.wakeHour() - 0.5;
    return drawn(showersPerHour, showerKwh)
        + (isUp(hour) ? drawn(TAPS_PER_DAY / awakeHours, tapKwh) : 0);
  }

  private double drawn(double perHour, double usualKwh) {
    return random.nextDouble() < perHour * 24 / STEPS_PER_DAY
        ? usualKwh * random.nextDouble(0.5, 1.5)
        : 0;
  }

  private static double showersPerHour(double hour, double fromHour, double hours) {
    return hour >= fromHour && hour < fromHour + hours ? SHOWERS_PER_WINDOW / hours : 0;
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
