package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.diary.internal.day.ShiftBookings;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.diary.internal.solving.AgendaSearch;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Plans the lowest cost on plain envelopes, which need no date and state no errors. */
public final class PlainCost {
  private PlainCost() {}

  /** Envelopes state no rebound, so the pool as a whole takes in as much as it leaves out. */
  public static Outcome plan(List<Flexibility> assets, Request.Cost cost, Settings settings) {
    long began = System.nanoTime();
    int slots = cost.slots();
    assets.forEach(asset -> cost.requireSlots(asset.slots()));
    SlotValues baselineKw =
        SlotValues.generate(
            slots, t -> assets.stream().mapToDouble(asset -> asset.baselineKw().get(t)).sum());
    List<Bidder> bidders =
        assets.stream()
            .map(
                asset ->
                    Bidder.ofMenu(
                        new Flexibility(asset.asset(), asset.baselineKw(), asset.envelopes()),
                        1,
                        1))
            .toList();

    SearchDriver driver = new SearchDriver(Deadline.in(settings.timeLimit()));
    AgendaSearch search =
        new AgendaSearch(
            bidders,
            new Brief(Agenda.of(cost), baselineKw),
            LoadForecast.certain(baselineKw),
            driver);
    List<Assignment> activations =
        IntStream.range(0, assets.size())
            .boxed()
            .flatMap(i -> ShiftBookings.assignment(assets.get(i), search.courses().get(i)).stream())
            .toList();
    Plan plan = search.plan(search.poolKw().window(0, slots), activations);
    return new Outcome.Planned(
        plan, Duration.ofNanos(System.nanoTime() - began), driver.ranOutOfTime());
  }
}
