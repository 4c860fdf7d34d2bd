package io.flexpool.planner.diary.internal.solving;

import io.flexpool.message.Offer;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.OwnCosts;
import io.flexpool.planner.course.internal.StationTerm;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.diary.internal.day.AssetSchedule;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.day.ShiftBookings;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.diary.internal.objective.Surcharges;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A pool's offers as the bidders of one search, and its courses as bookings. Stores come first. */
final class PoolBidders {
  private final PlanningContext context;
  private final List<Offer> stores;
  private final List<Offer> others;
  private final Set<String> storeAssets;
  private final List<AssetSchedule> schedules;
  private final ShiftBookings shiftBookings;
  private final List<Bidder> all = new ArrayList<>();

  /**
   * @param isStore whether an offer is planned by its store, and not by its shifts or envelopes
   * @param maxShare of a shift or an envelope
   */
  PoolBidders(
      PlanningContext context,
      DaySchedule schedule,
      List<Offer> offers,
      Predicate<Offer> isStore,
      double maxShare,
      Brief brief) {
    this.context = context;
    // Those that have served least come first, and so have the first choice.
    this.stores =
        offers.stream().filter(isStore).sorted(Comparator.comparingInt(context::served)).toList();
    this.storeAssets = stores.stream().map(Offer::asset).collect(Collectors.toSet());
    this.shiftBookings = context.shiftBookings();
    this.others = offers.stream().filter(isStore.negate()).toList();
    boolean keepsReserve = !onlySaves(brief);
    this.schedules =
        stores.parallelStream()
            .map(
                offer ->
                    new AssetSchedule(
                        offer,
                        Objects.requireNonNull(offer.flexibility().store()),
                        schedule,
                        context.firstOpenSlot(),
                        keepsReserve))
            .toList();

    Surcharges surcharges = new Surcharges(brief);
    Function<Offer, OwnCosts> amongStores = ownCosts(stores, surcharges);
    all.addAll(
        IntStream.range(0, stores.size())
            .parallel()
            .mapToObj(i -> schedules.get(i).bidder(amongStores.apply(stores.get(i))))
            .toList());
    Function<Offer, OwnCosts> amongOthers = ownCosts(others, surcharges);
    all.addAll(
        others.parallelStream()
            .map(
                offer ->
                    Bidder.ofMenu(
                        shiftBookings.stillOpen(offer), maxShare, amongOthers.apply(offer)))
            .toList());
  }

  static boolean hasStore(Offer offer) {
    return offer.flexibility().store() != null;
  }

  /** Then a home that runs out early breaks no promise, and passes no limit or peak. */
  private static boolean onlySaves(Brief brief) {
    return brief.agenda().items().size() == 1
        && Tariff.of(brief.agenda())
            .filter(tariff -> tariff.request().peakChargePerKw() == 0)
            .isPresent()
        && brief.stationsInPlay().isEmpty()
        && brief.promised().kw().absoluteKwh() == 0;
  }

  List<Bidder> all() {
    return all;
  }

  boolean hasStores() {
    return !stores.isEmpty();
  }

  boolean isStore(int bidder) {
    return bidder < stores.size();
  }

  Offer offerOf(int bidder) {
    return isStore(bidder) ? stores.get(bidder) : others.get(bidder - stores.size());
  }

  /** The offsets that no bidder's course takes the place of. */
  SlotValues fixedKw(DaySchedule schedule) {
    return schedule.offsetsKw(asset -> !storeAssets.contains(asset));
  }

  /**
   * Books the stores' courses. Without {@code unchanged}, only those that would have a gateway do
   * anything else.
   */
  Revision bookStores(List<Course> courses, boolean unchanged) {
    List<Integer> changed =
        IntStream.range(0, schedules.size())
            .filter(i -> unchanged || schedules.get(i).isChangedBy(courses.get(i)))
            .boxed()
            .toList();
    return new Revision(
        changed.stream().flatMap(i -> schedules.get(i).open().stream()).toList(),
        changed.parallelStream()
            .flatMap(i -> schedules.get(i).book(courses.get(i)).stream())
            .toList());
  }

  /** Books the shifts and envelopes that were chosen. */
  List<Booking> bookOthers(List<Course> courses) {
    return IntStream.range(stores.size(), all.size())
        .boxed()
        .flatMap(i -> shiftBookings.book(offerOf(i), courses.get(i)).stream())
        .toList();
  }

  /** What the pool is expected to draw apart from the bidders' courses. */
  LoadForecast forecast(
      List<Offer> offers, Brief brief, DaySchedule schedule, SlotValues errorShare) {
    return forecast(offers, brief.poolBaselineKw(), fixedKw(schedule), errorShare);
  }

  /** The stations that have a say in the search. */
  List<StationTerm> stations(
      Brief brief, ObjectiveBuilder objectives, DaySchedule schedule, SlotValues errorShare) {
    List<StationLoad> stations = brief.stationsInPlay();
    if (stations.isEmpty()) {
      return List.of();
    }
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, all.size()).forEach(i -> places.put(offerOf(i).asset(), i));
    return stations.parallelStream()
        .map(
            station -> {
              List<Integer> members =
                  station.assets().stream()
                      .map(places::get)
                      .filter(Objects::nonNull)
                      .sorted()
                      .toList();
              SlotValues fixedKw =
                  schedule.offsetsKw(
                      asset -> station.assets().contains(asset) && !storeAssets.contains(asset));
              return objectives.station(
                  station,
                  forecast(
                      members.stream().map(this::offerOf).toList(),
                      station.homesKw(),
                      fixedKw,
                      errorShare),
                  members);
            })
        .toList();
  }

  private LoadForecast forecast(
      List<Offer> offers, SlotValues baselineKw, SlotValues fixedKw, SlotValues errorShare) {
    SlotValues overnightKw = context.overnightKw(offers);
    return LoadForecast.of(
        context.day(),
        offers,
        baselineKw,
        SlotValues.generate(fixedKw.size(), t -> fixedKw.get(t) + overnightKw.get(t)),
        errorShare,
        context.firstOpenSlot(),
        context.policy().record());
  }

  /** The fairness weight is 1 for an asset that has lately served as often as its peers. */
  private Function<Offer, OwnCosts> ownCosts(List<Offer> peers, Surcharges surcharges) {
    double usual = peers.stream().mapToInt(context::served).average().orElse(0);
    return offer ->
        new OwnCosts(
            Math.min(Math.exp((context.served(offer) - usual) / (usual / 2 + 4)), 3),
            surcharges.of(offer.asset()));
  }
}
