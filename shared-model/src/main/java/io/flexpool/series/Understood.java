package io.flexpool.series;

import java.time.ZoneId;

/**
 * A column as it was read.
 *
 * @param form such as "energy per interval"
 * @param stepSeconds the median
 * @param currency of a price; otherwise empty
 */
public record Understood(
    String column,
    Unit unit,
    String form,
    long stepSeconds,
    boolean regular,
    ZoneId zone,
    int rows,
    Samples samples,
    String currency) {
  /** For anything but a price. */
  public Understood(
      String column,
      Unit unit,
      String form,
      long stepSeconds,
      boolean regular,
      ZoneId zone,
      int rows,
      Samples samples) {
    this(column, unit, form, stepSeconds, regular, zone, rows, samples, "");
  }

  /** The unit that the file has. */
  public String fileUnit() {
    return currency + unit.symbol;
  }

  /** The unit of {@link #series}. */
  public String seriesUnit() {
    return currency + unit.measure.symbol;
  }

  /** The slot means, as plans and forecasts take them. */
  public Series series() {
    return switch (unit.measure) {
      case POWER, PRICE -> samples.held();
      case TEMPERATURE -> samples.interpolated();
      case IRRADIANCE -> samples.irradiance();
    };
  }
}
