package io.flexpool.service.balance;

import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Divides a pool's promise and its delivery among the buildings, slot by slot. */
public final class HouseholdShares {
  /** One activated building's day. {@code givenKw} is NaN without an offset or a report. */
  private record Part(
      String asset, List<Booking> bookings, SlotValues scheduledKw, SlotValues givenKw) {}

  private final LocalDay day;
  private final Metering metering;
  private final Fulfilment pool;
  private final List<Part> parts = new ArrayList<>();

  public HouseholdShares(
      LocalDay day, Map<String, List<Booking>> byAsset, Metering metering, Fulfilment pool) {
    this.day = day;
    this.metering = metering;
    this.pool = pool;
    byAsset.forEach(
        (asset, own) -> {
          Delivered delivered = Delivered.of(day, own, metering);
          parts.add(new Part(asset, own, delivered.scheduledKw(), delivered.deliveredKw()));
        });
  }

  /**
   * By activated asset, without comfort and savings. The deliveries add up to the pool's. So do the
   * promises, but for what no building was booked for.
   */
  public Map<String, HouseholdBalance> balances() {
    long[] promisedWh = share(pool.promisedKw(), Part::scheduledKw);
    long[] deliveredWh = share(pool.deliveredKw(), Part::givenKw);
    Map<String, HouseholdBalance> balances = new TreeMap<>();
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      balances.put(
          part.asset,
          new HouseholdBalance(
              Amounts.kwh(promisedWh[i]),
              Amounts.kwh(deliveredWh[i]),
              shiftedKwh(part),
              null,
              null,
              null,
              part.bookings.size(),
              0,
              0));
    }
    return balances;
  }

  /**
   * By asset, what feedback had it do. {@code minutes} are by slot, for the assets that reported
   * any.
   */
  public Map<String, HouseholdBalance> feedback(
      Map<String, SlotValues> minutes, Map<String, SlotValues> baselinesKw) {
    Map<String, Part> booked = parts.stream().collect(Collectors.toMap(Part::asset, part -> part));
    Map<String, HouseholdBalance> balances = new TreeMap<>();
    minutes.forEach(
        (asset, own) -> {
          Optional<Part> part = Optional.ofNullable(booked.get(asset));
          SlotValues baselineKw = baselinesKw.getOrDefault(asset, SlotValues.of());
          int[] slots = IntStream.range(0, own.size()).filter(t -> own.get(t) > 0).toArray();
          double lessKw =
              IntStream.of(slots)
                  .filter(t -> part.filter(each -> isCounted(each, t)).isEmpty())
                  .mapToDouble(t -> baselineKw.getOrMissing(t) - metering.kw(asset, t))
                  .filter(kw -> !Double.isNaN(kw))
                  .sum();
          balances.put(
              asset,
              new HouseholdBalance(
                  0,
                  0,
                  0,
                  null,
                  null,
                  null,
                  0,
                  Amounts.kwh(Amounts.wh(Math.max(lessKw, 0) * Slots.HOURS)),
                  Math.round(own.stream().sum())));
        });
    return balances;
  }

  /** By asset, the first slot in which the plan or feedback steered it. */
  public Map<String, Integer> firstSlots(Map<String, SlotValues> feedbackMinutes) {
    Map<String, Integer> firsts = new HashMap<>();
    parts.forEach(part -> firsts.put(part.asset, firstSlot(part)));
    feedbackMinutes.forEach(
        (asset, own) ->
            IntStream.range(0, own.size())
                .filter(t -> own.get(t) > 0)
                .findFirst()
                .ifPresent(first -> firsts.merge(asset, first, Math::min)));
    return firsts;
  }

  /** Whether what a building drew less in a slot is in its delivered or its shifted energy. */
  private boolean isCounted(Part part, int slot) {
    double scheduledKw = part.scheduledKw.get(slot);
    return scheduledKw < 0 || (scheduledKw > 0 && pool.promisedKw().get(slot) < 0);
  }

  /** In proportion to what each building does in a slot's direction, and never more than that. */
  private long[] share(SlotValues poolKw, Function<Part, SlotValues> ownKw) {
    double[] weights = new double[parts.size() + 1];
    double[] slotKw = new double[parts.size()];
    for (int t = 0; t < poolKw.size(); t++) {
      double totalKw = Math.abs(poolKw.get(t));
      if (totalKw == 0) {
        continue;
      }
      for (int i = 0; i < slotKw.length; i++) {
        double kw = Math.signum(poolKw.get(t)) * ownKw.apply(parts.get(i)).get(t);
        slotKw[i] = kw > 0 ? kw : 0;
      }
      double sumKw = Arrays.stream(slotKw).sum();
      for (int i = 0; i < slotKw.length; i++) {
        weights[i] += slotKw[i] * totalKw / Math.max(sumKw, totalKw);
      }
      weights[parts.size()] += Math.max(totalKw - sumKw, 0);
    }
    return Amounts.split(Amounts.wh(poolKw.absoluteKwh()), weights);
  }

  private static double shiftedKwh(Part part) {
    double lessKw =
        -IntStream.range(0, part.givenKw.size())
            .filter(t -> part.scheduledKw.get(t) < 0)
            .mapToDouble(part.givenKw::get)
            .filter(kw -> !Double.isNaN(kw))
            .sum();
    return Amounts.kwh(Amounts.wh(Math.max(lessKw, 0) * Slots.HOURS));
  }

  private int firstSlot(Part part) {
    return Math.max(
        part.bookings.stream()
            .mapToInt(booking -> Slots.index(day.start(), booking.activation().start()))
            .min()
            .orElseThrow(),
        0);
  }
}
