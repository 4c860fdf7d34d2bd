package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import java.time.LocalTime;

/** How a room stands against its comfort band. */
public enum Comfort {
  KEPT,
  /** It is outside, but so is its twin's. */
  LOST_ANYWAY,
  /** It is outside, and at least 0.1 K further out than its twin's. */
  LOST_BY_STEERING;

  private static final double BLAME_K = 0.1;

  public static Comfort of(Building building, LocalTime time, double roomC, double twinC) {
    int side = roomC < building.minC(time, twinC) ? -1 : roomC > building.maxC(time, twinC) ? 1 : 0;
    return side == 0 ? KEPT : side * (roomC - twinC) >= BLAME_K ? LOST_BY_STEERING : LOST_ANYWAY;
  }
}
