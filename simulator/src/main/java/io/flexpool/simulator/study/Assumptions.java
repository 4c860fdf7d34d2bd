package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * All that a study's figures rest on, in whole sentences.
 *
 * @param setting that of the first run
 * @param sources where its weather and its load come from
 */
record Assumptions(
    Setting setting,
    List<Setting.Strategy> strategies,
    List<String> sources,
    Optional<Path> pricesFile) {
  private static final int FEWEST_HOMES = 10;
  private static final int FEWEST_DAYS = 7;

  /** For a study whose figures are mostly chance. */
  Optional<String> caution() {
    return setting.world().homes().size() < FEWEST_HOMES || setting.scenario().days() < FEWEST_DAYS
        ? Optional.of(
            "With under %s homes or %s days, these figures are largely chance. A home and its twin differ even without a plan."
                .formatted(FEWEST_HOMES, FEWEST_DAYS))
        : Optional.empty();
  }

  /** Those without which the money would be misread. */
  List<String> ofTheAnswer() {
    Contract contract = setting.contract();
    BusinessCase.Terms terms = setting.terms();
    int days = setting.scenario().days();
    List<String> sentences = new ArrayList<>();
    if (terms.earningDays() > days) {
      sentences.add(
          "The gains of the %s simulated days were scaled up to %s days, as asked. The other days may well earn less."
              .formatted(days, terms.earningDays()));
    } else if (days < BusinessCase.YEAR_DAYS) {
      sentences.add(
          "Only the %s simulated days earn anything here. Nothing was scaled up for the year's other %s days."
              .formatted(days, BusinessCase.YEAR_DAYS - days));
    }
    if (contract.peakChargePerKw() > 0) {
      sentences.add(
          "The peak charge is %s for each kW of each %s's highest quarter of an hour, on the grid's whole load."
              .formatted(amount(contract.peakChargePerKw()), JsonBuilder.label(setting.period())));
      if (setting.period() == BillingPeriod.MONTH && !hasWholeMonths()) {
        sentences.add(
            "A month that was simulated only in part is charged in full, for the peak of that"
                + " part.");
      }
    }
    if (contract.prices().isEmpty()) {
      sentences.add(
          "Energy was given no price, so the extra energy that steering takes is not taken off.");
    }
    if (terms.gatewayCost() == 0 || terms.operatingCost() == 0) {
      sentences.add(
          "No cost was stated for %s, so none is taken off."
              .formatted(
                  terms.gatewayCost() > 0
                      ? "running the pool"
                      : terms.operatingCost() > 0
                          ? "gateways"
                          : "gateways or for running the pool"));
    }
    return sentences;
  }

  List<String> ofMoney() {
    Contract contract = setting.contract();
    BusinessCase.Terms terms = setting.terms();
    List<String> sentences = new ArrayList<>();
    contract
        .perKwh()
        .ifPresent(
            perKwh ->
                sentences.add(
                    pricesFile
                        .map(
                            file ->
                                "Energy costs the day-ahead prices of %s, plus a fee of %s per kWh. That is %s %s per kWh on average."
                                    .formatted(
                                        file.getFileName(),
                                        amount(contract.feePerKwh()),
                                        Text.fixed(perKwh.stream().average().orElseThrow(), 3),
                                        contract.currency()))
                        .orElseGet(
                            () ->
                                "Energy costs %s per kWh at all times."
                                    .formatted(amount(perKwh.get(0))))));
    if (contract.prices().isPresent()
        && setting.scenario().objective() == Scenario.Objective.SELF_CONSUMPTION) {
      sentences.add("Every kWh is paid for, also where the pool's own PV makes it.");
    }
    if (!contract.tariffs().isEmpty()) {
      sentences.add(
          contract.tariffs().stream()
              .map(tariff -> tariff.describe(contract.currency()))
              .collect(
                  Collectors.joining(
                      "; or ",
                      contract.tariffs().size() > 1
                          ? "In equal numbers, households pay "
                          : "Households pay ",
                      ".")));
      sentences.add(
          "The households' own bills are shown apart. They are not in the money for each home and"
              + " year.");
    } else if (contract.prices().isPresent()) {
      sentences.add("Households were given no tariff, so their bills are at those prices too.");
    }
    if (terms.overloadPerKwh() > 0) {
      sentences.add(
          "Each kWh above a station's limit costs %s.".formatted(amount(terms.overloadPerKwh())));
    }
    if (terms.gatewayCost() > 0) {
      sentences.add(
          "A gateway costs %s, which is spread over %s years without interest."
              .formatted(amount(terms.gatewayCost()), Text.number(terms.gatewayYears())));
    }
    if (terms.operatingCost() > 0) {
      sentences.add(
          "Running the pool costs %s for each home and year."
              .formatted(amount(terms.operatingCost())));
    }
    if (strategies.contains(Setting.Strategy.RIPPLE)
        && (terms.gatewayCost() > 0 || terms.operatingCost() > 0)) {
      sentences.add("Ripple control needs no gateways, so it bears none of their costs.");
    }
    if (BusinessCase.applies(setting)) {
      sentences.add("No reward for taking part is paid to households.");
    }
    return sentences;
  }

  List<String> ofThePool() {
    Scenario scenario = setting.scenario();
    World world = setting.world();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "The pool has %s %s. No figure is from a real pool."
            .formatted(
                world.homes().size(),
                switch (world.kind()) {
                  case "field" ->
                      "simulated homes, with a mix of buildings, heat pumps, hot water and"
                          + " occupants";
                  case "paper" -> "simple simulated houses, without hot water or occupants";
                  case "recorded" -> "recorded homes, whose response to steering is simulated";
                  default -> "homes from your own simulator";
                }));
    sentences.add(
        "It runs from %s to %s. Each home's gateway first learns the building for %s days."
            .formatted(
                scenario.firstDay().date(),
                scenario.day(scenario.days() - 1).date(),
                Scenario.LEARNING_DAYS));
    sentences.addAll(sources);
    sentences.add(
        world.erring()
            ? "The weather forecast errs, the load must be forecast, and %s%% of the gateways drop out each day."
                .formatted(Text.number(100 * Study.DROPOUT_SHARE))
            : "The weather is known beforehand, and no gateway drops out.");
    if (setting.stations().count() > 0) {
      sentences.add(
          "The homes are behind %s stations. Each has a limit of %s%% of its highest unsteered load."
              .formatted(
                  setting.stations().count(), Text.number(100 * setting.stations().limitShare())));
    }
    setting
        .contract()
        .limit()
        .ifPresent(
            limit ->
                sentences.add(
                    "From %s:00 to %s:00, the pool may draw %s at most."
                        .formatted(
                            limit.fromHour(),
                            limit.untilHour(),
                            Double.isNaN(limit.kw())
                                ? Text.number(100 * limit.share()) + "% of what it is expected to"
                                : Text.number(limit.kw()) + " kW")));
    return sentences;
  }

  List<String> ofSteering() {
    Scenario scenario = setting.scenario();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        switch (scenario.objective()) {
          case PEAK ->
              "The pool is steered to cut each %s's highest load, down to %s%% of the day's mean load at most."
                  .formatted(
                      JsonBuilder.label(setting.period()),
                      Text.fixed(100 * scenario.targetFactor(), 0));
          case COST -> "The pool is steered for the lowest bill, with rooms as warm on average.";
          case SELF_CONSUMPTION -> "The pool is steered to use its own PV.";
        });
    strategies.forEach(strategy -> sentences.add(describe(strategy)));
    if (strategies.contains(Setting.Strategy.DEFAULT)) {
      sentences.add(
          "flexpool calls firm only what it expects to give in %s%% of the hours."
              .formatted(Text.number(100 * setting.confidence())));
      if (!setting.without().isEmpty()) {
        sentences.add(
            setting.without().stream()
                .sorted()
                .map(JsonBuilder::label)
                .collect(Collectors.joining(", ", "It runs without these of its parts: ", ".")));
      }
      if (setting.controlShare() > 0) {
        sentences.add(
            "Each day, %s%% of the homes are left alone as a control group."
                .formatted(Text.number(100 * setting.controlShare())));
      }
    }
    return sentences;
  }

  private String describe(Setting.Strategy strategy) {
    return "\""
        + HtmlReport.name(strategy)
        + "\" "
        + switch (strategy) {
          case DEFAULT ->
              "runs the software that a pilot would run. It learns each home, plans each day, and"
                  + " guards comfort.";
          case RULE ->
              "lowers in dear hours and raises in cheap ones, without a model of any home.";
          case RIPPLE ->
              "switches the heat pumps each day, whatever the rooms do: "
                  + setting.ripple().describe()
                  + ".";
          case FORESIGHT ->
              "knows the future and can set any power without loss. It is an upper bound, which no"
                  + " real pool reaches.";
          case PAPER -> "is the published method that flexpool builds on.";
          case GREEDY -> "activates homes at random until the demand is covered.";
          case NONE -> "leaves all homes alone.";
        };
  }

  private boolean hasWholeMonths() {
    Scenario scenario = setting.scenario();
    return scenario.firstDay().date().getDayOfMonth() == 1
        && scenario.day(scenario.days()).date().getDayOfMonth() == 1;
  }

  private String amount(double amount) {
    return Text.number(amount) + " " + setting.contract().currency();
  }
}
