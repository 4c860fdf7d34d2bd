package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import java.time.LocalTime;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * What sets one field home apart.
 *
 * @param floor floor heating in screed, as opposed to radiators
 * @param curve a heating curve that does not look at the room, as opposed to room control
 * @param backupKw of the electric heater; 0 without one
 * @param hotWaterHour when a timer reheats the tank; negative if it is reheated on demand
 * @param restless whether the occupants move the thermostat
 */
record FieldTraits(
    HouseParameters size,
    boolean floor,
    boolean curve,
    Night night,
    boolean airSource,
    boolean onOff,
    double backupKw,
    SensorKind sensor,
    double setpointC,
    double wakeHour,
    double sleepHour,
    double hotWaterKwhPerDay,
    double hotWaterHour,
    boolean restless,
    long seed) {

  /** What the heating does while the occupants sleep, and how far the room may fall meanwhile. */
  enum Night {
    HEATED(0),
    SETBACK(2),
    OFF(4);

    final double lowerK;

    Night(double lowerK) {
      this.lowerK = lowerK;
    }
  }

  /** How the gateway's room sensor errs. All read in steps of 0.1 K. */
  enum SensorKind {
    PLAIN,
    WANDERING,
    ON_CHANGE
  }

  private static final double DESIGN_K = 29;

  /** {@code given} fixes the house's size; without it, that is drawn too. */
  static FieldTraits draw(String name, @Nullable HouseParameters given, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean floor = random.nextDouble() < 0.5;
    boolean curve = random.nextDouble() < (floor ? 0.7 : 0.35);
    double habit = random.nextDouble();
    // A screed is too slow to be switched off for a night.
    Night night =
        habit < (floor ? 0.8 : 0.35)
            ? Night.HEATED
            : floor || habit < 0.65 ? Night.SETBACK : Night.OFF;
    boolean airSource = random.nextDouble() < 0.7;
    double conductanceKwPerK = random.nextDouble(0.11, 0.25);
    double capacityKwhPerK =
        random.nextBoolean() ? random.nextDouble(4, 7) : random.nextDouble(7, 15);
    double oversize = random.nextDouble(1.1, 1.6) + (night == Night.OFF ? 0.3 : 0);
    double designCop = (airSource ? 2.4 : 3.3) * (floor ? 1.25 : 1);
    HouseParameters drawn =
        new HouseParameters(
            name,
            capacityKwhPerK,
            conductanceKwPerK,
            Math.rint(10 * conductanceKwPerK * DESIGN_K * oversize / designCop) / 10,
            random.nextDouble(4, 5));
    double heater = random.nextDouble();
    double sensor = random.nextDouble();
    double tank = random.nextDouble();
    return new FieldTraits(
        given == null ? drawn : given,
        floor,
        curve,
        night,
        airSource,
        random.nextDouble() < 0.3,
        airSource && heater < 0.6 ? 3 : 0,
        sensor < 0.3
            ? SensorKind.PLAIN
            : sensor < 0.7 ? SensorKind.WANDERING : SensorKind.ON_CHANGE,
        19.5 + 0.5 * random.nextInt(6),
        4.5 + 0.5 * random.nextInt(5),
        21.5 + 0.5 * random.nextInt(4),
        random.nextDouble(3, 8),
        tank < 0.25 ? 1 + 12 * tank : tank < 0.4 ? 10 + 10 * tank : -1,
        random.nextDouble() < 0.5,
        random.nextLong());
  }

  /** The least that the compressor draws. */
  double minPowerKw() {
    return size.maxPowerKw() * (onOff ? 1 : 0.25);
  }

  /**
   * What the occupants agree to: a band around their setpoint, which is lower while the heating is
   * set back, or a distance from whatever the home does by itself.
   */
  Building building(Drive drive, Agreement agreement) {
    SplittableRandom random = new SplittableRandom(seed + 1);
    int drawnK = 2 + random.nextInt(4);
    double widthK = Double.isNaN(agreement.bandK()) ? drawnK : agreement.bandK();
    double belowK = Math.min(widthK / 2, 2);
    if (agreement.band() != null) {
      return drive.building(agreement.band(), ComfortSchedule.NONE, size.maxPowerKw());
    }
    if (random.nextDouble() < 0.2) {
      return drive.building(
          Agreement.WIDEST,
          new ComfortSchedule(List.of(), belowK, widthK - belowK),
          size.maxPowerKw());
    }
    ComfortBand band = new ComfortBand(setpointC - belowK, setpointC - belowK + widthK);
    List<ComfortSchedule.Period> periods =
        night == Night.HEATED
            ? List.of()
            : List.of(
                new ComfortSchedule.Period(
                    clock(sleepHour),
                    clock(wakeHour + 4),
                    new ComfortBand(band.minC() - night.lowerK, band.maxC())));
    return drive.building(
        band,
        new ComfortSchedule(periods, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY),
        size.maxPowerKw());
  }

  private static LocalTime clock(double hour) {
    return LocalTime.ofSecondOfDay(Math.round(3600 * hour));
  }
}
