package io.flexpool.simulator.demo;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.simulator.scenario.Scenario;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The finished days, for a person or as JSON. */
record Results(Scenario scenario, List<DayResult> days) {
  Results {
    days = List.copyOf(days);
  }

  JsonBuilder toJson() {
    return totals()
        .put(
            "days",
            days,
            day ->
                new JsonBuilder()
                    .put("day", day.day().date().toString())
                    .putAll(new Results(scenario, List.of(day)).totals()));
  }

  void print(PrintWriter out) {
    double committedKwh = sum(DayResult::committedKwh);
    out.printf(
        Locale.ROOT,
        "%n%d buildings, %d %s, %d offers, %d activations%n%n",
        scenario.houses().size(),
        days.size(),
        days.size() == 1 ? "day" : "days",
        offers(),
        (int) sum(DayResult::activations));
    out.printf(Locale.ROOT, "  Requested  %8.1f kWh%n", sum(DayResult::requestedKwh));
    out.printf(Locale.ROOT, "  Committed  %8.1f kWh%n", committedKwh);
    out.printf(Locale.ROOT, "  Delivered  %8.1f kWh", sum(DayResult::deliveredKwh));
    out.println(
        committedKwh > 0
            ? "  "
                + Text.fixed(100 * sum(DayResult::deliveredKwh) / committedKwh, 1)
                + "% of the commitment"
            : "");
    out.printf(
        Locale.ROOT,
        "  Net effect %8.1f kWh  in those slots, after rebound and baseline error%n",
        sum(DayResult::netEffectKwh));
    out.printf(
        Locale.ROOT,
        "  Besides    %8.1f kWh  of planned pre-heating and rebound%n",
        sum(DayResult::sideEffectsKwh));
    if (scenario.objective() == Scenario.Objective.PEAK) {
      out.printf(
          Locale.ROOT,
          "  Peak       %8.1f kW   %.1f kW without flexibility%n",
          actualPeakKw(),
          baselinePeakKw());
    } else {
      out.printf(
          Locale.ROOT,
          "  PV used    %8.1f %%    %.1f%% without flexibility%n",
          100 * selfConsumed(),
          100 * baselineSelfConsumed());
    }
    out.printf(
        Locale.ROOT,
        "  Comfort    %8.3f %%    of the time outside %s-%s °C; rooms stayed from %.1f to %.1f"
            + " °C%n",
        violationPercent(),
        Text.number(Scenario.COMFORT.minC()),
        Text.number(Scenario.COMFORT.maxC()),
        -max(day -> -day.measured().coldestC()),
        max(day -> day.measured().warmestC()));
    out.printf(
        Locale.ROOT,
        "  Guard      %8d      activations ended early%n",
        (int) sum(DayResult::guardStops));
  }

  private JsonBuilder totals() {
    return new JsonBuilder()
        .put("buildings", scenario.houses().size())
        .put("offers_received", offers())
        .put("activations", (int) sum(DayResult::activations))
        .put("guard_stops", (int) sum(DayResult::guardStops))
        .put("requested_kwh", sum(DayResult::requestedKwh))
        .put("committed_kwh", sum(DayResult::committedKwh))
        .put("delivered_kwh", sum(DayResult::deliveredKwh))
        .put("side_effects_kwh", sum(DayResult::sideEffectsKwh))
        .put("net_effect_kwh", sum(DayResult::netEffectKwh))
        .put("baseline_peak_kw", baselinePeakKw())
        .put("actual_peak_kw", actualPeakKw())
        .put("baseline_self_consumed", baselineSelfConsumed())
        .put("self_consumed", selfConsumed())
        .put("comfort_violation_percent", violationPercent());
  }

  private int offers() {
    return (int) sum(day -> day.plan().integer("offers"));
  }

  private double baselinePeakKw() {
    return max(day -> day.measured().baselineLoadKw().max());
  }

  private double actualPeakKw() {
    return max(day -> day.measured().actualLoadKw().max());
  }

  private double baselineSelfConsumed() {
    return sum(day -> day.measured().baselineAbsorbedKwh())
        / sum(day -> day.measured().producedKwh());
  }

  private double selfConsumed() {
    return sum(day -> day.measured().actualAbsorbedKwh())
        / sum(day -> day.measured().producedKwh());
  }

  private double violationPercent() {
    return 100
        * sum(day -> (double) day.measured().violations())
        / sum(day -> (double) day.measured().samples());
  }

  private double sum(ToDoubleFunction<DayResult> figure) {
    return days.stream().mapToDouble(figure).sum();
  }

  private double max(ToDoubleFunction<DayResult> figure) {
    return days.stream().mapToDouble(figure).max().orElse(Double.NaN);
  }
}
