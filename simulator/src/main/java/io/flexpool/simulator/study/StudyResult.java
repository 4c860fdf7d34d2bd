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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a study measured. */
record StudyResult(Setting setting, Demand demand, Trace trace, List<HomeResult> homes) {
  /** A day's peak counts as higher if it rose by more than this share. */
  private static final double HIGHER = 0.01;

  /** A figure of the summary. */
  record Figure(String key, String label, double value, int decimals, String unit) {
    String text() {
      return Double.isNaN(value) ? "none" : (Text.fixed(value, decimals) + " " + unit).strip();
    }
  }

  /** Figures that are measured against the same thing. */
  record Section(String title, List<Figure> figures) {}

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
   * For each day, the cut of its peak, its saving, or the share of its production that was used.
   */
  SlotValues byDay() {
    SlotValues actualKw = actualLoadKw();
    SlotValues powerKw = powerKw();
    return SlotValues.generate(
        setting.scenario().days(),
        day ->
            demand.isCost()
                ? demand.bill(day, demand.twinKw()) - demand.bill(day, powerKw)
                : demand.isPeak()
                    ? demand.on(day, demand.loadKw()).max() - demand.on(day, actualKw).max()
                    : Demand.selfConsumed(
                        demand.on(day, demand.productionKw()), demand.on(day, powerKw)));
  }

  List<Section> sections() {
    Promises promises = new Promises(demand, trace);
    return List.of(
        new Section(
            "Against unsteered twins",
            Stream.of(objective(), bills(), limits(), stations(), delivery(promises))
                .flatMap(List::stream)
                .toList()),
        new Section("In the homes", comfort()),
        new Section("As a pilot would see it, without twins", pilot(promises)));
  }

  private List<Figure> bills() {
    if (setting.contract().prices().isEmpty()) {
      return List.of();
    }
    String currency = setting.contract().prices().get().currency();
    ToDoubleFunction<SlotValues> bill =
        kw ->
            IntStream.range(0, setting.scenario().days())
                .mapToDouble(day -> demand.bill(day, kw))
                .sum();
    double twins = bill.applyAsDouble(demand.twinKw());
    double saving = twins - bill.applyAsDouble(powerKw());
    return List.of(
        new Figure(
            "saving_percent",
            "Saving on the heat pumps' cost",
            100 * saving / Math.abs(twins),
            1,
            "%"),
        new Figure("saving", "Saving", saving, 2, currency),
        new Figure("twins_cost", "The twins' cost", twins, 2, currency));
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
    List<StudyStation> stations = demand.stations();
    if (stations.isEmpty()) {
      return List.of();
    }
    double twinsKwh =
        stations.stream().mapToDouble(each -> each.excessKwh(each.baselineKw())).sum();
    double leftKwh =
        IntStream.range(0, stations.size())
            .mapToDouble(i -> stations.get(i).excessKwh(trace.stationsKw.get(i)))
            .sum();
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

  private double monthlyCutKw() {
    ToDoubleFunction<SlotValues> meanPeakKw =
        kw -> demand.byMonth(kw).stream().mapToDouble(SlotValues::max).average().orElseThrow();
    return meanPeakKw.applyAsDouble(demand.loadKw()) - meanPeakKw.applyAsDouble(actualLoadKw());
  }

  private List<Figure> objective() {
    if (demand.isCost()) {
      return List.of();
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
        new Figure("monthly_peak_cut_kw", "Peak cut, mean of the months", monthlyCutKw(), 1, "kW"),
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
        new Figure("committed_hours", "Hours with a commitment", promises.count(), 0, ""),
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
        new Figure("given_kwh", "Given in those hours", promises.givenKwh(), 0, "kWh"),
        new Figure(
            "committed_of_given_percent",
            "Share of that which was committed",
            100 * promises.committedKwh() / promises.givenKwh(),
            1,
            "%"),
        new Figure(
            "extra_energy_percent",
            "Extra energy",
            100 * effectKw().stream().sum() / demand.twinKw().stream().sum(),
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
            "Time outside comfort through steering",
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
            "fewest_activations", "Fewest activations of one asset", activations.getMin(), 0, ""),
        new Figure(
            "most_activations", "Most activations of one asset", activations.getMax(), 0, ""),
        new Figure(
            "feedback_minutes_per_day",
            "Lowered by feedback, per home and day",
            sum(home -> (double) home.feedbackSteps)
                * House.STEP.toMinutes()
                / homes.size()
                / setting.scenario().days(),
            0,
            "min"));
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
                new Figure("committed_kwh", "Committed", committedKw.absoluteKwh(), 0, "kWh"),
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

  JsonBuilder toJson() {
    JsonBuilder json = new JsonBuilder().put("study", title()).put("seed", setting.world().seed());
    sections()
        .forEach(section -> section.figures.forEach(figure -> json.put(figure.key, figure.value)));
    return json.put("by_day", byDay());
  }

  String toCsv() {
    Map<String, SlotValues> columns = new LinkedHashMap<>();
    columns.put("baseline_load_kw", demand.loadKw());
    columns.put("actual_load_kw", actualLoadKw());
    columns.put("production_kw", demand.productionKw());
    columns.put("baseline_pool_kw", demand.twinKw());
    columns.put("actual_pool_kw", powerKw());
    columns.put("committed_kw", SlotValues.of(trace.committedKw));
    columns.put("delivered_kw", SlotValues.of(trace.deliveredKw));
    columns.put("planned_kw", SlotValues.of(trace.plannedKw));
    columns.put("hot_water_kw", SlotValues.of(trace.hotWaterKw));
    setting
        .contract()
        .prices()
        .ifPresent(prices -> columns.put("price_per_mwh", prices.perMwh().values()));
    setting
        .contract()
        .limit()
        .ifPresent(unused -> columns.put("limit_kw", SlotValues.of(trace.limitKw)));
    StringBuilder csv = new StringBuilder("time," + String.join(",", columns.keySet()) + "\n");
    for (int t = 0; t < trace.powerKw.length; t++) {
      csv.append(setting.scenario().firstDay().slotStart(t));
      for (SlotValues kw : columns.values()) {
        csv.append(',').append(Double.isNaN(kw.get(t)) ? "" : Text.fixed(kw.get(t), 3));
      }
      csv.append('\n');
    }
    return csv.toString();
  }

  String stationsCsv() {
    StringBuilder csv =
        new StringBuilder("time,station,limit_kw,baseline_load_kw,actual_load_kw\n");
    for (int t = 0; t < trace.powerKw.length; t++) {
      for (int i = 0; i < demand.stations().size(); i++) {
        StudyStation station = demand.stations().get(i);
        csv.append(
                String.join(
                    ",",
                    setting.scenario().firstDay().slotStart(t).toString(),
                    station.id(),
                    Text.fixed(station.limitKw(), 3),
                    Text.fixed(station.baselineKw().get(t), 3),
                    Text.fixed(trace.stationsKw.get(i).get(t), 3)))
            .append('\n');
      }
    }
    return csv.toString();
  }

  private double sum(ToDoubleFunction<HomeResult> figure) {
    return homes.stream().mapToDouble(figure).sum();
  }
}
