package io.flexpool.simulator.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** What a study's result is worth, for each home and year. */
record BusinessCase(StudyResult result) {
  static final int YEAR_DAYS = 365;
  static final String NET = "net_per_home_year";

  /**
   * What the user has stated.
   *
   * @param earningDays the days of a year that the simulated ones stand for
   */
  record Terms(
      double overloadPerKwh,
      double gatewayCost,
      double gatewayYears,
      double operatingCost,
      int earningDays) {}

  /** Whether anything that the pool does has a price. */
  static boolean applies(Setting setting) {
    return setting.contract().prices().isPresent()
        || setting.contract().peakChargePerKw() > 0
        || setting.terms().overloadPerKwh() > 0;
  }

  /** The lines are in whole cents, and the last is their sum. */
  Figure.Section section() {
    Contract contract = result.setting().contract();
    Terms terms = result.setting().terms();
    List<Bill.Month> months = result.bills();
    double energy =
        sum(months, month -> month.twins().energyCents() - month.steered().energyCents());
    double extraEnergy =
        sum(months, month -> month.twins().energyCents()) * result.extraEnergyShare();
    boolean gateways = result.setting().strategy().needsGateways();

    List<Figure> lines = new ArrayList<>();
    if (contract.peakChargePerKw() > 0) {
      lines.add(
          earned(
              "peak_charge",
              "Lower peak charge",
              sum(months, month -> month.twins().peakCents() - month.steered().peakCents())));
    }
    if (contract.pricesVary()) {
      lines.add(earned("cheaper_energy", "Energy moved to cheaper times", energy + extraEnergy));
    }
    if (terms.overloadPerKwh() > 0) {
      lines.add(
          earned(
              "overload",
              "Less overload of stations",
              terms.overloadPerKwh() * (result.twinsExcessKwh() - result.excessKwh())));
    }
    if (contract.prices().isPresent()) {
      lines.add(earned("extra_energy", "Extra energy that steering takes", -extraEnergy));
    }
    if (terms.gatewayCost() > 0) {
      lines.add(
          line(
              "gateway",
              "The gateway",
              gateways ? -terms.gatewayCost() / terms.gatewayYears() : 0));
    }
    if (terms.operatingCost() > 0) {
      lines.add(line("operation", "Running the pool", gateways ? -terms.operatingCost() : 0));
    }
    lines.add(line("net", "What is left", lines.stream().mapToDouble(Figure::value).sum()));
    return new Figure.Section(
        "For each home and year", "Gains are positive, and costs are negative.", lines);
  }

  private Figure earned(String key, String label, double total) {
    return line(
        key,
        label,
        total
            / result.homes().size()
            * result.setting().terms().earningDays()
            / result.setting().scenario().days());
  }

  private Figure line(String key, String label, double amount) {
    return new Figure(
        key + "_per_home_year",
        label,
        Math.round(100 * amount) / 100.0,
        2,
        result.setting().contract().currency());
  }

  private static double sum(List<Bill.Month> months, ToLongFunction<Bill.Month> cents) {
    return months.stream().mapToLong(cents).sum() / 100.0;
  }
}
