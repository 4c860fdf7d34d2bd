package io.flexpool.planner.cli;

import io.flexpool.flexibility.Request;
import io.flexpool.input.Text;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.time.Slots;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Prints an outcome for a person. */
record Summary(PrintWriter out, Instant start, ZoneId zone) {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

  void print(Outcome outcome, Request request, int assets) {
    if (outcome instanceof Outcome.NotMet notMet) {
      out.println(notMet.explanation());
      printShortfalls(notMet.shortfalls());
      out.println("Use --partial to commit to as much of it as possible.");
      return;
    }
    Plan plan = ((Outcome.Planned) outcome).plan();
    switch (request.kind()) {
      case PEAK -> printPeak(plan, (Request.Peak) request);
      case SELF_CONSUMPTION, FOLLOW, LIMIT -> printCommitted(plan);
      case COST -> printSaving(plan);
    }
    line("Activations", "%d of %d assets", plan.activations().size(), assets);
    line(
        "Proved bound",
        "%s %s, a gap of %.3f%%",
        Text.number(plan.bound()),
        plan.unit(),
        100 * plan.gap());
    line(
        "Solved in",
        "%d ms%s",
        outcome.solveTime().toMillis(),
        ((Outcome.Planned) outcome).timeRanOut()
            ? "; time ran out, so a longer --time-limit may give a better plan"
            : "");
    if (!plan.shortfalls().isEmpty()) {
      out.println("\nThe commitment falls short of the request in these slots:");
      printShortfalls(plan.shortfalls());
    }
  }

  private void printPeak(Plan plan, Request.Peak peak) {
    line(
        "Peak",
        "%.3f kW, from %.3f kW; the target is %.3f kW",
        plan.objective(),
        peak.loadKw().max(),
        peak.targetKw());
    printCommitted(plan);
  }

  private void printCommitted(Plan plan) {
    line(
        "Committed",
        "%.2f of %.2f kWh wanted",
        plan.servedKw().absoluteKwh(),
        plan.wantedKw().absoluteKwh());
    if (plan.sideEffectsKw().absoluteKwh() > 0.005) {
      line(
          "Side effects",
          "%.2f kWh of pre-heating and rebound",
          plan.sideEffectsKw().absoluteKwh());
    }
  }

  private void printSaving(Plan plan) {
    line("Saving", "%.2f %s", 0 - Math.rint(100 * plan.objective()) / 100, plan.unit());
    line("Shifted", "%.2f kWh", plan.committedKw().map(kw -> Math.min(kw, 0)).absoluteKwh());
  }

  private void printShortfalls(List<Shortfall> shortfalls) {
    out.println("  slot  time    wanted kW    short by kW");
    for (Shortfall each : shortfalls) {
      String time = TIME.format(Slots.plus(start, each.slot()).atZone(zone));
      out.printf(
          Locale.ROOT,
          "  %4d  %s  %10.3f  %13.3f%n",
          each.slot(),
          time,
          each.wantedKw(),
          each.shortKw());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
  private void line(String label, String format, Object... values) {
    out.printf(Locale.ROOT, "%-13s %s%n", label, String.format(Locale.ROOT, format, values));
  }
}
