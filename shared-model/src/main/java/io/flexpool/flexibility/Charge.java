package io.flexpool.flexibility;

/**
 * What steering has put into an asset's store, or taken from it.
 *
 * @param storedKwh the energy drawn above the baseline, less what has leaked
 * @param recentKwh the same, fading within an hour or two: what is still in the water and the air,
 *     and not yet in the walls
 */
public record Charge(double storedKwh, double recentKwh) {
  public static final Charge NONE = new Charge(0, 0);
}
