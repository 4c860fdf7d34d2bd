package io.flexpool.agent.control;

/**
 * What a heat pump and its connection say of themselves, besides the power.
 *
 * @param cooling whether a signal says that it cools, or is set to
 * @param gridLimitKw the most that the grid operator lets it draw; infinite while there is no limit
 * @param tankC the hot water's temperature; NaN if it is unknown
 * @param disinfecting whether a signal says that the tank is being disinfected
 * @param writesToSpare whether over half of the day's writes to persistent registers are left
 */
public record HeatPumpState(
    boolean cooling,
    double gridLimitKw,
    double tankC,
    boolean disinfecting,
    boolean writesToSpare) {
  public static final HeatPumpState UNKNOWN =
      new HeatPumpState(false, Double.POSITIVE_INFINITY, Double.NaN);

  public HeatPumpState(boolean cooling, double gridLimitKw, double tankC) {
    this(cooling, gridLimitKw, tankC, false, true);
  }

  public boolean isGridLimited() {
    return Double.isFinite(gridLimitKw);
  }
}
