package io.flexpool.simulator.study;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.ScenarioOptions;
import io.flexpool.time.Slots;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a study's pool pays, and what it may draw. */
final class TariffOptions {
  @Option(
      names = "--prices",
      paramLabel = "FILE",
      description = "Day-ahead prices, for cost. Each day takes those of its date, from any year.")
  @Nullable Path pricesFile;

  @Option(
      names = "--price-per-kwh",
      paramLabel = "AMOUNT",
      description = "One price of energy for all times, in place of --prices.")
  double pricePerKwh = Double.NaN;

  @Option(
      names = "--currency",
      paramLabel = "CODE",
      description = "That of all amounts (default: that of --prices, or EUR).")
  @Nullable String currency;

  @Option(
      names = "--fee-per-kwh",
      paramLabel = "AMOUNT",
      description = "Paid on top of the prices, in their currency.")
  double feePerKwh;

  @Option(
      names = "--peak-charge-per-kw",
      paramLabel = "AMOUNT",
      description =
          "Paid for the highest quarter of an hour of the whole load, in each billing period.")
  double peakChargePerKw;

  @Option(
      names = "--tariff",
      paramLabel = "TARIFF",
      description =
          "What households pay per kWh: flat:0.30, day-ahead:0.20 for a fee on top of --prices, or"
              + " time-of-use:0.30,22:00-06:00=0.22,weekends=0.25. Several are dealt out in turn.")
  List<String> tariffs = List.of();

  @Option(
      names = "--limit-kw",
      paramLabel = "KW",
      description = "The most that the pool may draw in the limit's hours.")
  double limitKw = Double.NaN;

  @Option(
      names = "--limit-share",
      paramLabel = "SHARE",
      description = "The same, as a share of what it is expected to draw then.")
  double limitShare = Double.NaN;

  @Option(
      names = "--limit-hours",
      paramLabel = "FROM-TO",
      description = "On the wall clock (default: ${DEFAULT-VALUE}).")
  String limitHours = "17-20";

  Contract toContract(Scenario scenario, ScenarioOptions files) {
    Checks.within("--fee-per-kwh", feePerKwh, -1e4, 1e4);
    Checks.within("--peak-charge-per-kw", peakChargePerKw, 0, 1e7);
    Checks.withinOrMissing("--limit-kw", limitKw, 0, Checks.MAX_POWER_KW);
    Checks.withinOrMissing("--limit-share", limitShare, 0, 10);
    Checks.require(
        Double.isNaN(limitKw + limitShare), "give --limit-kw or --limit-share, not both");
    Matcher hours = Pattern.compile("(\\d\\d?)-(\\d\\d?)").matcher(limitHours);
    Checks.require(
        hours.matches(), "--limit-hours must be such as 17-20, not " + Text.quote(limitHours));
    int from = (int) Checks.within("--limit-hours", Integer.parseInt(hours.group(1)), 0, 23);
    int until =
        (int)
            Checks.within(
                "the end of --limit-hours", Integer.parseInt(hours.group(2)), from + 1, 24);
    Optional<DayAheadPrices> prices = prices(scenario, files);
    Checks.require(
        prices.isPresent() || scenario.objective() != Scenario.Objective.COST,
        "a study of cost needs --prices");
    Checks.require(
        pricesFile != null || tariffs.stream().noneMatch(text -> text.startsWith("day-ahead")),
        "--tariff day-ahead needs --prices");
    return new Contract(
        prices,
        prices.map(DayAheadPrices::currency).orElseGet(this::currency),
        feePerKwh,
        peakChargePerKw,
        Double.isNaN(limitKw) && Double.isNaN(limitShare)
            ? Optional.empty()
            : Optional.of(new Contract.DailyLimit(from, until, limitKw, limitShare)),
        tariffs.stream().map(TariffText::parse).toList());
  }

  private Optional<DayAheadPrices> prices(Scenario scenario, ScenarioOptions files) {
    if (pricesFile != null) {
      Checks.require(Double.isNaN(pricePerKwh), "give --prices or --price-per-kwh, not both");
      DayAheadPrices prices = files.readPrices(pricesFile);
      Checks.require(
          currency == null || currency.equals(prices.currency()),
          "--prices are in " + prices.currency() + ", which is not the --currency");
      return Optional.of(laid(prices, scenario));
    }
    if (Double.isNaN(
        Checks.withinOrMissing("--price-per-kwh", pricePerKwh, 0, Quantity.PRICE.max() / 1000))) {
      return Optional.empty();
    }
    Instant start = scenario.firstDay().start();
    int slots = Slots.index(start, scenario.day(scenario.days()).start());
    return Optional.of(
        new DayAheadPrices(
            currency(),
            new Series(start, SlotValues.constant(slots, SlotsCsv.asWritten(1000 * pricePerKwh))),
            ""));
  }

  private String currency() {
    return DayAheadPrices.requireCurrency(Objects.requireNonNullElse(currency, "EUR"));
  }

  /** By date and wall clock, from the day's own year or else from the first that has it whole. */
  private static DayAheadPrices laid(DayAheadPrices prices, Scenario scenario) {
    ZoneId zone = scenario.firstDay().zone();
    Series all = prices.perMwh();
    int[] years =
        IntStream.rangeClosed(all.start().atZone(zone).getYear(), all.end().atZone(zone).getYear())
            .toArray();
    double[] perMwh =
        IntStream.range(0, scenario.days())
            .mapToObj(scenario::day)
            .map(
                day ->
                    IntStream.concat(IntStream.of(day.date().getYear()), IntStream.of(years))
                        .mapToObj(
                            year ->
                                SlotValues.generate(
                                    day.slots(),
                                    t ->
                                        all.at(
                                            day.slotStart(t)
                                                .atZone(zone)
                                                .withYear(year)
                                                .toInstant())))
                        .filter(values -> values.stream().noneMatch(Double::isNaN))
                        .findFirst()
                        .orElseThrow(
                            () ->
                                new BadInputException(
                                    Fault.MISSING_DATA,
                                    "--prices lacks slots of "
                                        + day.date()
                                        + ", and of that date in other years")))
            .flatMapToDouble(SlotValues::stream)
            .map(SlotsCsv::asWritten)
            .toArray();
    return new DayAheadPrices(
        prices.currency(),
        new Series(scenario.firstDay().start(), SlotValues.of(perMwh)),
        prices.licence());
  }
}
