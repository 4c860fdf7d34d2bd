package io.flexpool.simulator.study;

import io.flexpool.input.Checks;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that turn a study's savings into a business case. */
final class CaseOptions {
  @Option(
      names = "--overload-cost-per-kwh",
      paramLabel = "AMOUNT",
      description = "What a kWh above a station's limit costs.")
  double overloadPerKwh;

  @Option(
      names = "--gateway-cost",
      paramLabel = "AMOUNT",
      description = "What a gateway costs, installed.")
  double gatewayCost;

  @Option(
      names = "--gateway-years",
      paramLabel = "YEARS",
      description = "The years over which that is spread (default: 10).")
  double gatewayYears = 10;

  @Option(
      names = "--operating-cost",
      paramLabel = "AMOUNT",
      description = "What running the pool costs, for each home and year.")
  double operatingCost;

  @Option(
      names = "--scale-to-days",
      paramLabel = "N",
      description =
          "Take the simulated days to stand for so many of a year (default: the other days earn"
              + " nothing).")
  @Nullable Integer scaledDays;

  BusinessCase.Terms toTerms(int days, int stations) {
    Checks.within("--overload-cost-per-kwh", overloadPerKwh, 0, 1e7);
    Checks.require(overloadPerKwh == 0 || stations > 0, "--overload-cost-per-kwh needs --stations");
    return new BusinessCase.Terms(
        overloadPerKwh,
        Checks.within("--gateway-cost", gatewayCost, 0, 1e9),
        Checks.within("--gateway-years", gatewayYears, 1, 50),
        Checks.within("--operating-cost", operatingCost, 0, 1e9),
        (int)
            Checks.within(
                "--scale-to-days",
                Objects.requireNonNullElse(scaledDays, days),
                days,
                BusinessCase.YEAR_DAYS));
  }
}
