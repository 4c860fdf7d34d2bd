package io.flexpool.planner.diary;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Planner;
import io.flexpool.planner.Settings;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A day with what is already booked in and around it, and so with what is still open. */
public final class Diary {
  /** An outcome, and the activations that it adds. */
  public record Result(Outcome outcome, List<Booking> bookings) {}

  private final LocalDay day;
  private final int firstOpenSlot;
  private final List<Booking> own = new ArrayList<>();
  private final Map<String, Instant> restedAt = new HashMap<>();
  private final Map<String, Instant> neededAt = new HashMap<>();

  /** Nothing new may start before {@code earliestStart}. */
  public Diary(LocalDay day, Instant earliestStart, List<Booking> bookings) {
    this.day = day;
    this.firstOpenSlot = Slots.index(day.start(), earliestStart.minusNanos(1)) + 1;
    for (Booking booking : bookings) {
      Instant start = booking.activation().start();
      if (!start.isBefore(day.end())) {
        neededAt.merge(booking.asset(), start, (a, b) -> a.isBefore(b) ? a : b);
      } else if (start.isBefore(day.start())) {
        restedAt.merge(booking.asset(), booking.restedAt(), (a, b) -> a.isAfter(b) ? a : b);
      } else {
        own.add(booking);
        restedAt.put(booking.asset(), Instant.MAX);
      }
    }
  }

  public Result plan(List<Offer> offers, Request request, Settings settings) {
    Outcome outcome =
        Planner.plan(offers.stream().map(this::stillOpen).toList(), stillOpen(request), settings);
    if (!(outcome instanceof Outcome.Planned planned)) {
      return new Result(outcome, List.of());
    }
    Map<String, Offer> offerOf =
        offers.stream().collect(Collectors.toMap(Offer::asset, offer -> offer));
    return new Result(
        outcome,
        planned.plan().activations().stream()
            .map(each -> book(each, Objects.requireNonNull(offerOf.get(each.asset()))))
            .toList());
  }

  /** Activations from the reserve for as much as possible of what a commitment still lacks. */
  public List<Booking> repair(List<Offer> offers, SlotValues committedKw, Settings settings) {
    double[] lackingKw = new double[day.slots()];
    shortOf(committedKw).stream()
        .filter(gap -> gap.slot() >= firstOpenSlot)
        .forEach(gap -> lackingKw[gap.slot()] = Math.copySign(gap.shortKw(), gap.wantedKw()));
    return plan(offers, new Request.Follow(SlotValues.of(lackingKw), 0, true), settings).bookings();
  }

  /** The slots in which the day's activations add up to less than a commitment. */
  public List<Shortfall> shortOf(SlotValues committedKw) {
    double[] bookedKw = new double[day.slots()];
    for (Assignment each : assignments()) {
      for (int i = 0; i < each.offsetsKw().size(); i++) {
        bookedKw[each.startSlot() + i] += each.offsetsKw().get(i);
      }
    }
    return Shortfall.between(committedKw, SlotValues.of(bookedKw));
  }

  public List<Assignment> assignments() {
    return own.stream()
        .map(
            booking ->
                new Assignment(
                    booking.asset(),
                    Slots.index(day.start(), booking.activation().start()),
                    booking.activation().offsetsKw()))
        .toList();
  }

  private Booking book(Assignment assignment, Offer offer) {
    SlotValues baselineKw =
        offer
            .flexibility()
            .baselineKw()
            .window(assignment.startSlot(), assignment.offsetsKw().size());
    Activation activation =
        new Activation(day.slotStart(assignment.startSlot()), assignment.offsetsKw(), baselineKw);
    return new Booking(
        offer.asset(), activation, Slots.plus(activation.end(), offer.recoverySlots()));
  }

  /** An envelope assumes a building at its baseline, so activations keep a recovery apart. */
  private Flexibility stillOpen(Offer offer) {
    Instant rested = restedAt.getOrDefault(offer.asset(), day.start());
    Instant needed = neededAt.get(offer.asset());
    int first =
        rested.isAfter(day.end())
            ? day.slots()
            : Math.max(firstOpenSlot, Slots.index(day.start(), rested));
    int end =
        needed == null ? day.slots() : Slots.index(day.start(), needed) - offer.recoverySlots();
    return offer.flexibility().between(first, end);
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
