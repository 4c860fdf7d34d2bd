package io.flexpool.agent.building;

import io.flexpool.input.Checks;
import io.flexpool.series.Quantity;
import java.time.LocalTime;

/**
 * An asset that stores energy, and draws on average anything up to {@code maxPowerKw}.
 *
 * @param canLower whether the gateway has a way to make it consume less
 * @param down what kind of way that is
 * @param sensorStepK how far the level may move before its sensor reports; 0 if it always does
 */
public record Building(
    Kind kind,
    ComfortBand comfort,
    double maxPowerKw,
    boolean canLower,
    boolean canRaise,
    Actuator down,
    Actuator up,
    ComfortSchedule schedule,
    double sensorStepK) {
  /** The time in which a usual house loses most of a deviation. */
  public static final double USUAL_LEAK_HOURS = 35;

  /** All are learned alike. What differs is the level that "indoor" reads, and its band. */
  public enum Kind {
    /** The room's temperature. */
    HOUSE(-20, 50),
    /** The water's temperature. */
    TANK(0, 100),
    /** The state of charge in percent. It can also give power back. */
    BATTERY(0, 100);

    private final double minLevel;
    private final double maxLevel;

    Kind(double minLevel, double maxLevel) {
      this.minLevel = minLevel;
      this.maxLevel = maxLevel;
    }

    /** Returns the band, if such a building can have it. */
    public ComfortBand requireBand(ComfortBand band) {
      Checks.require(
          this != HOUSE || (band.minC() >= 5 && band.maxC() <= 40),
          "a room's comfort band must lie within 5 and 40 °C");
      return band;
    }
  }

  public Building {
    Checks.within("the maximum power in kW", maxPowerKw, 0.1, 1000);
    kind.requireBand(comfort);
  }

  public Building(
      Kind kind,
      ComfortBand comfort,
      double maxPowerKw,
      boolean canLower,
      boolean canRaise,
      Actuator down,
      Actuator up,
      ComfortSchedule schedule) {
    this(kind, comfort, maxPowerKw, canLower, canRaise, down, up, schedule, 0);
  }

  /** With one band for the whole day, and a device that takes any power. */
  public Building(
      Kind kind, ComfortBand comfort, double maxPowerKw, boolean canLower, boolean canRaise) {
    this(
        kind,
        comfort,
        maxPowerKw,
        canLower,
        canRaise,
        Actuator.POWER,
        Actuator.POWER,
        ComfortSchedule.NONE);
  }

  /** A house that can be steered both ways. */
  public Building(ComfortBand comfort, double maxPowerKw) {
    this(Kind.HOUSE, comfort, maxPowerKw, true, true);
  }

  /** How far the level may be moved from one comfort limit to the other. */
  public double spanK() {
    return Math.min(comfort.widthK(), schedule.belowK() + schedule.aboveK());
  }

  public ComfortBand bandAt(LocalTime time) {
    return schedule.bandAt(time, comfort);
  }

  /** The lower comfort limit, for a room that would be at {@code ownC} if it were not steered. */
  public double minC(LocalTime time, double ownC) {
    return Math.max(bandAt(time).minC(), ownC - schedule.belowK());
  }

  /** The upper comfort limit, likewise. */
  public double maxC(LocalTime time, double ownC) {
    return Math.min(bandAt(time).maxC(), ownC + schedule.aboveK());
  }

  public double minPowerKw() {
    return kind == Kind.BATTERY ? -maxPowerKw : 0;
  }

  public double clampPowerKw(double powerKw) {
    return Math.max(minPowerKw(), Math.min(powerKw, maxPowerKw));
  }

  /** Leaves room for a backup heater, but not for a reading in watts. */
  public Quantity power() {
    return new Quantity("power_kw", 2 * minPowerKw() - 0.1 * maxPowerKw, 10 * maxPowerKw);
  }

  /** What a rebound limit is a share of. A store's baseline is too small ever to refill it. */
  public double reboundScaleKw(double baselineKw) {
    return kind == Kind.HOUSE ? baselineKw : maxPowerKw;
  }

  public Quantity indoor() {
    return new Quantity("indoor_c", kind.minLevel, kind.maxLevel);
  }
}
