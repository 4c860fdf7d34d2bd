package io.flexpool.agent.internal.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;

/** Notices, without any model, a room that leaves its band on either side while it is steered. */
final class BandWatch {
  /**
   * A room that was outside from the start may drift this much further out, for the heat that was
   * on its way.
   */
  private static final double DRIFT_K = 0.3;

  private final Building building;
  private int direction;

  /** The furthest that the room has gone the way in which it is steered. */
  private double furthestC = Double.NaN;

  BandWatch(Building building) {
    this.building = building;
  }

  /** Call it after each decision, with the way in which the room is now steered, or 0. */
  void steered(int present, double indoorC) {
    boolean further =
        present != direction || Double.isNaN(furthestC) || present * (indoorC - furthestC) > 0;
    furthestC = further ? indoorC : furthestC;
    direction = present;
  }

  boolean hasLeft(ComfortBand band, double indoorC) {
    if (direction == 0) {
      return false;
    }
    double againstK = direction * (furthestC - indoorC);
    double distanceK = direction < 0 ? building.schedule().aboveK() : building.schedule().belowK();
    boolean wasOutside = isPast(-direction, band, furthestC);
    return isPast(direction, band, indoorC)
        || (isPast(-direction, band, indoorC)
            && (!wasOutside || againstK > DRIFT_K + building.sensorStepK()))
        || againstK > Math.max(distanceK, DRIFT_K + building.sensorStepK());
  }

  private static boolean isPast(int side, ComfortBand band, double indoorC) {
    return side < 0 ? indoorC < band.minC() : indoorC > band.maxC();
  }
}
