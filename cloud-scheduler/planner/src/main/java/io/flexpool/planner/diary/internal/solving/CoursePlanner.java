package io.flexpool.planner.diary.internal.solving;

import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.course.CourseSearch;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.course.Warmth;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Diary;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.internal.day.AssetSchedule;
import io.flexpool.planner.diary.internal.day.DaySchedule;
import io.flexpool.planner.diary.internal.day.PlanningContext;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.planner.diary.internal.objective.Score;
import io.flexpool.planner.diary.internal.objective.SearchResult;
import io.flexpool.planner.diary.internal.objective.Tariff;
import io.flexpool.planner.diary.internal.risk.FirmCapacity;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.diary.internal.risk.Nowcast;
import io.flexpool.planner.problem.Deadline;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plans any agenda in one {@link CourseSearch}, of stores, shifts and envelopes alike. */
public final class CoursePlanner {
  /** Unless it was disturbed, an asset has its turn to be planned anew once in this many slots. */
  private static final int TURN_SLOTS = 8;

  private final PlanningContext context;
  private final LocalDay day;
  private final int openSlot;
  private final List<Offer> offers;

  /** Those that have served least come first, and so have the first choice. */
  private final List<Offer> stores;

  private final Set<String> storeAssets;

  public CoursePlanner(PlanningContext context, List<Offer> offers) {
    this.context = context;
    this.day = context.day();
    this.openSlot = context.firstOpenSlot();
    this.offers = offers;
    this.stores =
        offers.stream()
            .filter(offer -> offer.flexibility().store() != null)
            .sorted(Comparator.comparingInt(context::served))
            .toList();
    this.storeAssets = stores.stream().map(Offer::asset).collect(Collectors.toSet());
  }

  public static List<Offer> menus(List<Offer> offers) {
    return offers.stream().filter(offer -> offer.flexibility().store() == null).toList();
  }

  public PoolPlanner.Result plan(Brief brief) {
    long began = System.nanoTime();
    Deadline deadline = Deadline.in(context.settings().timeLimit());
    Revision cleared = cleared(brief);
    PlanningContext kept = context.after(cleared);
    DaySchedule before = new DaySchedule(day, kept.bookings());
    List<AssetSchedule> schedules = schedules(before);
    List<Offer> menus = menus(offers);
    Diary diary = kept.diary();
    List<Bidder> bidders = new ArrayList<>(bidders(schedules));
    bidders.addAll(bidders(menus, diary, brief));

    SlotValues noError = SlotValues.constant(day.slots() + Course.AFTER_SLOTS, 0);
    ObjectiveBuilder objectives = objectives(brief, before, noError);
    Warmth warmth = Tariff.of(brief.agenda()).isPresent() ? Tariff.warmth() : Warmth.at(0);
    CourseSearch search = new CourseSearch(bidders, objectives.objective(), warmth, noError.size());
    List<Course> courses = search.plan(objectives.firstSmoothingKw(), deadline);

    List<Booking> ofMenus = new ArrayList<>();
    for (int i = 0; i < menus.size(); i++) {
      diary.book(menus.get(i), courses.get(stores.size() + i)).ifPresent(ofMenus::add);
    }
    Revision made = rebooked(schedules, courses, true).and(new Revision(List.of(), ofMenus));
    DaySchedule after = new DaySchedule(day, made.appliedTo(kept.bookings()));
    SlotValues plannedKw = after.offsetsKw(asset -> true);
    Score score =
        RequestKind.of(brief.agenda().objective())
            .score(
                new SearchResult(
                    bidders,
                    courses,
                    warmth.price(),
                    search.poolKw(),
                    plannedKw,
                    brief.poolBaselineKw(),
                    openSlot));
    Plan plan = score.toPlan(brief.wantedKw(), plannedKw, after.assignments());
    return new PoolPlanner.Result(
        new Outcome.Planned(plan, Duration.ofNanos(System.nanoTime() - began)),
        cleared.and(made),
        FirmCapacity.firmKw(offers, after, plan.servedKw(), context.policy()),
        !stores.isEmpty(),
        warmth.price());
  }

  public Revision revise(PoolPlanner.Commitment commitment, Metering metering) {
    DaySchedule schedule = new DaySchedule(day, context.bookings());
    SlotValues errorShare =
        Nowcast.errorShare(offers, schedule, metering, openSlot, context.policy().record());
    Objective objective =
        objectives(commitment.brief(), schedule, errorShare)
            .keeping(commitment.firmKw(), commitment.plannedKw(), fixedKw(schedule));
    List<AssetSchedule> schedules = schedules(schedule);
    Instant lately = day.slotStart(openSlot - 1);
    List<Course> courses =
        new CourseSearch(
                bidders(schedules), objective, Warmth.at(commitment.heatPrice()), errorShare.size())
            .improve(
                i ->
                    Math.floorMod(stores.get(i).asset().hashCode() + openSlot, TURN_SLOTS) == 0
                        || !stores.get(i).issuedAt().isBefore(lately),
                Deadline.in(context.settings().timeLimit()));
    return rebooked(schedules, courses, false);
  }

  /**
   * Of the bookings that are no store's: drops those that have not begun, and ends those whose main
   * phase nobody wants any more.
   */
  private Revision cleared(Brief brief) {
    Instant open = day.slotStart(openSlot);
    SlotValues wantedKw = brief.wantedKw();
    List<Booking> dropped = new ArrayList<>();
    List<Booking> shortened = new ArrayList<>();
    for (Booking booking : context.own()) {
      Activation activation = booking.activation();
      boolean begun = activation.start().isBefore(open);
      boolean isStores = storeAssets.contains(booking.asset());
      if (!isStores && !begun) {
        dropped.add(booking);
      } else if (!isStores && Tariff.of(brief.agenda()).isEmpty() && isInVain(booking, wantedKw)) {
        dropped.add(booking);
        booking.until(open).ifPresent(shortened::add);
      }
    }
    return new Revision(dropped, shortened);
  }

  private boolean isInVain(Booking booking, SlotValues wantedKw) {
    Activation activation = booking.activation();
    int first = Slots.index(day.start(), activation.start());
    IntToDoubleFunction kw = t -> activation.offsetsKw().get(t - first);
    int[] main =
        IntStream.range(openSlot, first + activation.offsetsKw().size())
            .filter(t -> kw.applyAsDouble(t) != 0 && kw.applyAsDouble(t) * booking.ceilingKw() >= 0)
            .toArray();
    return main.length > 0
        && IntStream.of(main).noneMatch(t -> kw.applyAsDouble(t) * wantedKw.get(t) > 0);
  }

  private ObjectiveBuilder objectives(Brief brief, DaySchedule schedule, SlotValues errorShare) {
    SlotValues fixedKw = fixedKw(schedule);
    SlotValues overnightKw = context.overnightKw(offers);
    return new ObjectiveBuilder(
        brief,
        LoadForecast.of(
            day,
            offers,
            brief.poolBaselineKw(),
            SlotValues.generate(day.slots(), t -> fixedKw.get(t) + overnightKw.get(t)),
            errorShare,
            openSlot,
            context.policy().record()));
  }

  private SlotValues fixedKw(DaySchedule schedule) {
    return schedule.offsetsKw(asset -> !storeAssets.contains(asset));
  }

  /** With {@code all}, also courses that differ from their bookings only in what they expect. */
  private static Revision rebooked(
      List<AssetSchedule> schedules, List<Course> courses, boolean all) {
    int[] changed =
        IntStream.range(0, schedules.size())
            .filter(i -> all || schedules.get(i).isChangedBy(courses.get(i)))
            .toArray();
    return new Revision(
        IntStream.of(changed).boxed().flatMap(i -> schedules.get(i).open().stream()).toList(),
        IntStream.of(changed)
            .parallel()
            .boxed()
            .flatMap(i -> schedules.get(i).book(courses.get(i)).stream())
            .toList());
  }

  private List<AssetSchedule> schedules(DaySchedule schedule) {
    return stores.parallelStream()
        .map(
            offer ->
                new AssetSchedule(
                    offer, Objects.requireNonNull(offer.flexibility().store()), schedule, openSlot))
        .toList();
  }

  private List<Bidder> bidders(List<AssetSchedule> schedules) {
    ToDoubleFunction<Offer> fairnessWeight = fairnessWeight(stores);
    return IntStream.range(0, stores.size())
        .parallel()
        .mapToObj(i -> schedules.get(i).bidder(fairnessWeight.applyAsDouble(stores.get(i))))
        .toList();
  }

  /** Nothing is kept in reserve from a firm request. */
  private List<Bidder> bidders(List<Offer> menus, Diary diary, Brief brief) {
    ToDoubleFunction<Offer> fairnessWeight = fairnessWeight(menus);
    boolean firm = brief.agenda().requests().stream().anyMatch(Request::isFirm);
    double maxShare = firm ? 1 : 1 - context.policy().reserve();
    return menus.parallelStream()
        .map(
            offer ->
                Bidder.ofMenu(
                    diary.stillOpen(offer), maxShare, fairnessWeight.applyAsDouble(offer)))
        .toList();
  }

  /** 1 for an asset that has lately served as often as its peers. */
  private ToDoubleFunction<Offer> fairnessWeight(List<Offer> peers) {
    double usual = peers.stream().mapToInt(context::served).average().orElse(0);
    return offer -> Math.min(Math.exp((context.served(offer) - usual) / (usual / 2 + 4)), 3);
  }
}
