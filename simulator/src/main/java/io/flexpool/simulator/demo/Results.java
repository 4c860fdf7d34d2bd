package io.flexpool.simulator.demo;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.simulator.scenario.Scenario;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The finished days, for a person or as JSON. */
record Results(Scenario scenario, double confidence, List<DayResult> days) {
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
                    .putAll(new Results(scenario, confidence, List.of(day)).totals()));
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
    out.println("Against unsteered twins");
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
    line(out, "Given", sum(DayResult::netEffectKwh), "in the slots that were asked for");
    line(
        out,
        "Firm",
        sum(DayResult::firmKwh),
        "was to hold with a confidence of " + Text.number(confidence));
    out.printf(
        Locale.ROOT,
        "  Comfort    %8.3f %%    of the time outside the homes' bands through steering, %.3f%% in"
            + " all%n",
        percentOfTime(DayMeter.Measured::causedViolations),
        percentOfTime(DayMeter.Measured::violations));
    out.println("\nAs the service sees it, against the offered baselines");
    line(out, "Requested", sum(DayResult::requestedKwh), "");
    line(out, "Promised", committedKwh, "of that, as planned at the gate");
    line(
        out,
        "Delivered",
        sum(DayResult::deliveredKwh),
        committedKwh > 0
            ? Text.fixed(100 * sum(DayResult::deliveredKwh) / committedKwh, 1) + "% of the promise"
            : "");
    line(
        out,
        "Side effects",
        sum(DayResult::sideEffectsKwh),
        "of pre-heating and rebound, planned in other slots");
    out.printf(
        Locale.ROOT,
        "  Guard      %8d      activations ended early%n",
        (int) sum(DayResult::guardStops));
  }

  private static void line(PrintWriter out, String label, double kwh, String remark) {
    out.println(
        String.format(Locale.ROOT, "  %-12s %6.1f kWh  %s", label, kwh, remark).stripTrailing());
  }

  private JsonBuilder totals() {
    return new JsonBuilder()
        .put("buildings", scenario.houses().size())
        .put("offers_received", offers())
        .put("activations", (int) sum(DayResult::activations))
        .put("guard_stops", (int) sum(DayResult::guardStops))
        .put("requested_kwh", sum(DayResult::requestedKwh))
        .put("committed_kwh", sum(DayResult::committedKwh))
        .put("firm_kwh", sum(DayResult::firmKwh))
        .put("delivered_kwh", sum(DayResult::deliveredKwh))
        .put("side_effects_kwh", sum(DayResult::sideEffectsKwh))
        .put("net_effect_kwh", sum(DayResult::netEffectKwh))
        .put("baseline_peak_kw", baselinePeakKw())
        .put("actual_peak_kw", actualPeakKw())
        .put("baseline_self_consumed", baselineSelfConsumed())
        .put("self_consumed", selfConsumed())
        .put("comfort_violation_percent", percentOfTime(DayMeter.Measured::violations))
        .put("caused_violation_percent", percentOfTime(DayMeter.Measured::causedViolations))
        .put("coldest_room_c", -max(day -> -day.measured().coldestC()))
        .put("warmest_room_c", max(day -> day.measured().warmestC()));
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

  private double percentOfTime(ToLongFunction<DayMeter.Measured> steps) {
    return 100
        * sum(day -> (double) steps.applyAsLong(day.measured()))
        / sum(day -> (double) day.measured().samples());
  }

  private double sum(ToDoubleFunction<DayResult> figure) {
    return days.stream().mapToDouble(figure).sum();
  }

  private double max(ToDoubleFunction<DayResult> figure) {
    return days.stream().mapToDouble(figure).max().orElse(Double.NaN);
  }
}
