package io.flexpool.planner.course;

import io.flexpool.planner.course.internal.Cooling;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;

/**
 * Cools an objective that expects errors down to their size, and meanwhile seeks the price of heat.
 */
final class ExpectedCooling implements Cooling {
  private static final int COOLING_SWEEPS = 5;
  private static final int COOL_SWEEPS = 2;

  /** To find the price of heat, and as many more if the rooms are still too cold at it. */
  private static final int HEAT_SWEEPS = 4;

  private static final double COOLING_FACTOR = 0.55;

  /**
   * In a pool of a few, one home can give many times what is asked. Prices that are fitted over all
   * of its reach then have it give too much, for too short a time. So its last sweeps fit them over
   * these shares of it.
   */
  private static final double[] GENTLE_SHARES = {0.5, 0.25};

  private final DoubleConsumer smoothing;
  private final Warmth warmth;
  private final DoubleSupplier movedKwh;
  private final double firstSmoothingKw;
  private final int gentleSweeps;
  private final int sweeps;
  private int done;
  private boolean spread;

  ExpectedCooling(
      DoubleConsumer smoothing,
      Warmth warmth,
      DoubleSupplier movedKwh,
      double firstSmoothingKw,
      boolean fewHomes) {
    this.smoothing = smoothing;
    this.warmth = warmth;
    this.movedKwh = movedKwh;
    this.firstSmoothingKw = firstSmoothingKw;
    this.gentleSweeps = fewHomes ? GENTLE_SHARES.length : 0;
    this.sweeps =
        COOLING_SWEEPS + COOL_SWEEPS + gentleSweeps + (warmth.isSought() ? HEAT_SWEEPS : 0);
  }

  @Override
  public boolean prepare() {
    if (spread) {
      return false;
    }
    if (done < sweeps) {
      if (done == sweeps - 1) {
        warmth.settle();
      }
      smoothing.accept(
          done < COOLING_SWEEPS ? firstSmoothingKw * Math.pow(COOLING_FACTOR, done) : 0);
      return true;
    }
    boolean tooCold = done < sweeps + HEAT_SWEEPS && warmth.isShort(movedKwh.getAsDouble());
    if (tooCold) {
      warmth.raise();
    }
    return tooCold;
  }

  @Override
  public double reachShare() {
    int gentle = done - (sweeps - gentleSweeps);
    return gentle >= 0 && gentle < gentleSweeps ? GENTLE_SHARES[gentle] : 1;
  }

  @Override
  public void prepareSpread() {
    warmth.settle();
    spread = true;
  }

  @Override
  public void review() {
    done++;
    if (!spread && done < sweeps) {
      warmth.learn();
    }
  }
}
