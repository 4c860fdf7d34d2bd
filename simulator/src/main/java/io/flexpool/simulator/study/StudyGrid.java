package io.flexpool.simulator.study;

import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.load.FeedbackLoop;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.load.PeakRequests;
import io.flexpool.planner.load.Peaks;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A study's grid and stations as the service would see them: by their meters, the forecast weather
 * and the homes' reports.
 */
final class StudyGrid {
  private record Metered(StudyStation station, Set<String> assets, MeteredLoad load) {}

  private final Setting setting;
  private final Demand demand;
  private final StudyPool gateways;
  private final boolean feedsBack;

  /** Empty where the objective cares for no peak. */
  private final Optional<MeteredLoad> whole;

  private final List<Metered> stations;
  private final List<MeteredLoad> loads;
  private final Instant origin;
  private final double[] outdoorC;
  private final double[] ghiWPerM2;
  private final Map<LocalDay, List<StationLoad>> stationLoads = new HashMap<>();
  private final Map<MeteredLoad, FeedbackLoop.Target> targets = new LinkedHashMap<>();

  /** The last whose weather has been forecast. */
  private LocalDay lastDay;

  /** The homes have learned, and join the pool now. */
  StudyGrid(
      Setting setting, Demand demand, List<Participant> pool, StudyPool gateways, Instant now) {
    Scenario scenario = setting.scenario();
    this.setting = setting;
    this.demand = demand;
    this.gateways = gateways;
    this.feedsBack = setting.uses(Setting.Addition.FEEDBACK);
    this.origin = scenario.day(-Scenario.LEARNING_DAYS).start();
    Series otherKw = otherKw(pool);

    this.whole =
        demand.isPeak() || (demand.isCost() && setting.contract().peakChargePerKw() > 0)
            ? Optional.of(new MeteredLoad(null, pool, otherKw, now))
            : Optional.empty();
    this.stations =
        demand.stations().stream()
            .map(
                station -> {
                  List<Participant> members = station.homes().stream().map(pool::get).toList();
                  return new Metered(
                      station,
                      members.stream()
                          .map(each -> each.name)
                          .collect(Collectors.toUnmodifiableSet()),
                      new MeteredLoad(
                          station.id(),
                          members,
                          share(otherKw, (double) members.size() / pool.size()),
                          now));
                })
            .toList();
    this.loads = Stream.concat(whole.stream(), stations.stream().map(Metered::load)).toList();
    this.outdoorC = SlotValues.constant(otherKw.size(), Double.NaN).toArray();
    this.ghiWPerM2 = outdoorC.clone();
    this.lastDay = scenario.day(-1);
    IntStream.range(-Scenario.LEARNING_DAYS, 0).mapToObj(scenario::day).forEach(this::hearForecast);
  }

  void hearForecast(LocalDay day) {
    Weather weather =
        setting
            .world()
            .forecast(setting.world().homes().get(0), day)
            .window(day.start(), day.slots());
    System.arraycopy(
        weather.outdoorC().toArray(), 0, outdoorC, Slots.index(origin, day.start()), day.slots());
    System.arraycopy(
        weather.ghiWPerM2().toArray(), 0, ghiWPerM2, Slots.index(origin, day.start()), day.slots());
    lastDay = day;
  }

  /** At a slot's start, the reports on the slot before the last are in. */
  void learn(Instant now) {
    Instant reported = Slots.plus(now, -2);
    LocalDay day = LocalDay.containing(reported, lastDay.zone());
    int slot = Slots.index(day.start(), reported);
    Map<String, Double> baselineKw =
        gateways.ledger.offers(day).stream()
            .collect(
                Collectors.toMap(
                    Offer::asset, offer -> offer.flexibility().baselineKw().get(slot)));
    Map<String, List<Activation>> begun =
        gateways.ledger.bookings(day, day).stream()
            .filter(booking -> !booking.activation().start().isAfter(reported))
            .collect(
                Collectors.groupingBy(
                    Booking::asset, Collectors.mapping(Booking::activation, Collectors.toList())));
    for (MeteredLoad load : loads) {
      load.learn(
          reported,
          each ->
              new PoolPart.Home(
                  each.reportedKw(reported),
                  baselineKw.getOrDefault(each.name, Double.NaN),
                  begun.getOrDefault(each.name, List.of()).stream()
                      .filter(activation -> activation.covers(reported))
                      .mapToDouble(activation -> activation.offsetKwAt(reported))
                      .sum(),
                  begun.containsKey(each.name) || !each.loweredAt.isBefore(day.start())));
    }
    loads.parallelStream()
        .forEach(
            load ->
                load.fitIfDue(
                    now,
                    lastDay,
                    () -> new Weather(origin, SlotValues.of(outdoorC), SlotValues.of(ghiWPerM2)),
                    setting.scenario().loadDays()));
    stationLoads.clear();
  }

  /** What the pool's objective asks of a day, as far as its load is known by now. */
  Request request(LocalDay day, SlotValues poolKw) {
    int index = (int) ChronoUnit.DAYS.between(setting.scenario().firstDay().date(), day.date());
    Optional<PeakRequests> measured = peakRequests(day, poolKw);
    return switch (setting.scenario().objective()) {
      case PEAK ->
          measured
              .map(known -> known.peak(setting.world().targetKw(known.load().forecast().kw())))
              .orElseThrow(
                  () ->
                      new BadInputException(
                          Fault.MISSING_DATA,
                          "the load of "
                              + day.date()
                              + " cannot be forecast, since none before it can be believed"));
      case SELF_CONSUMPTION -> new Request.SelfConsumption(demand.on(index, demand.productionKw()));
      case COST ->
          measured
              .map(known -> known.cost(setting.contract().cost(day)))
              .orElseGet(() -> setting.contract().cost(day));
    };
  }

  List<StationLoad> stations(LocalDay day) {
    return stationLoads.computeIfAbsent(
        day,
        unused ->
            stations.stream()
                .map(
                    each -> {
                      SlotValues homesKw = gateways.ledger.homesKw(day, each.assets);
                      return new StationLoad(
                          each.station.id(),
                          each.assets,
                          each.station.limitKw(),
                          homesKw,
                          each.load.outlook(day, homesKw, feedsBack));
                    })
                .toList());
  }

  /** Says at what each load is held in the slot that begins, once the plan has been revised. */
  void aim(LocalDay day, Instant now) {
    targets.clear();
    if (!feedsBack || loads.isEmpty()) {
      return;
    }
    int slot = Slots.index(day.start(), now);
    List<Booking> bookings = gateways.ledger.bookings(day, day);
    SlotValues poolKw = gateways.cycle(now).wholePoolKw(day);
    peakRequests(day, poolKw)
        .ifPresent(
            requests -> {
              SlotValues offsetsKw = Delivered.scheduledKw(day, bookings);
              requests
                  .line(request(day, poolKw), offsetsKw, slot)
                  .ifPresent(
                      line ->
                          targets.put(
                              whole.orElseThrow(),
                              FeedbackLoop.Target.of(
                                  line,
                                  day,
                                  requests.load().forecast().kw(),
                                  offsetsKw,
                                  poolKw.get(slot),
                                  slot)));
            });
    for (int i = 0; i < stations.size(); i++) {
      StationLoad station = stations(day).get(i);
      SlotValues offsetsKw =
          Delivered.scheduledKw(
              day,
              bookings.stream()
                  .filter(booking -> station.assets().contains(booking.asset()))
                  .toList());
      targets.put(
          stations.get(i).load,
          FeedbackLoop.Target.of(
              HoldingLine.at(station.limitKw()),
              day,
              station.unsteeredKw(),
              offsetsKw,
              station.homesKw().get(slot),
              slot));
    }
  }

  /** Before each step. */
  void feedBack(LocalDay day, Instant now) {
    targets.forEach(
        (load, target) ->
            load.feedBack(
                target,
                now,
                each ->
                    each.online
                        && !ControlGroup.holds(each.name, day.date(), setting.controlShare())));
  }

  /** After each step. */
  void read(Instant start) {
    loads.forEach(load -> load.read(start));
  }

  /** From the first planned day on, in the order of the stations. */
  List<SlotValues> stationsKw() {
    return stations.stream()
        .map(
            each ->
                each.load
                    .measuredKw()
                    .window(setting.scenario().firstDay().start(), demand.loadKw().size())
                    .values())
        .toList();
  }

  private Optional<PeakRequests> peakRequests(LocalDay day, SlotValues poolKw) {
    return whole
        .flatMap(load -> load.outlook(day, poolKw, feedsBack))
        .map(load -> demand.isPeak() && setting.world().isLoadGiven() ? given(day, load) : load)
        .map(load -> billed(day, load))
        .map(load -> new PeakRequests(load, setting.period()));
  }

  /**
   * The study's first month begins with its first planned day, so the days of learning have set no
   * peak.
   */
  private LoadOutlook billed(LocalDay day, LoadOutlook load) {
    LocalDay first = setting.scenario().firstDay();
    if (!YearMonth.from(day.date()).equals(YearMonth.from(first.date()))) {
      return load;
    }
    double monthKw =
        Peaks.ofMonth(
            day,
            whole
                .orElseThrow()
                .measuredKw()
                .window(first.start(), Slots.index(first.start(), day.end())));
    return new LoadOutlook(
        load.forecast(),
        load.homesKw(),
        new Peaks(load.peaks().dayKw(), monthKw, load.peaks().likelyKw()),
        load.current());
  }

  private LoadOutlook given(LocalDay day, LoadOutlook measured) {
    SlotValues kw =
        new Series(setting.scenario().firstDay().start(), demand.loadKw()).window(day).values();
    return new LoadOutlook(
        new GridForecast(kw, kw.map(unused -> 0)),
        measured.homesKw(),
        measured.peaks(),
        measured.current());
  }

  /** All of the load but the pool's, from the first day of learning on. */
  private Series otherKw(List<Participant> pool) {
    DoubleStream learning =
        IntStream.range(-Scenario.LEARNING_DAYS, 0)
            .boxed()
            .flatMapToDouble(
                index -> {
                  LocalDay day = setting.scenario().day(index);
                  int first = Slots.index(origin, day.start());
                  SlotValues poolKw =
                      SlotValues.generate(
                          day.slots(),
                          t ->
                              pool.stream()
                                  .mapToDouble(each -> each.learningKw(first + t))
                                  .filter(Double::isFinite)
                                  .sum());
                  SlotValues loadKw = setting.world().loadKw(index, poolKw);
                  return IntStream.range(0, day.slots())
                      .mapToDouble(t -> loadKw.get(t) - poolKw.get(t));
                });
    return new Series(
        origin, SlotValues.of(DoubleStream.concat(learning, demand.otherKw().stream()).toArray()));
  }

  private static Series share(Series kw, double share) {
    return new Series(kw.start(), kw.values().map(each -> share * each));
  }
}
