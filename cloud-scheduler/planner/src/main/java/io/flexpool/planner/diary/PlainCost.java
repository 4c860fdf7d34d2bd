package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.SearchResult;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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

    ObjectiveBuilder objectives =
        new ObjectiveBuilder(
            new Brief(Agenda.of(cost), baselineKw), LoadForecast.certain(baselineKw));
    Warmth warmth = Tariff.warmth();
    CourseSearch search =
        new CourseSearch(bidders, objectives.objective(), warmth, slots + Course.AFTER_SLOTS);
    List<Course> courses =
        search.plan(objectives.firstSmoothingKw(), Deadline.in(settings.timeLimit()));
    List<Assignment> activations =
        IntStream.range(0, assets.size())
            .boxed()
            .flatMap(i -> assignment(assets.get(i), courses.get(i)).stream())
            .toList();
    SlotValues plannedKw = search.poolKw().window(0, slots);
    Plan plan =
        RequestKind.of(cost)
            .score(
                new SearchResult(
                    bidders, courses, warmth.price(), search.poolKw(), plannedKw, baselineKw, 0))
            .toPlan(cost.wantedKw(baselineKw), plannedKw, activations);
    return new Outcome.Planned(plan, Duration.ofNanos(System.nanoTime() - began));
  }

  /** The part of a menu's course that lies within its day, from its first steered slot on. */
  public static Optional<Assignment> assignment(Flexibility asset, Course course) {
    int[] slots =
        IntStream.range(0, asset.slots())
            .filter(t -> course.direction(t) != 0 || course.offsetsKw().get(t) != 0)
            .toArray();
    return slots.length == 0
        ? Optional.empty()
        : Optional.of(
            new Assignment(
                asset.asset(),
                slots[0],
                course.offsetsKw().window(slots[0], slots[slots.length - 1] + 1 - slots[0])));
  }
}
