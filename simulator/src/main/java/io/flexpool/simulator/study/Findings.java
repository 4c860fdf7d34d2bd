package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Plan;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a study measured, by slot. The load includes the twins' power.
 *
 * @param committedKw the part of the requests that was promised
 * @param deliveredKw what the activations gave against their offered baselines
 */
record Findings(
    Setting setting,
    SlotValues loadKw,
    SlotValues productionKw,
    SlotValues twinKw,
    SlotValues powerKw,
    SlotValues committedKw,
    SlotValues deliveredKw,
    double violationPercent,
    List<Integer> activations) {

  /** A figure of the summary. */
  record Figure(String key, String label, double value, int decimals, String unit) {
    String text() {
      return Double.isNaN(value) ? "none" : (Text.fixed(value, decimals) + " " + unit).strip();
    }
  }

  static double selfConsumed(SlotValues productionKw, SlotValues powerKw) {
    return SlotValues.generate(
                powerKw.size(), t -> Math.max(0, Math.min(productionKw.get(t), powerKw.get(t))))
            .absoluteKwh()
        / productionKw.map(kw -> Math.max(kw, 0)).absoluteKwh();
  }

  boolean isPeak() {
    return setting.scenario().objective() == Scenario.Objective.PEAK;
  }

  SlotValues actualLoadKw() {
    return SlotValues.generate(loadKw.size(), t -> loadKw.get(t) + powerKw.get(t) - twinKw.get(t));
  }

  /** The slots of one day of a series that spans the study. */
  SlotValues on(int day, SlotValues values) {
    LocalDay local = setting.scenario().day(day);
    return values.window(
        Slots.index(setting.scenario().firstDay().start(), local.start()), local.slots());
  }

  /** For each day, the cut of its peak, or the share of its production that was used. */
  SlotValues byDay() {
    SlotValues actualKw = actualLoadKw();
    return SlotValues.generate(
        setting.scenario().days(),
        day ->
            isPeak()
                ? on(day, loadKw).max() - on(day, actualKw).max()
                : selfConsumed(on(day, productionKw), on(day, powerKw)));
  }

  List<Figure> figures() {
    List<Figure> figures = new ArrayList<>();
    if (isPeak()) {
      figures.add(
          new Figure(
              "peak_cut_kw",
              "Peak cut, mean of the days",
              byDay().stream().average().orElseThrow(),
              1,
              "kW"));
      figures.add(
          new Figure(
              "highest_peak_cut_kw",
              "Cut of the highest peak",
              loadKw.max() - actualLoadKw().max(),
              1,
              "kW"));
    } else {
      figures.add(
          new Figure("self_consumed", "Self-consumed", selfConsumed(productionKw, powerKw), 3, ""));
      figures.add(
          new Figure(
              "baseline_self_consumed",
              "Self-consumed without flexibility",
              selfConsumed(productionKw, twinKw),
              3,
              ""));
    }
    // More than was committed in one slot makes up for nothing in another.
    double deliveredKwh = Plan.served(deliveredKw, committedKw).absoluteKwh();
    figures.add(
        new Figure("comfort_violation_percent", "Time outside comfort", violationPercent, 3, "%"));
    figures.add(new Figure("committed_kwh", "Committed", committedKw.absoluteKwh(), 0, "kWh"));
    figures.add(
        new Figure(
            "delivered_percent",
            "Delivered of that",
            100 * deliveredKwh / committedKw.absoluteKwh(),
            1,
            "%"));
    figures.add(
        new Figure(
            "extra_energy_percent",
            "Extra energy",
            100 * (powerKw.stream().sum() / twinKw.stream().sum() - 1),
            1,
            "%"));
    figures.add(
        new Figure(
            "fewest_activations",
            "Fewest activations of one asset",
            Collections.min(activations),
            0,
            ""));
    figures.add(
        new Figure(
            "most_activations",
            "Most activations of one asset",
            Collections.max(activations),
            0,
            ""));
    return figures;
  }

  String title() {
    Scenario scenario = setting.scenario();
    return "%s, strategy %s: %s assets, %s days from %s, risk %s%s"
        .formatted(
            scenario.objective(),
            JsonBuilder.label(setting.strategy()),
            activations.size(),
            scenario.days(),
            scenario.firstDay().date(),
            Text.number(scenario.risk()),
            setting.realistic() ? ", realistic errors" : "");
  }

  JsonBuilder toJson() {
    JsonBuilder json = new JsonBuilder().put("study", title()).put("seed", setting.seed());
    figures().forEach(figure -> json.put(figure.key, figure.value));
    return json.put("by_day", byDay());
  }

  String toCsv() {
    SlotValues actualKw = actualLoadKw();
    return IntStream.range(0, loadKw.size())
        .mapToObj(
            t ->
                setting.scenario().firstDay().slotStart(t)
                    + Stream.of(
                            loadKw,
                            actualKw,
                            productionKw,
                            twinKw,
                            powerKw,
                            committedKw,
                            deliveredKw)
                        .map(kw -> "," + Text.fixed(kw.get(t), 3))
                        .collect(Collectors.joining()))
        .collect(
            Collectors.joining(
                "\n",
                "time,baseline_load_kw,actual_load_kw,production_kw,baseline_pool_kw,actual_pool_kw,committed_kw,delivered_kw\n",
                "\n"));
  }
}
