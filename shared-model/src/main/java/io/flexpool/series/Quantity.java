package io.flexpool.series;

import io.flexpool.input.Checks;

/** A column of a series file: its name, which holds its unit, and its plausible range. */
public record Quantity(String column, double min, double max) {
  public static final Quantity POWER = power("kw");
  public static final Quantity OUTDOOR = new Quantity("outdoor_c", -90, 60);
  public static final Quantity GHI = irradiance("ghi_w_m2");

  /** Per MWh, in any currency. */
  public static final Quantity PRICE = new Quantity("price", -1e7, 1e7);

  public static Quantity power(String column) {
    return new Quantity(column, -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
  }

  /** Pyranometers read slightly below zero at night. */
  public static Quantity irradiance(String column) {
    return new Quantity(column, -50, 2000);
  }

  public Unit.Measure measure() {
    return equals(PRICE) ? Unit.Measure.PRICE : Unit.in(column).orElseThrow().measure;
  }

  public boolean isPlausible(double value) {
    return value >= min && value <= max;
  }

  void require(SlotValues values) {
    values.requireWithinOrMissing(column, min, max);
  }
}
