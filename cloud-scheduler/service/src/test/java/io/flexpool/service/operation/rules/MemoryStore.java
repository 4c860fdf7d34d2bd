package io.flexpool.service.operation.rules;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Offer;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.DayPlanJson;
import io.flexpool.planner.cycle.InMemoryLedger;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** One pool without a database. A test can let something happen just before each write. */
final class MemoryStore implements PoolStore, PoolWriter {
  static final String STATION = "s";

  final MemoryGateways gateways = new MemoryGateways();
  final InMemoryLedger ledger;
  final Map<LocalDate, DayAheadPrices> prices = new HashMap<>();
  final Map<LocalDate, LoadOutlook> loads = new HashMap<>();
  final List<LogEntry> log = new ArrayList<>();
  final Set<String> behindStation = new TreeSet<>();

  /** Null while there is no station. */
  Double stationLimitKw;

  String objective;
  double confidence = 0.9;
  double controlPercent;
  boolean stopped;
  boolean gatewaysStopped;
  Runnable beforeWrite = () -> {};

  private final InstantSource clock;
  private final Map<LocalDate, List<DayRequest>> requests = new TreeMap<>();
  private final Map<LocalDate, DayState.PlanInForce> plans = new HashMap<>();
  private final Map<LocalDate, PlanBasis> bases = new HashMap<>();
  private PoolState.Experience experience =
      new PoolState.Experience(Reserve.INITIAL, TrackRecord.NONE, null);
  private long latestPlan;

  MemoryStore(InstantSource clock) {
    this.clock = clock;
    this.ledger =
        new InMemoryLedger(gateways, clock) {
          @Override
          public List<StationLoad> stations(LocalDay day) {
            return stationLimitKw == null
                ? List.of()
                : List.of(
                    new StationLoad(
                        STATION,
                        behindStation,
                        stationLimitKw,
                        homesKw(day, behindStation),
                        Optional.empty()));
          }
        };
  }

  @Override
  public <T> T read(String pool, Function<PoolSnapshot, T> work) {
    return work.apply(this);
  }

  @Override
  public <T> T write(String pool, Function<PoolWriter, T> work) {
    Runnable first = beforeWrite;
    beforeWrite = () -> {};
    first.run();
    return work.apply(this);
  }

  @Override
  public PoolState pool() {
    return new PoolState(
        "p",
        Examples.ZURICH,
        LocalTime.of(18, 0),
        objective,
        confidence,
        controlPercent,
        stopped,
        gatewaysStopped,
        experience);
  }

  @Override
  public DayState day(LocalDate date) {
    PoolDay day = pool().day(date);
    List<Offer> offers = ledger.offers(day.day());
    Instant gathered = clock.instant().minus(DayState.GATHERING);
    return new DayState(
        day,
        requests.getOrDefault(date, List.of()),
        Optional.ofNullable(plans.get(date)),
        Optional.ofNullable(bases.get(date)),
        new DayState.Offers(
            offers.size(),
            (int) offers.stream().map(Offer::asset).filter(gateways::isAvailable).count(),
            offers.stream().anyMatch(offer -> !offer.issuedAt().isAfter(gathered))),
        Optional.empty(),
        Optional.ofNullable(prices.get(date)),
        Optional.ofNullable(loads.get(date)),
        stationLimitKw == null
            ? DayState.Stations.NONE
            : new DayState.Stations(Set.of(STATION), stationLimitKw + " " + behindStation, true),
        "");
  }

  @Override
  public boolean hasStationLimits() {
    return stationLimitKw != null;
  }

  @Override
  public List<LocalDate> daysInUse(LocalDate first) {
    return requests.keySet().stream().filter(date -> !date.isBefore(first)).toList();
  }

  @Override
  public Ledger ledger() {
    return ledger;
  }

  @Override
  public long latestPlan() {
    return latestPlan;
  }

  @Override
  public void save(DayChange change) {
    LocalDay day = change.day().day();
    requests.put(day.date(), change.requests());
    ledger.withdraw(day, change.withdrawn(), change.from());
    ledger.book(day, change.revision());
    latestPlan += change.entry().isPresent() ? 1 : 0;
    if (change.entry().orElse(null) instanceof PlanEntry.Made made) {
      // As a restarted service would read it.
      DayPlan stored =
          DayPlanJson.read(
              JsonSource.parseOwn(DayPlanJson.write(made.plan()).toString()),
              made.plan().plan().committedKw());
      plans.put(day.date(), new DayState.PlanInForce(stored, made.atRiskKwh()));
    }
    change.basis().ifPresent(basis -> bases.put(day.date(), basis));
    experience = change.experience().orElse(experience);
    log.addAll(change.log());
  }

  @Override
  public void setStopped(boolean next, LogEntry note) {
    stopped = next;
    log.add(note);
  }

  @Override
  public void tellAll() {
    gateways.assets.forEach(ledger::tell);
    gatewaysStopped = stopped;
  }
}
