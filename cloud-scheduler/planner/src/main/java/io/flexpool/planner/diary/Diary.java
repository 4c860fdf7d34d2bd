package io.flexpool.planner.diary;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.diary.internal.solving.Headroom;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.planner.shifting.Need;
import io.flexpool.planner.shifting.Pick;
import io.flexpool.planner.shifting.ShiftPlanner;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A day with what is already booked in and around it, and so with what is still open. */
public final class Diary {

  /** A lead was only as large as its main phase was planned, so that may not grow at will. */
  private static final double MAX_RAISE = 1.25;

  /** A measured shortfall is expected to last this long. */
  private static final int SHORTFALL_SLOTS = 2;

  /** A lack under this share of the commitment's largest offset is not worth new setpoints. */
  private static final double NEGLIGIBLE = 0.005;

  /** An outcome, and the activations that it adds. */
  public record Result(Outcome outcome, List<Booking> bookings) {}

  /** New activations, and standing ones with new offsets. */
  public record Repair(List<Booking> added, List<Booking> raised) {
    public boolean isEmpty() {
      return added.isEmpty() && raised.isEmpty();
    }
  }

  private final LocalDay day;
  private final int firstOpenSlot;
  private final Map<String, Integer> recentActivations;
  private final List<Booking> own = new ArrayList<>();
  private final Map<String, Integer> ownCount = new HashMap<>();
  private final Map<String, Booking> last = new HashMap<>();
  private final Map<String, Instant> neededAt = new HashMap<>();

  /**
   * Nothing new may start before {@code earliestStart}. Where there is a choice, assets with fewer
   * {@code recentActivations} serve first.
   */
  public Diary(
      LocalDay day,
      Instant earliestStart,
      List<Booking> bookings,
      Map<String, Integer> recentActivations) {
    this.day = day;
    this.firstOpenSlot = Slots.index(day.start(), earliestStart.minusNanos(1)) + 1;
    this.recentActivations = recentActivations;
    for (Booking booking : bookings) {
      Instant start = booking.activation().start();
      if (!start.isBefore(day.end())) {
        neededAt.merge(booking.asset(), start, (a, b) -> a.isBefore(b) ? a : b);
        continue;
      }
      last.merge(
          booking.asset(),
          booking,
          (a, b) -> a.activation().start().isAfter(b.activation().start()) ? a : b);
      if (!start.isBefore(day.start())) {
        own.add(booking);
        ownCount.merge(booking.asset(), 1, Integer::sum);
      }
    }
  }

  public Result plan(List<Offer> offers, Request request, double reserve, Settings settings) {
    long began = System.nanoTime();
    List<Flexibility> open = open(offers);
    if (settings.method() != Settings.Method.MILP && ShiftPlanner.applies(open, request)) {
      ShiftPlanner.Result result =
          ShiftPlanner.plan(
              open, stillOpen(request), Band.baselineKw(offers, day.slots()), reserve, settings);
      return new Result(
          new Outcome.Planned(result.plan(), Duration.ofNanos(System.nanoTime() - began)),
          book(result.picks(), offers));
    }
    Outcome outcome = Planner.plan(open, stillOpen(request), settings);
    Map<String, Offer> offerOf = byAsset(offers);
    List<Assignment> assignments =
        outcome instanceof Outcome.Planned planned ? planned.plan().activations() : List.of();
    return new Result(
        outcome, assignments.stream().map(each -> book(each, offerOf, 0, 0)).toList());
  }

  /**
   * Makes up for what a commitment lacks: from assets that are in reserve or have recovered, then
   * from the headroom of those at work.
   *
   * @param need what the commitment was made for; empty for a request to follow
   * @param deliveredShare how much of their offsets the activations gave in the last slot measured
   */
  public Repair repair(
      Supplier<List<Offer>> offers,
      Optional<Need> need,
      SlotValues committedKw,
      double deliveredShare,
      Settings settings) {
    double[] bookedKw = bookedKw();
    SlotValues keptKw =
        need.map(each -> each.toKeep(committedKw).kw().map(kw -> each.direction() * kw))
            .orElse(committedKw);
    double[] shortfallKw = new double[day.slots()];
    double worstKw = 0;
    for (int t = Math.max(firstOpenSlot, 0); t < shortfallKw.length; t++) {
      double direction =
          need.isPresent() ? need.get().direction() : Math.signum(committedKw.get(t));
      boolean fallsShort = t < firstOpenSlot + SHORTFALL_SLOTS && direction * bookedKw[t] > 0;
      shortfallKw[t] = keptKw.get(t) - bookedKw[t] * (fallsShort ? Math.min(deliveredShare, 1) : 1);
      shortfallKw[t] = need.isPresent() || direction * shortfallKw[t] > 0 ? shortfallKw[t] : 0;
      worstKw = Math.max(worstKw, direction * shortfallKw[t]);
    }
    if (worstKw <= Math.max(NEGLIGIBLE * committedKw.map(Math::abs).max(), 1e-3)) {
      return new Repair(List.of(), List.of());
    }
    List<Booking> added = fromReserve(offers.get(), need, shortfallKw, settings);
    added.forEach(booking -> add(booking, -1, shortfallKw));
    need.ifPresent(
        each ->
            Arrays.setAll(
                shortfallKw, t -> each.direction() * shortfallKw[t] > 0 ? shortfallKw[t] : 0));
    return new Repair(added, Headroom.raise(own, day.start(), shortfallKw));
  }

  /** The slots in which the activations give less of what was wanted than was committed. */
  public List<Shortfall> shortOf(SlotValues committedKw, SlotValues wantedKw) {
    return Shortfall.between(Plan.served(committedKw, wantedKw), SlotValues.of(bookedKw()));
  }

  public List<Assignment> assignments() {
    return own.stream().map(booking -> booking.toAssignment(day.start())).toList();
  }

  private List<Booking> fromReserve(
      List<Offer> offers, Optional<Need> need, double[] shortfallKw, Settings settings) {
    List<Offer> free = offers.stream().filter(offer -> firstFreeSlot(offer) < day.slots()).toList();
    int direction = need.map(Need::direction).orElse(0);
    if (direction != 0
        && offers.stream().anyMatch(offer -> !offer.flexibility().shifts().isEmpty())) {
      return book(
          ShiftPlanner.serve(
              open(free),
              new Need(direction, SlotValues.of(shortfallKw).map(kw -> direction * kw), false),
              settings),
          free);
    }
    return plan(
            free,
            new Request.Follow(
                SlotValues.of(shortfallKw).map(kw -> direction * kw < 0 ? 0 : kw), 0, true),
            0,
            settings)
        .bookings();
  }

  private double[] bookedKw() {
    double[] bookedKw = new double[day.slots()];
    own.forEach(booking -> add(booking, 1, bookedKw));
    return bookedKw;
  }

  private void add(Booking booking, double factor, double[] sumKw) {
    int first = Slots.index(day.start(), booking.activation().start());
    SlotValues offsetsKw = booking.activation().offsetsKw();
    for (int i = 0; i < offsetsKw.size(); i++) {
      sumKw[first + i] += factor * offsetsKw.get(i);
    }
  }

  private List<Booking> book(List<Pick> picks, List<Offer> offers) {
    Map<String, Offer> offerOf = byAsset(offers);
    return picks.parallelStream().map(pick -> book(pick, offerOf)).toList();
  }

  private Booking book(Pick pick, Map<String, Offer> offerOf) {
    Assignment assignment = pick.toAssignment();
    int steered = pick.shift().leadSlots() + pick.shift().durationSlots();
    return book(
        assignment,
        offerOf,
        Math.max(0, assignment.offsetsKw().size() - steered),
        pick.mainKw() * Math.min(1 / pick.share(), MAX_RAISE));
  }

  /** {@code recoveredSlots} of the asset's recovery lie within the activation. */
  private Booking book(
      Assignment assignment, Map<String, Offer> offerOf, int recoveredSlots, double ceilingKw) {
    Offer offer = Objects.requireNonNull(offerOf.get(assignment.asset()));
    SlotValues baselineKw =
        offer
            .flexibility()
            .baselineKw()
            .window(assignment.startSlot(), assignment.offsetsKw().size());
    Activation activation =
        new Activation(day.slotStart(assignment.startSlot()), assignment.offsetsKw(), baselineKw);
    return new Booking(
        offer.asset(),
        activation,
        Slots.plus(activation.end(), Math.max(0, offer.recoverySlots() - recoveredSlots)),
        ceilingKw);
  }

  /** Books the course of an asset that offers a menu, unless it stays idle. */
  public Optional<Booking> book(Offer offer, Course course) {
    Map<String, Offer> offerOf = Map.of(offer.asset(), offer);
    return Pick.of(offer.asset(), course)
        .map(pick -> book(pick, offerOf))
        .or(
            () ->
                PlainCost.assignment(offer.flexibility(), course)
                    .map(assignment -> book(assignment, offerOf, 0, 0)));
  }

  private static Map<String, Offer> byAsset(List<Offer> offers) {
    return offers.stream().collect(Collectors.toMap(Offer::asset, offer -> offer));
  }

  private List<Flexibility> open(List<Offer> offers) {
    return offers.stream()
        .sorted(Comparator.comparingInt(offer -> recentActivations.getOrDefault(offer.asset(), 0)))
        .map(this::stillOpen)
        .toList();
  }

  /** An envelope assumes a building at its baseline, so activations keep a recovery apart. */
  public Flexibility stillOpen(Offer offer) {
    Instant needed = neededAt.get(offer.asset());
    return offer
        .flexibility()
        .between(
            firstFreeSlot(offer),
            needed == null
                ? day.slots()
                : Slots.index(day.start(), needed) - offer.recoverySlots());
  }

  private int firstFreeSlot(Offer offer) {
    Booking before = last.get(offer.asset());
    if (ownCount.getOrDefault(offer.asset(), 0) >= offer.maxActivations()) {
      return day.slots();
    }
    // An offer made after an activation is from the measured state, and knows better than we do.
    boolean rested = before == null || !offer.issuedAt().isBefore(before.activation().end());
    return Math.max(
        firstOpenSlot, before == null || rested ? 0 : Slots.index(day.start(), before.restedAt()));
  }

  /** A peak that has already passed must not keep the rest of the day from being cut. */
  private Request stillOpen(Request request) {
    if (request instanceof Request.Peak peak) {
      SlotValues loadKw = peak.loadKw();
      return new Request.Peak(
          SlotValues.generate(
              loadKw.size(),
              t -> t < firstOpenSlot ? Math.min(loadKw.get(t), peak.targetKw()) : loadKw.get(t)),
          peak.targetKw());
    }
    return request;
  }
}
