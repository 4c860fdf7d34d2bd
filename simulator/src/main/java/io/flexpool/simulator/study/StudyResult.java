package io.flexpool.simulator.study;

import io.flexpool.agent.building.Building;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Plan;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.scenario.Scenario;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a study measured. */
record StudyResult(Setting setting, Demand demand, Trace trace, List<HomeResult> homes) {
  /** A day's peak counts as higher if it rose by more than this share. */
  private static final double HIGHER = 0.01;

  SlotValues powerKw() {
    return SlotValues.of(trace.powerKw);
  }

  /** The pool's power less its twins'. */
  SlotValues effectKw() {
    return SlotValues.generate(
        trace.powerKw.length, t -> trace.powerKw[t] - demand.twinKw().get(t));
  }

  SlotValues actualLoadKw() {
    SlotValues effectKw = effectKw();
    return SlotValues.generate(effectKw.size(), t -> demand.loadKw().get(t) + effectKw.get(t));
  }

  /**
   * For each day, the cut of its peak, its saving on energy, or the share of its production that
   * was used.
   */
  SlotValues byDay() {
    SlotValues actualKw = actualLoadKw();
    SlotValues powerKw = powerKw();
    return SlotValues.generate(
        setting.scenario().days(),
        day ->
            demand.isCost()
                ? Bill.energyCost(demand, day, demand.twinKw())
                    - Bill.energyCost(demand, day, powerKw)
                : demand.isPeak()
                    ? demand.on(day, demand.loadKw()).max() - demand.on(day, actualKw).max()
                    : Demand.selfConsumed(
                        demand.on(day, demand.productionKw()), demand.on(day, powerKw)));
  }

  List<Bill.Month> bills() {
    return Bill.byMonth(demand, powerKw(), actualLoadKw());
  }

  double extraEnergyShare() {
    return effectKw().stream().sum() / demand.twinKw().stream().sum();
  }

  /** Above the stations' limits. */
  double excessKwh() {
    return IntStream.range(0, demand.stations().size())
        .mapToDouble(i -> demand.stations().get(i).excessKwh(trace.stationsKw.get(i)))
        .sum();
  }

  double twinsExcessKwh() {
    return demand.stations().stream().mapToDouble(each -> each.excessKwh(each.baselineKw())).sum();
  }

  /** The business case comes first, where there is one. */
  List<Figure.Section> sections() {
    Promises promises = new Promises(demand, trace);
    List<Figure.Section> sections = new ArrayList<>();
    if (BusinessCase.applies(setting)) {
      sections.add(new BusinessCase(this).section());
    }
    sections.add(
        new Figure.Section(
            "Against unsteered twins",
            "Each home has a twin: the same house, weather and occupants, which nobody steers."
                + " These figures are for the whole pool, over the simulated days.",
            Stream.of(
                    objective(),
                    costs(),
                    limits(),
                    stations(),
                    List.of(
                        new Figure(
                            "extra_energy_percent",
                            "Extra energy",
                            100 * extraEnergyShare(),
                            1,
                            "%")))
                .flatMap(List::stream)
                .toList()));
    new HomeBills(demand, homes).section().ifPresent(sections::add);
    sections.add(
        new Figure.Section(
            "In the homes",
            "Comfort is the range of room temperatures that a household has agreed to. An"
                + " activation is one run of steering.",
            comfort()));
    sections.add(
        new Figure.Section(
            "Promises",
            "On the day before, the pool calls a part of its plan firm, which it can sell. These"
                + " figures say whether it gave that, against the twins.",
            shownIf(promises.count() > 0, delivery(promises))));
    sections.add(
        new Figure.Section(
            "As a pilot would see it, without twins",
            "Real homes have no twins. There, delivery is measured against each home's baseline,"
                + " which is its own forecast of what it would have drawn.",
            shownIf(promises.count() > 0, pilot(promises))));
    return sections;
  }

  private static List<Figure> shownIf(boolean applies, List<Figure> figures) {
    return figures.stream().map(figure -> figure.shownIf(applies)).toList();
  }

  private List<Figure> costs() {
    Contract contract = setting.contract();
    boolean charged = contract.peakChargePerKw() > 0;
    if (contract.prices().isEmpty() && !charged) {
      return List.of();
    }
    List<Bill.Month> months = bills();
    double twins = months.stream().mapToLong(month -> month.twins().cents()).sum() / 100.0;
    double steered = months.stream().mapToLong(month -> month.steered().cents()).sum() / 100.0;
    double saving = months.stream().mapToLong(Bill.Month::savingCents).sum() / 100.0;
    String what =
        !charged
            ? "The heat pumps' energy"
            : contract.prices().isEmpty() ? "The peak charge" : "Energy and peak charge";
    return List.of(
        new Figure("twins_cost", what + ", unsteered", twins, 2, contract.currency()),
        new Figure("cost", what + ", steered", steered, 2, contract.currency()),
        new Figure("saving", "Saving", saving, 2, contract.currency()),
        new Figure("saving_percent", "Saving, as a share", 100 * saving / Math.abs(twins), 1, "%"));
  }

  private List<Figure> limits() {
    if (setting.contract().limit().isEmpty()) {
      return List.of();
    }
    int[] slots =
        IntStream.range(0, trace.limitKw.length)
            .filter(t -> !Double.isNaN(trace.limitKw[t]))
            .toArray();
    ToDoubleFunction<SlotValues> held =
        kw ->
            100.0
                * IntStream.of(slots).filter(t -> kw.get(t) <= trace.limitKw[t] + 1e-6).count()
                / slots.length;
    return List.of(
        new Figure(
            "limit_held_percent",
            "Slots in which the limit held",
            held.applyAsDouble(powerKw()),
            1,
            "%"),
        new Figure(
            "twins_limit_held_percent",
            "The same for the twins",
            held.applyAsDouble(demand.twinKw()),
            1,
            "%"));
  }

  private List<Figure> stations() {
    if (demand.stations().isEmpty()) {
      return List.of();
    }
    double twinsKwh = twinsExcessKwh();
    double leftKwh = excessKwh();
    return List.of(
        new Figure("station_excess_kwh", "Energy above the stations' limits", leftKwh, 1, "kWh"),
        new Figure("twins_station_excess_kwh", "The same for the twins", twinsKwh, 1, "kWh"),
        new Figure(
            "station_excess_gone_percent",
            "Share of that which is gone",
            twinsKwh == 0 ? Double.NaN : 100 * (1 - leftKwh / twinsKwh),
            1,
            "%"));
  }

  private Figure monthlyCut() {
    return new Figure(
        "monthly_peak_cut_kw",
        "Peak cut, mean of the months",
        bills().stream()
            .mapToDouble(month -> month.twins().peakKw() - month.steered().peakKw())
            .average()
            .orElseThrow(),
        1,
        "kW");
  }

  private List<Figure> objective() {
    if (demand.isCost()) {
      return setting.contract().peakChargePerKw() > 0 ? List.of(monthlyCut()) : List.of();
    }
    if (!demand.isPeak()) {
      return List.of(
          new Figure(
              "self_consumed",
              "Self-consumed",
              Demand.selfConsumed(demand.productionKw(), powerKw()),
              3,
              ""),
          new Figure(
              "baseline_self_consumed",
              "Self-consumed by the twins",
              Demand.selfConsumed(demand.productionKw(), demand.twinKw()),
              3,
              ""));
    }
    SlotValues cutKw = byDay();
    long higher =
        IntStream.range(0, cutKw.size())
            .filter(day -> -cutKw.get(day) > HIGHER * demand.on(day, demand.loadKw()).max())
            .count();
    return List.of(
        new Figure(
            "peak_cut_kw",
            "Peak cut, mean of the days",
            cutKw.stream().average().orElseThrow(),
            1,
            "kW"),
        monthlyCut(),
        new Figure(
            "highest_peak_cut_kw",
            "Cut of the highest peak",
            demand.loadKw().max() - actualLoadKw().max(),
            1,
            "kW"),
        new Figure(
            "higher_peak_days_percent",
            "Days with a peak over 1% higher",
            100.0 * higher / cutKw.size(),
            1,
            "%"));
  }

  private List<Figure> delivery(Promises promises) {
    return List.of(
        new Figure("committed_hours", "Hours with a firm part", promises.count(), 0, ""),
        new Figure(
            "kept_hours_percent",
            "Of those, kept (90% of it given)",
            promises.keptPercent(),
            1,
            "%"),
        new Figure(
            "fully_kept_hours_percent",
            "Of those, given in full",
            promises.percentGiving(1),
            1,
            "%"),
        new Figure("given_kwh", "Given in those hours", promises.givenKwh(), 1, "kWh"),
        new Figure(
            "committed_of_given_percent",
            "Firm part, of what was given",
            100 * promises.committedKwh() / promises.givenKwh(),
            1,
            "%"));
  }

  private List<Figure> comfort() {
    double steps = sum(home -> (double) home.steps);
    double roomSteps =
        sum(home -> home.home.building().kind() == Building.Kind.HOUSE ? (double) home.steps : 0);
    IntSummaryStatistics activations =
        homes.stream().mapToInt(home -> home.activations).summaryStatistics();
    return List.of(
        new Figure(
            "caused_violation_percent",
            "Caused violations of comfort",
            100 * sum(home -> (double) home.causedViolations) / steps,
            3,
            "%"),
        new Figure(
            "comfort_violation_percent",
            "Time outside comfort for any reason",
            100 * sum(home -> (double) home.violations) / steps,
            3,
            "%"),
        new Figure(
            "mean_room_shift_k",
            "Rooms against the twins', on average",
            sum(home -> home.shiftK) / roomSteps,
            2,
            "K"),
        new Figure(
            "never_steered_homes",
            "Homes that were never steered",
            (double) homes.stream().filter(home -> home.neverSteered().isPresent()).count(),
            0,
            ""),
        new Figure(
            "fewest_activations", "Fewest activations of one home", activations.getMin(), 0, ""),
        new Figure("most_activations", "Most activations of one home", activations.getMax(), 0, ""),
        new Figure(
                "feedback_minutes_per_day",
                "Lowered by feedback, per home and day",
                sum(home -> (double) home.feedbackSteps)
                    * House.STEP.toMinutes()
                    / homes.size()
                    / setting.scenario().days(),
                0,
                "min")
            .shownIf(homes.stream().anyMatch(home -> home.feedbackSteps > 0)));
  }

  private List<Figure> pilot(Promises promises) {
    SlotValues committedKw = SlotValues.of(trace.committedKw);
    // More than was committed in one slot makes up for nothing in another.
    double deliveredKwh = Plan.served(SlotValues.of(trace.deliveredKw), committedKw).absoluteKwh();
    List<Figure> figures =
        new ArrayList<>(
            List.of(
                new Figure(
                    "planned_kwh",
                    "Planned",
                    SlotValues.of(trace.plannedKw).absoluteKwh(),
                    0,
                    "kWh"),
                new Figure(
                    "committed_kwh", "Firm part of that", committedKw.absoluteKwh(), 0, "kWh"),
                new Figure(
                    "delivered_percent",
                    "Delivered of that, against baselines",
                    100 * deliveredKwh / committedKw.absoluteKwh(),
                    1,
                    "%")));
    if (setting.controlShare() > 0) {
      figures.add(
          new Figure(
              "control_bias_percent",
              "Control group's error, all days",
              promises.estimateBiasPercent(),
              1,
              "%"));
      figures.add(
          new Figure(
              "control_day_error_percent",
              "Control group's error, one day",
              promises.estimateDayErrorPercent(),
              1,
              "%"));
    }
    return figures;
  }

  String title() {
    Scenario scenario = setting.scenario();
    return "%s, strategy %s: %s assets (%s homes), %s days from %s, risk %s, confidence %s%s"
        .formatted(
            scenario.objective(),
            JsonBuilder.label(setting.strategy()),
            homes.size(),
            setting.world().kind(),
            scenario.days(),
            scenario.firstDay().date(),
            Text.number(scenario.risk()),
            Text.number(setting.confidence()),
            setting.world().erring() ? ", realistic errors" : "");
  }

  private double sum(ToDoubleFunction<HomeResult> figure) {
    return homes.stream().mapToDouble(figure).sum();
  }
}
