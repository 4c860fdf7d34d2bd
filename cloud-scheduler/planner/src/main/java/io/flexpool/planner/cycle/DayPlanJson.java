package io.flexpool.planner.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.StationPlan;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The JSON form of a day's plan, in answers and in the database. */
public final class DayPlanJson {
  private DayPlanJson() {}

  public static JsonBuilder write(DayPlan day) {
    JsonBuilder json =
        OutcomeJson.write(new Outcome.Planned(day.plan(), day.solveTime(), day.timeRanOut()))
            .put("goal", day.plan().goal())
            .put("request", RequestJson.write(day.agenda().objective()))
            .put(
                "agenda",
                day.agenda().items(),
                item ->
                    RequestJson.write(item)
                        .put("promised", day.promised().requests().contains(item.id())))
            .put("promised_kw", day.promised().kw())
            .put("control_percent", Math.rint(1e8 * day.controlShare()) / 1e6)
            .put("uses_stores", day.usesStores())
            .put("heat_price", day.heatPrice());
    if (!day.stations().isEmpty()) {
      json.put(
          "stations",
          List.copyOf(new TreeMap<>(day.stations()).entrySet()),
          each ->
              new JsonBuilder()
                  .put("station", each.getKey())
                  .put("committed_kw", each.getValue().committedKw())
                  .put("firm_kw", each.getValue().firmKw()));
    }
    return day.firmKw().size() == 0
        ? json
        : json.put("firm_kw", day.firmKw()).put("confidence", day.confidence());
  }

  /** The oldest plans have one request and no firm part. */
  public static DayPlan read(JsonObject json, SlotValues committedKw) {
    String unit = json.has("unit") ? json.text("unit") : Goal.MOST_ENERGY.unit();
    boolean current = json.has("goal");
    Goal goal = current ? json.choice("goal", Goal.values()) : goalOf(unit);
    double controlShare = json.numberOr("control_percent", 0) / 100;
    boolean several = json.has("agenda");
    return new DayPlan(
        several
            ? new Agenda(json.list("agenda", item -> RequestJson.readItem(item.text("id"), item)))
            : Agenda.of(RequestJson.read(json.object("request"))),
        several
            ? new Promised(
                json.list("agenda", item -> item).stream()
                    .filter(item -> item.flag("promised"))
                    .map(item -> item.text("id"))
                    .collect(Collectors.toSet()),
                json.values("promised_kw"))
            : Promised.nothing(committedKw.size()),
        new Plan(
            goal,
            json.numberOr("objective", Double.NaN),
            json.numberOr("bound", Double.NaN),
            json.values("wanted_kw"),
            committedKw,
            List.of(),
            unit),
        json.has("firm_kw") ? json.values("firm_kw") : SlotValues.of(),
        json.numberOr("confidence", Double.NaN),
        // Earlier plans left one home in a whole number alone, whatever share they state.
        current || controlShare == 0 ? controlShare : 1.0 / Math.round(1 / controlShare),
        json.has("uses_stores") && json.flag("uses_stores"),
        json.numberOr("heat_price", 0),
        Duration.ofNanos(Math.round(1e6 * json.numberOr("solve_ms", 0))),
        json.has("time_ran_out") && json.flag("time_ran_out"),
        json.has("stations") ? stations(json) : Map.of());
  }

  private static Map<String, StationPlan> stations(JsonObject json) {
    return json.list("stations", each -> each).stream()
        .collect(
            Collectors.toMap(
                each -> each.text("station"),
                each -> new StationPlan(each.values("committed_kw"), each.values("firm_kw"))));
  }

  public static JsonBuilder write(Verdict verdict) {
    return new JsonBuilder()
        .put("id", verdict.id())
        .put("status", verdict.status())
        .put("short_kwh", verdict.shortKwh())
        .put("shortfalls", verdict.shortfalls(), OutcomeJson::write);
  }

  /** For plans that do not state it. */
  private static Goal goalOf(String unit) {
    return Arrays.stream(Goal.values())
        .filter(each -> each.unit().equals(unit))
        .findFirst()
        .orElse(Goal.LOWEST_COST);
  }
}
