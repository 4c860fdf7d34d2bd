package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Settings;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans a pool's day and revises it as it runs. Assets that offer a store get a course through it;
 * the others take part with their shifts and envelopes, through the {@link Diary}.
 */
public final class PoolPlanner {
  /** How many slots of metering a revision looks back on. */
  public static final int METERED_SLOTS = Nowcast.WINDOW_SLOTS;

  /** Unless it was disturbed, an asset has its turn to be planned anew once in this many slots. */
  private static final int TURN_SLOTS = 8;

  /**
   * A plan, and the part of it that is promised.
   *
   * @param firmKw what will be delivered with the policy's confidence, hour by hour
   * @param usesStores whether it is made of courses, and so is to be revised in every slot
   * @param heatPrice at which a plan for the lowest cost keeps the rooms as warm; otherwise 0
   */
  public record Result(
      Outcome outcome,
      List<Booking> bookings,
      SlotValues firmKw,
      boolean usesStores,
      double heatPrice) {}

  /**
   * What a plan set out to do.
   *
   * @param plannedKw the sum of its activations at the gate
   */
  public record Commitment(
      Agenda agenda,
      SlotValues poolBaselineKw,
      SlotValues plannedKw,
      SlotValues firmKw,
      boolean usesStores,
      double heatPrice) {
    /** The part of the plan that was wanted. */
    public SlotValues servedKw() {
      return Plan.served(plannedKw, agenda.wantedKw(poolBaselineKw));
    }
  }

  /**
   * Bookings to drop, and others to make. One of each with the same asset and start is a change.
   */
  public record Revision(List<Booking> dropped, List<Booking> made) {
    public boolean isEmpty() {
      return dropped.isEmpty() && made.isEmpty();
    }
  }

  private final LocalDay day;
  private final Instant earliestStart;
  private final int firstOpenSlot;
  private final List<Booking> bookings;
  private final Map<String, Integer> recentActivations;
  private final Policy policy;
  private final Settings settings;

  /** The first four are those of a {@link Diary}. */
  public PoolPlanner(
      LocalDay day,
      Instant earliestStart,
      List<Booking> bookings,
      Map<String, Integer> recentActivations,
      Policy policy,
      Settings settings) {
    this.day = day;
    this.earliestStart = earliestStart;
    this.firstOpenSlot =
        Math.max(
            0, Math.min(Slots.index(day.start(), earliestStart.minusNanos(1)) + 1, day.slots()));
    this.bookings = bookings;
    this.recentActivations = recentActivations;
    this.policy = policy;
    this.settings = settings;
  }

  /** For a pool whose buildings have all offered. */
  public Result plan(List<Offer> all, Request request) {
    return plan(all, Agenda.of(request), Band.baselineKw(all, day.slots()));
  }

  /** {@code poolBaselineKw} includes the buildings that have not offered. */
  public Result plan(List<Offer> all, Agenda agenda, SlotValues poolBaselineKw) {
    long began = System.nanoTime();
    List<Offer> offers = withoutControlGroup(all);
    Request request = agenda.objective();
    boolean papers = !countsWholePool(agenda);
    if (papers && (request instanceof Request.Follow || !usesStores(offers))) {
      Diary.Result result = diary(bookings).plan(offers, request, policy.reserve(), settings);
      return withFirmPart(result.outcome(), result.bookings(), offers, false, 0);
    }
    List<Booking> made =
        new ArrayList<>(papers ? planMenus(offers, request, poolBaselineKw) : List.of());
    Timetable fixed = new Timetable(day, made);
    SlotValues noError = SlotValues.constant(day.slots() + Course.AFTER_SLOTS, 0);
    Aims aims =
        new Aims(
            agenda,
            Outlook.of(
                day,
                offers,
                poolBaselineKw,
                fixed.offsetsKw(asset -> true),
                noError,
                firstOpenSlot,
                policy.record()));
    List<Offer> stores = stores(offers);
    List<Offer> menus = papers ? List.of() : menus(offers);
    List<Itinerary> itineraries = itineraries(stores, fixed);
    Diary diary = diary(bookings);
    ToDoubleFunction<Offer> reluctance = reluctance(menus);
    List<Bidder> bidders =
        joined(
            bidders(stores, itineraries),
            menus.stream()
                .map(
                    offer ->
                        Bidder.ofMenu(
                            diary.stillOpen(offer),
                            1 - policy.reserve(),
                            reluctance.applyAsDouble(offer)))
                .toList());
    Warmth warmth = Tariff.of(agenda).isPresent() ? Tariff.warmth() : Warmth.at(0);
    List<Course> courses =
        new CourseSearch(bidders, aims.objective(), warmth, noError.size())
            .plan(aims.warmKw(), Deadline.in(settings.timeLimit()));
    for (int i = 0; i < stores.size(); i++) {
      made.addAll(itineraries.get(i).book(courses.get(i)));
    }
    for (int i = 0; i < menus.size(); i++) {
      diary.book(menus.get(i), courses.get(stores.size() + i)).ifPresent(made::add);
    }
    Timetable timetable = new Timetable(day, made);
    SlotValues plannedKw = timetable.offsetsKw(asset -> true);
    Score score =
        request instanceof Request.Cost cost
            ? new Tariff(cost).score(bidders, courses, warmth.price(), poolBaselineKw)
            : Score.of(request, plannedKw, offers, poolBaselineKw, firstOpenSlot);
    Plan plan =
        score.toPlan(
            agenda.wantedKw(poolBaselineKw),
            plannedKw,
            made.stream().map(timetable::assignment).toList());
    return withFirmPart(
        new Outcome.Planned(plan, Duration.ofNanos(System.nanoTime() - began)),
        made,
        offers,
        !stores.isEmpty(),
        warmth.price());
  }

  /**
   * Whether buildings without an offer count too, as they do for a limit or a cost. Otherwise the
   * agenda is one of the paper's problems, which have solvers of their own for shifts and
   * envelopes.
   */
  public static boolean countsWholePool(Agenda agenda) {
    Request request = agenda.objective();
    return agenda.items().size() > 1
        || request instanceof Request.Cost
        || request instanceof Request.Limit;
  }

  /**
   * Plans the rest of the day anew from the latest offers and meters, and keeps the commitment.
   *
   * @param all the offers of the gateways that can be reached
   * @param deliveredShare how much of their offsets the activations gave in the last slot measured
   */
  public Revision revise(
      Supplier<List<Offer>> all,
      Commitment commitment,
      Supplier<Metering> metering,
      double deliveredShare) {
    Request first = commitment.agenda.requests().get(0);
    Optional<Need> need = Need.of(first, commitment.poolBaselineKw);
    // A saving that is lost is owed to nobody.
    boolean owed = need.isPresent() || !countsWholePool(commitment.agenda);
    if (!commitment.usesStores) {
      return !owed
          ? new Revision(List.of(), List.of())
          : repair(
              bookings,
              () -> withoutControlGroup(all.get()),
              need,
              commitment.plannedKw,
              deliveredShare);
    }
    List<Offer> offers = withoutControlGroup(all.get());
    Revision ofStores = reviseCourses(offers, commitment, metering.get());
    List<Offer> menus = menus(offers);
    if (menus.isEmpty() || !owed) {
      return ofStores;
    }
    List<Booking> revised = new ArrayList<>(bookings);
    revised.removeAll(new HashSet<>(ofStores.dropped));
    revised.addAll(ofStores.made);
    Revision ofMenus = repair(revised, () -> menus, need, commitment.plannedKw, deliveredShare);
    return new Revision(
        joined(ofStores.dropped, ofMenus.dropped), joined(ofStores.made, ofMenus.made));
  }

  private Revision reviseCourses(List<Offer> offers, Commitment commitment, Metering metering) {
    Timetable timetable = new Timetable(day, bookings);
    List<Offer> stores = stores(offers);
    Set<String> planned = stores.stream().map(Offer::asset).collect(Collectors.toSet());
    SlotValues fixedKw = timetable.offsetsKw(asset -> !planned.contains(asset));
    SlotValues errorShare =
        Nowcast.errorShare(offers, timetable, metering, firstOpenSlot, policy.record());
    Aims aims =
        new Aims(
            commitment.agenda,
            Outlook.of(
                day,
                offers,
                commitment.poolBaselineKw,
                fixedKw,
                errorShare,
                firstOpenSlot,
                policy.record()));
    List<Itinerary> itineraries = itineraries(stores, timetable);
    Instant lately = day.slotStart(firstOpenSlot - 1);

    List<Course> courses =
        new CourseSearch(
                bidders(stores, itineraries),
                aims.keeping(commitment.firmKw, commitment.plannedKw, fixedKw),
                Warmth.at(commitment.heatPrice),
                errorShare.size())
            .improve(
                i ->
                    Math.floorMod(stores.get(i).asset().hashCode() + firstOpenSlot, TURN_SLOTS) == 0
                        || !stores.get(i).issuedAt().isBefore(lately),
                Deadline.in(settings.timeLimit()));
    List<Booking> dropped = new ArrayList<>();
    List<Booking> made = new ArrayList<>();
    for (int i = 0; i < courses.size(); i++) {
      if (itineraries.get(i).isChangedBy(courses.get(i))) {
        dropped.addAll(itineraries.get(i).open());
        made.addAll(itineraries.get(i).book(courses.get(i)));
      }
    }
    return new Revision(dropped, made);
  }

  private Revision repair(
      List<Booking> standing,
      Supplier<List<Offer>> offers,
      Optional<Need> need,
      SlotValues plannedKw,
      double deliveredShare) {
    Diary.Repair repair = diary(standing).repair(offers, need, plannedKw, deliveredShare, settings);
    Set<List<Object>> raised =
        repair.raised().stream().map(PoolPlanner::identity).collect(Collectors.toSet());
    return new Revision(
        standing.stream().filter(booking -> raised.contains(identity(booking))).toList(),
        joined(repair.raised(), repair.added()));
  }

  /** Assets without a store go first, with the share of the request that their baselines have. */
  private List<Booking> planMenus(List<Offer> offers, Request request, SlotValues baselineKw) {
    List<Offer> menus = menus(offers);
    if (menus.isEmpty()) {
      return List.of();
    }
    SlotValues ownKw = Band.baselineKw(menus, day.slots());
    double share = Math.min(ownKw.absoluteKwh() / Math.max(baselineKw.absoluteKwh(), 1e-9), 1);
    SlotValues needKw = Need.of(request, baselineKw).orElseThrow().kw().map(kw -> share * kw);
    Request part =
        request instanceof Request.Peak
            ? new Request.Peak(needKw, 0)
            : new Request.SelfConsumption(
                SlotValues.generate(day.slots(), t -> needKw.get(t) + ownKw.get(t)));
    return diary(bookings).plan(menus, part, policy.reserve(), settings).bookings();
  }

  private List<Bidder> bidders(List<Offer> stores, List<Itinerary> itineraries) {
    ToDoubleFunction<Offer> reluctance = reluctance(stores);
    return IntStream.range(0, stores.size())
        .mapToObj(i -> itineraries.get(i).bidder(reluctance.applyAsDouble(stores.get(i))))
        .toList();
  }

  /** 1 for an asset that has lately served as often as its peers. */
  private ToDoubleFunction<Offer> reluctance(List<Offer> peers) {
    double usual = peers.stream().mapToInt(this::served).average().orElse(0);
    return offer -> Math.min(Math.exp((served(offer) - usual) / (usual / 2 + 4)), 3);
  }

  private List<Itinerary> itineraries(List<Offer> stores, Timetable timetable) {
    return stores.stream()
        .map(
            offer ->
                new Itinerary(
                    offer,
                    Objects.requireNonNull(offer.flexibility().store()),
                    timetable,
                    firstOpenSlot))
        .toList();
  }

  private Result withFirmPart(
      Outcome outcome,
      List<Booking> made,
      List<Offer> offers,
      boolean usesStores,
      double heatPrice) {
    return new Result(
        outcome,
        made,
        outcome instanceof Outcome.Planned planned
            ? Firmness.firmKw(offers, new Timetable(day, made), planned.plan().servedKw(), policy)
            : SlotValues.constant(day.slots(), 0),
        usesStores,
        heatPrice);
  }

  private List<Offer> withoutControlGroup(List<Offer> offers) {
    return offers.stream()
        .map(
            offer ->
                ControlGroup.holds(offer.asset(), day.date(), policy.controlShare())
                    ? offer.with(offer.flexibility().between(day.slots(), day.slots()))
                    : offer)
        .toList();
  }

  private boolean usesStores(List<Offer> offers) {
    return settings.method() != Settings.Method.MILP && menus(offers).size() < offers.size();
  }

  /** Those that have served least come first, and so have the first choice. */
  private List<Offer> stores(List<Offer> offers) {
    return offers.stream()
        .filter(offer -> offer.flexibility().store() != null)
        .sorted(Comparator.comparingInt(this::served))
        .toList();
  }

  private static List<Offer> menus(List<Offer> offers) {
    return offers.stream().filter(offer -> offer.flexibility().store() == null).toList();
  }

  private int served(Offer offer) {
    return recentActivations.getOrDefault(offer.asset(), 0);
  }

  private Diary diary(List<Booking> standing) {
    return new Diary(day, earliestStart, standing, recentActivations);
  }

  private static List<Object> identity(Booking booking) {
    return List.of(booking.asset(), booking.activation().start());
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
