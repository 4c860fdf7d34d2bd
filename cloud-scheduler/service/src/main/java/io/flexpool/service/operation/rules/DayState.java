package io.flexpool.service.operation.rules;

import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Weather;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A day's inputs and its plan, at one moment.
 *
 * @param requests withdrawn ones included
 * @param basis empty until somebody has tried to plan it
 * @param load that of the grid, where it is measured
 * @param tariffs a digest of what the households pay; empty without any tariff
 */
public record DayState(
    PoolDay day,
    List<DayRequest> requests,
    Optional<PlanInForce> plan,
    Optional<PlanBasis> basis,
    Offers offers,
    Optional<Weather> weather,
    Optional<DayAheadPrices> prices,
    Optional<LoadOutlook> load,
    Stations stations,
    String tariffs) {
  /** Offers tend to come in a crowd, so they are given this long to gather. */
  public static final Duration GATHERING = Duration.ofMinutes(1);

  /** The plan that the gateways' setpoints come from. */
  public record PlanInForce(DayPlan plan, double atRiskKwh) {}

  /**
   * How many buildings have offered.
   *
   * @param usable those whose gateways can be counted on
   * @param gathered whether the first has waited for the others
   */
  public record Offers(int all, int usable, boolean gathered) {
    /**
     * It rises with each building that offers or comes back. Even one that cannot be counted on
     * adds to the baseline.
     */
    int progress() {
      return all + usable;
    }
  }

  /**
   * The pool's stations, as far as a plan follows them.
   *
   * @param digest it changes with their limits, their homes and their loads' histories; empty
   *     without any station
   */
  public record Stations(Set<String> ids, String digest, boolean anyLimit) {
    public static final Stations NONE = new Stations(Set.of(), "", false);
  }

  /** Whether there is a request to serve, or a limit to hold. */
  boolean hasWork() {
    return !live().isEmpty() || stations.anyLimit;
  }

  public List<DayRequest> live() {
    return requests.stream().filter(DayRequest::isLive).toList();
  }

  public Optional<DayRequest> request(String id) {
    return requests.stream().filter(request -> request.id().equals(id)).findFirst();
  }

  /** Whether a request was added, changed or withdrawn since the day was last planned. */
  public boolean hasChangedRequests() {
    return requests.stream()
        .anyMatch(
            request ->
                request.status() == DayRequest.Status.PENDING
                    || (!request.isLive()
                        && plan.flatMap(each -> each.plan.agenda().request(request.id()))
                            .isPresent()));
  }

  /** Whether the requests are still to be planned, now or at the gate. */
  public boolean hasPendingRequests() {
    return hasChangedRequests() || requests.stream().anyMatch(DayRequest::dueAtGate);
  }

  /** With a request in place of the one that has its id. */
  DayState with(DayRequest request) {
    return with(
        Stream.concat(
                requests.stream().filter(other -> !other.id().equals(request.id())),
                Stream.of(request))
            .toList());
  }

  DayState with(List<DayRequest> others) {
    return new DayState(day, others, plan, basis, offers, weather, prices, load, stations, tariffs);
  }

  /**
   * Offers and forecasts of the load come at any time, and do not outdate a plan that is being
   * made.
   */
  boolean differsOnlyInOffersOrLoad(DayState other) {
    return equals(
        new DayState(
            other.day,
            other.requests,
            other.plan,
            other.basis,
            offers,
            other.weather,
            other.prices,
            load,
            other.stations,
            other.tariffs));
  }
}
