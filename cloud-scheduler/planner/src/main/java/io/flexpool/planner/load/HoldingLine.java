package io.flexpool.planner.load;

/**
 * The load at which feedback holds a grid or a station. Nobody knows how low a peak can be held, so
 * the line gives way from {@code lowKw} to {@code highKw} as more homes are needed. Homes are then
 * not used up on a line that cannot be kept.
 *
 * @param floorKw the line never lies under it
 */
public record HoldingLine(double floorKw, double lowKw, double highKw) {
  public static HoldingLine at(double limitKw) {
    return new HoldingLine(limitKw, limitKw, limitKw);
  }

  public double kwAt(double level) {
    return Math.max(floorKw, lowKw + level * (highKw - lowKw));
  }
}
