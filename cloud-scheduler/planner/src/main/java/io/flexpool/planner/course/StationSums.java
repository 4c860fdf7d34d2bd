package io.flexpool.planner.course;

import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The offsets at each station while a search goes on, and what they cost there. */
final class StationSums {
  static final int NONE = -1;

  /** A station whose prices stay under this share of the wear of steering has no say. */
  private static final double NEGLIGIBLE = 0.25 * Prices.WEAR;

  private final List<StationTerm> terms;
  private final List<Bidder> bidders;
  private final int[] stationOf;
  private final double[][] sumKw;

  StationSums(List<StationTerm> terms, List<Bidder> bidders, Course[] courses, int horizon) {
    this.terms = terms;
    this.bidders = bidders;
    this.stationOf = new int[bidders.size()];
    this.sumKw = new double[terms.size()][horizon];
    Arrays.fill(stationOf, NONE);
    for (int station = 0; station < terms.size(); station++) {
      for (int i : terms.get(station).members()) {
        stationOf[i] = station;
        courses[i].addTo(sumKw[station], 1);
      }
    }
  }

  /** Each station is smoothed by its share of the homes. */
  void warmTo(double poolKw) {
    terms.forEach(term -> term.objective().warmTo(poolKw * term.members().size() / bidders.size()));
  }

  /** The prices of some bidders that answer together, for each one whose station has a say. */
  Map<Integer, MarginalPrices> prices(
      List<Integer> members, Course[] courses, MarginalPrices pools, double reachShare) {
    Map<Integer, MarginalPrices> prices = new HashMap<>();
    byStation(members)
        .forEach(
            (station, own) -> {
              double[] othersKw = sumKw[station].clone();
              own.forEach(i -> courses[i].addTo(othersKw, -1));
              Objective objective = terms.get(station).objective();
              objective.moveTo(othersKw);
              MarginalPrices local =
                  new MarginalPrices(
                      objective,
                      own.stream().map(bidders::get).toList(),
                      1,
                      reachShare,
                      othersKw.length,
                      pools.grid);
              if (local.exceed(NEGLIGIBLE)) {
                MarginalPrices both = pools.plus(local);
                own.forEach(i -> prices.put(i, both));
              }
            });
    return prices;
  }

  /** How much less the stations cost if some bidders take their {@code next} courses. */
  double gain(List<Integer> members, Course[] courses, List<Course> next) {
    double gain = 0;
    for (Map.Entry<Integer, List<Integer>> own : byStation(members).entrySet()) {
      double[] trialKw = sumKw[own.getKey()].clone();
      for (int i : own.getValue()) {
        courses[i].addTo(trialKw, -1);
        next.get(members.indexOf(i)).addTo(trialKw, 1);
      }
      Objective objective = terms.get(own.getKey()).objective();
      gain += objective.moveTo(sumKw[own.getKey()]) - objective.moveTo(trialKw);
    }
    return gain;
  }

  void move(int bidder, Course from, Course to) {
    if (stationOf[bidder] != NONE) {
      from.addTo(sumKw[stationOf[bidder]], -1);
      to.addTo(sumKw[stationOf[bidder]], 1);
    }
  }

  /** Of each station that is short, the member at this place, if it has so many. */
  List<Integer> ofShortStations(int place) {
    return IntStream.range(0, terms.size())
        .filter(
            station ->
                place < terms.get(station).members().size()
                    && terms.get(station).isShort().test(SlotValues.of(sumKw[station])))
        .mapToObj(station -> terms.get(station).members().get(place))
        .toList();
  }

  private Map<Integer, List<Integer>> byStation(List<Integer> members) {
    return terms.isEmpty()
        ? Map.of()
        : members.stream()
            .filter(i -> stationOf[i] != NONE)
            .collect(Collectors.groupingBy(i -> stationOf[i]));
  }
}
