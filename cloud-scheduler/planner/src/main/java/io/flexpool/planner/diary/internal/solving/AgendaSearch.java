package io.flexpool.planner.diary.internal.solving;

import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.course.internal.SearchDriver;
import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.SearchResult;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.Function;

/** One finished search for an agenda, from nothing. */
public final class AgendaSearch {
  private final List<Bidder> bidders;
  private final Brief brief;
  private final int firstOpenSlot;
  private final int horizon;
  private final Warmth warmth;
  private final CourseSearch search;
  private final List<Course> courses;

  public AgendaSearch(
      List<Bidder> bidders, Brief brief, LoadForecast forecast, SearchDriver driver) {
    this(bidders, brief, forecast, objectives -> List.of(), driver);
  }

  AgendaSearch(
      List<Bidder> bidders,
      Brief brief,
      LoadForecast forecast,
      Function<ObjectiveBuilder, List<StationTerm>> stationTerms,
      SearchDriver driver) {
    this.bidders = bidders;
    this.brief = brief;
    this.firstOpenSlot = forecast.firstOpenSlot();
    this.horizon = forecast.gain().size();
    this.warmth = Tariff.of(brief.agenda()).isPresent() ? Tariff.warmth() : Warmth.at(0);
    ObjectiveBuilder objectives = new ObjectiveBuilder(brief, forecast);
    List<StationTerm> stations = stationTerms.apply(objectives);
    this.search = new CourseSearch(bidders, objectives.objective(), stations, warmth, horizon);
    driver.plan(search, search.cooling(objectives.firstSmoothingKw()));
    search.relieveStations(driver::isLate);
    Tariff.of(brief.agenda())
        .ifPresent(tariff -> search.dropSurplusHeat(tariff.scale() * tariff.sparePrice()));
    this.courses =
        Tariff.of(brief.agenda())
            .filter(
                unused ->
                    stations.isEmpty()
                        && brief.agenda().items().size() == 1
                        && brief.promised().kw().absoluteKwh() == 0)
            .map(this::cheaper)
            .orElseGet(search::courses);
  }

  /** A plan that is only to save must not cost more than none. */
  private List<Course> cheaper(Tariff tariff) {
    List<Course> found = search.courses();
    double cost = tariff.cost(bidders, found, warmth.price(), brief.poolBaselineKw());
    if (cost < 0) {
      return found;
    }
    List<Course> idle = search.idleCourses();
    return cost < tariff.cost(bidders, idle, warmth.price(), brief.poolBaselineKw()) ? found : idle;
  }

  /** One for each bidder. */
  public List<Course> courses() {
    return courses;
  }

  /** Their sum, which runs past the day's end. */
  public SlotValues poolKw() {
    return Course.sumKw(courses, horizon);
  }

  double heatPrice() {
    return warmth.price();
  }

  /** Scores the day's offsets, which hold these courses. */
  public Plan plan(SlotValues plannedKw, List<Assignment> activations) {
    SearchResult result =
        new SearchResult(
            bidders,
            courses,
            warmth.price(),
            poolKw(),
            plannedKw,
            brief.poolBaselineKw(),
            firstOpenSlot);
    return RequestKind.of(brief.agenda().at(null).objective())
        .score(result)
        .toPlan(brief.wantedKw(), plannedKw, activations);
  }
}
