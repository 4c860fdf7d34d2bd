package io.flexpool.planner.diary.internal.objective;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Turns a day's requests, and the promise made for them, into the objective that courses are
 * planned for.
 */
public final class ObjectiveBuilder {

  /** Each priority outweighs the next by this factor. */
  private static final double RANK = 5;

  /**
   * Weights stop growing after so many ranks, or the homes' own costs would be lost beside them.
   */
  private static final int MAX_RANKS = 6;

  private final Brief brief;

  /** The requests to the whole pool. */
  private final Agenda agenda;

  private final Promised promised;
  private final LoadForecast forecast;
  private final Terms terms;

  public ObjectiveBuilder(Brief brief, LoadForecast forecast) {
    this.brief = brief;
    this.agenda = brief.agenda().at(null);
    this.promised = brief.promised();
    this.forecast = forecast;
    this.terms = new Terms(forecast);
  }

  /** How smooth the objective should be when a search begins. */
  public double firstSmoothingKw() {
    SlotValues baselineKw = forecast.poolBaselineKw();
    double neededKw =
        Tariff.of(agenda)
            .filter(tariff -> tariff.request().peakChargePerKw() > 0)
            .map(tariff -> tariff.excessKw(baselineKw).max())
            .orElse(0.0);
    double stationsKw = brief.stationsInPlay().stream().mapToDouble(this::neededKw).sum();
    return 0.25
        * Math.min(
            Math.max(
                agenda.wantedKw(baselineKw).map(Math::abs).max(), Math.max(neededKw, stationsKw)),
            baselineKw.max());
  }

  public Objective objective() {
    Objective asked =
        agenda.items().stream()
            .map(item -> RequestKind.of(item.request()).term(terms, weight(item)))
            .reduce(Objective::plus)
            .orElseThrow();
    if (promised.kw().absoluteKwh() == 0) {
      return asked;
    }
    return asked.plus(terms.atLeast(promised.kw(), firstWeight()));
  }

  /**
   * A station's limit, and the requests that name it. {@code homes} is the forecast of its homes
   * alone.
   */
  public StationTerm station(StationLoad station, LoadForecast homes, List<Integer> members) {
    Terms own = new Terms(homes);
    List<Objective> parts = new ArrayList<>();
    List<Need> needs = new ArrayList<>();
    if (station.hasLimit()) {
      parts.add(own.stationLimit(station, firstWeight()));
      needs.add(new Need(-1, station.unsteeredKw().map(kw -> kw - station.limitKw()), false));
    }
    for (Agenda.Item item : brief.agenda().items()) {
      if (station.id().equals(item.station())) {
        parts.add(RequestKind.of(item.request()).term(own, weight(item)));
        needs.addAll(
            item.request().isFirm()
                ? Obligation.bothWays(brief.wantedKw(item)).needs()
                : List.of());
      }
    }
    return new StationTerm(
        parts.stream().reduce(Objective::plus).orElseThrow(),
        members,
        needs.stream().map(own::misses).reduce(offsetsKw -> false, Predicate::or));
  }

  private double neededKw(StationLoad station) {
    double excessKw = station.hasLimit() ? station.unsteeredKw().max() - station.limitKw() : 0;
    return Math.max(excessKw, brief.wantedKw(station.id()).map(Math::abs).max());
  }

  /** It comes before all requests. */
  private double firstWeight() {
    return RANK
        * brief.agenda().items().stream().mapToDouble(this::weight).reduce(1 / RANK, Math::max);
  }

  /**
   * The same, while a firm commitment stands. It aims halfway back to what was planned. Firm
   * requests keep themselves.
   *
   * @param fixedKw the offsets of the assets that are not being planned
   */
  public Objective keeping(SlotValues firmKw, SlotValues plannedKw, SlotValues fixedKw) {
    Optional<Need> need =
        agenda.objective().isFirm()
            ? Optional.empty()
            : RequestKind.of(agenda.objective()).need(forecast.poolBaselineKw());
    if (need.isEmpty()) {
      return objective();
    }
    int direction = need.get().direction();
    SlotValues gain = forecast.gain();
    SlotValues keptKw =
        SlotValues.generate(
            gain.size(),
            t ->
                t >= forecast.firstOpenSlot() && direction * firmKw.getOrMissing(t) > 0
                    ? direction
                        * ((firmKw.get(t) + plannedKw.get(t)) / 2 - gain.get(t) * fixedKw.get(t))
                    : Double.NEGATIVE_INFINITY);
    return objective().plus(terms.promise(need.get(), keptKw));
  }

  private double weight(Agenda.Item item) {
    return weight(brief, item);
  }

  /** Firm requests count up from the last, and the others down from the first. */
  static double weight(Brief brief, Agenda.Item item) {
    boolean firm = item.request().isFirm();
    long passed =
        brief.agenda().items().stream()
            .filter(other -> other.request().isFirm() == firm)
            .mapToInt(other -> rank(brief, other))
            .filter(rank -> firm ? rank > rank(brief, item) : rank < rank(brief, item))
            .distinct()
            .limit(MAX_RANKS)
            .count();
    return Math.pow(RANK, (double) (firm ? passed : -passed));
  }

  /** One that was accepted earlier comes before any priority. */
  private static int rank(Brief brief, Agenda.Item item) {
    return item.priority()
        - (brief.promised().requests().contains(item.id()) ? Agenda.LAST_PRIORITY + 1 : 0);
  }
}
