package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.device.Role;
import io.flexpool.json.JsonBuilder;

/** How a gateway reaches a simulated heat pump. */
public enum Drive {
  POWER_SETPOINT(Role.POWER_SETPOINT, Role.POWER_SETPOINT),
  /** A limit cannot raise consumption, so the temperature offset does. */
  POWER_LIMIT(Role.POWER_LIMIT, Role.TEMPERATURE_OFFSET),
  TEMPERATURE_OFFSET(Role.TEMPERATURE_OFFSET, Role.TEMPERATURE_OFFSET),
  SG_READY(Role.SG_READY, Role.SG_READY);

  final Role down;
  final Role up;

  Drive(Role down, Role up) {
    this.down = down;
    this.up = up;
  }

  /** As in the heat pumps' profiles, only powers go to volatile registers. */
  static boolean isPersistent(Role role) {
    return !role.isPower();
  }

  Building building(ComfortBand band, ComfortSchedule schedule, double maxPowerKw) {
    return new Building(
        Building.Kind.HOUSE,
        band,
        maxPowerKw,
        true,
        true,
        down.actuator(-1, isPersistent(down)),
        up.actuator(1, isPersistent(up)),
        schedule);
  }

  @Override
  public String toString() {
    return JsonBuilder.label(this);
  }
}
