package io.flexpool.agent.device;

/** What a gateway can read. The lower-case name is the key under {@code [signals]}. */
public enum Sensor {
  /** Zigbee sensors report hourly at least. */
  INDOOR("°C", 75),
  OUTDOOR("°C", 120),
  POWER("kW", 10),
  /** On while the heat pump makes hot water. */
  HOT_WATER("", 0),
  DEFROST("", 0),
  /** The occupant's switch. */
  OPT_OUT("", 0),
  /** On while the heat pump says that it heats the rooms. Only {@code check} reads it. */
  HEATING("", 0),
  /** On while the heat pump cools, or is set to. */
  COOLING("", 0),
  /** The hot water's temperature. */
  TANK("°C", 120),
  /** On while the tank is heated against legionella. */
  DISINFECTION("", 0),
  /** The most that the grid operator lets the heat pump draw; infinite while there is no limit. */
  GRID_LIMIT("kW", 0);

  private final String unit;
  private final int maxAgeMinutes;

  Sensor(String unit, int maxAgeMinutes) {
    this.unit = unit;
    this.maxAgeMinutes = maxAgeMinutes;
  }

  public String unit() {
    return unit;
  }

  /** A switch reads 0 or 1, and holds until it changes. */
  public boolean isSwitch() {
    return unit.isEmpty();
  }

  /** How long a pushed value counts as current, unless configured; 0 for ever. */
  public int maxAgeMinutes() {
    return maxAgeMinutes;
  }
}
