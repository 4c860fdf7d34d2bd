package io.flexpool.agent.control;

/**
 * What a heat pump and its connection say of themselves, besides the power.
 *
 * @param cooling whether a signal says that it cools, or is set to
 * @param gridLimitKw the most that the grid operator lets it draw; infinite while there is no limit
 * @param tankC the hot water's temperature; NaN if it is unknown
 */
public record HeatPumpState(boolean cooling, double gridLimitKw, double tankC) {
  public static final HeatPumpState UNKNOWN =
      new HeatPumpState(false, Double.POSITIVE_INFINITY, Double.NaN);

  public boolean isGridLimited() {
    return Double.isFinite(gridLimitKw);
  }
}
