package io.flexpool.planner.problem;

/** What a plan optimises. The paper's four problems need the first three. */
public enum Goal {
  LOWEST_PEAK("kW"),
  MOST_ENERGY("kWh"),
  FEWEST_ACTIVATIONS("activations"),
  /** Its plans name their currency. */
  LOWEST_COST("currency");

  private final String unit;

  Goal(String unit) {
    this.unit = unit;
  }

  public String unit() {
    return unit;
  }

  public double better(double a, double b) {
    return this == MOST_ENERGY ? Math.max(a, b) : Math.min(a, b);
  }

  public double worse(double a, double b) {
    return this == MOST_ENERGY ? Math.min(a, b) : Math.max(a, b);
  }

  /** The distance between a plan and its bound, as a share of the larger of the two. */
  public static double gap(double objective, double bound) {
    double distance = Math.abs(objective - bound);
    return distance <= Problem.TOLERANCE_KW
        ? 0
        : distance / Math.max(Math.abs(objective), Math.abs(bound));
  }
}
