package io.flexpool.service.delivery;

import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.Plan;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.series.SlotValues;
import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.Fulfilment;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.HouseholdSavings;
import io.flexpool.service.balance.HouseholdShares;
import io.flexpool.service.balance.RequestBalance;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.service.storage.TariffRows;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A day's plan, activations and meters, read once and measured by the one {@link Balance}. */
public final class StoredDay {
  final PoolDay day;
  final Optional<PlanRow> plan;
  final Map<String, List<Booking>> bookings;
  final Metering metering;
  final Delivered delivered;
  final Fulfilment fulfilment;
  private final HouseholdShares shares;
  private final double sideEffectsKwh;

  public StoredDay(PoolDay day) {
    List<Booking> all = ActivationRow.bookings(day);
    this.day = day;
    this.plan = PlanRow.inForce(day);
    this.bookings =
        all.stream()
            .collect(Collectors.groupingBy(Booking::asset, TreeMap::new, Collectors.toList()));
    this.metering = SlotReportRow.metering(day, day.day().start());
    this.delivered = Delivered.of(day.day(), all, metering);
    Optional<Plan> made = plan.map(row -> row.plan().plan());
    this.fulfilment = Fulfilment.of(made.map(Plan::servedKw).orElseGet(this::nothing), delivered);
    this.sideEffectsKwh = made.map(each -> each.sideEffectsKw().absoluteKwh()).orElse(0.0);
    this.shares = new HouseholdShares(day.day(), bookings, metering, fulfilment);
  }

  public Balance balance() {
    SlotValues firmKw =
        plan.map(PlanRow::firmKw).filter(kw -> kw.size() > 0).orElseGet(this::nothing);
    return fulfilment.balance(
        Plan.served(firmKw, fulfilment.promisedKw()).absoluteKwh(), sideEffectsKwh);
  }

  /**
   * How far a part of the promise was kept: by the homes of a station or, for null, by the whole
   * pool.
   */
  public Fulfilment fulfilmentOf(SlotValues promisedKw, @Nullable String station) {
    return Fulfilment.of(
        promisedKw,
        members(station)
            .map(
                assets ->
                    Delivered.of(
                        day.day(),
                        assets.stream()
                            .sorted()
                            .flatMap(asset -> bookings.getOrDefault(asset, List.of()).stream())
                            .toList(),
                        metering))
            .orElse(delivered));
  }

  private Optional<Set<String>> members(@Nullable String station) {
    return Optional.ofNullable(station).map(id -> StationRows.membersOn(day, id));
  }

  /** Of every building that was activated or has reported. */
  public Map<String, HouseholdBalance> households() {
    Optional<SlotValues> dayAhead = PriceRow.inPoolsCurrency(day);
    Optional<SlotValues> marketPerKwh =
        requestedPerKwh().or(() -> dayAhead.map(prices -> prices.map(perMwh -> perMwh / 1000)));
    TariffRows.InForce tariffs = TariffRows.on(day.pool(), day.date());
    boolean priced = marketPerKwh.isPresent() || !tariffs.byId().isEmpty();
    Map<String, SlotValues> feedbackMinutes = SlotReportRow.feedbackMinutes(day);
    Map<String, SlotValues> baselinesKw =
        priced || !feedbackMinutes.isEmpty() ? OfferRow.baselinesKw(day) : Map.of();

    Map<String, HouseholdBalance> all = shares.balances();
    BiConsumer<String, HouseholdBalance> add =
        (asset, part) -> all.merge(asset, part, HouseholdBalance::plus);
    shares.feedback(feedbackMinutes, baselinesKw).forEach(add);
    if (priced) {
      new HouseholdSavings(day.day(), metering, baselinesKw, marketPerKwh, tariffs::of, dayAhead)
          .balances(shares.firstSlots(feedbackMinutes), ActivationRow.steeredTheDayBefore(day))
          .forEach(add);
    }
    SlotReportRow.minutesOutsideComfort(day)
        .forEach((asset, minutes) -> add.accept(asset, HouseholdBalance.ofComfort(minutes)));
    return all;
  }

  /** A withdrawn request is left out unless something had been promised to it. */
  public List<RequestBalance> requests() {
    return RequestRows.of(day).stream()
        .filter(row -> row.isLive() || promisedKw(row).absoluteKwh() > 0)
        .map(this::balanceOf)
        .toList();
  }

  private RequestBalance balanceOf(DayRequest row) {
    SlotValues promisedKw = promisedKw(row);
    Balance own = fulfilmentOf(promisedKw, row.item().station()).balance(0, 0);
    Optional<SlotValues> limitKw = limitKw(row.item().request()).filter(unused -> row.isLive());
    int[] slots =
        IntStream.range(0, promisedKw.size())
            .filter(
                t ->
                    promisedKw.get(t) != 0
                        || limitKw.filter(kw -> !Double.isNaN(kw.get(t))).isPresent())
            .toArray();
    return new RequestBalance(
        day.date(),
        row.id(),
        JsonBuilder.label(row.item().request().kind()),
        slots.length == 0 ? null : day.day().slotStart(slots[0]),
        slots.length == 0 ? null : day.day().slotStart(slots[slots.length - 1] + 1),
        own.promisedKwh(),
        own.deliveredKwh(),
        own.shortKwh(),
        own.unmeasuredKwh(),
        limitKw.map(kw -> overLimitKwh(kw, row.item().station())).orElse(null));
  }

  /** While a day had one request, nobody noted it. */
  private SlotValues promisedKw(DayRequest row) {
    return row.promisedKw().size() > 0 ? row.promisedKw() : fulfilment.promisedKw();
  }

  private double overLimitKwh(SlotValues limitKw, @Nullable String station) {
    SlotValues totalKw = SlotReportRow.totalKw(day, members(station));
    double overKw =
        IntStream.range(0, limitKw.size())
            .mapToDouble(t -> totalKw.get(t) - limitKw.get(t))
            .filter(kw -> kw > 0)
            .sum();
    return Amounts.kwh(Amounts.wh(overKw * Slots.HOURS));
  }

  /** Those of the day's request for the lowest cost, if it has one. */
  private Optional<SlotValues> requestedPerKwh() {
    String currency = PoolRow.named(day.pool()).currency;
    return RequestRows.live(day).stream()
        .map(request -> request.item().request())
        .flatMap(request -> cost(request).stream())
        .filter(cost -> cost.currency().equals(currency))
        .map(cost -> SlotValues.generate(cost.slots(), cost::perKwh))
        .findFirst();
  }

  private static Optional<SlotValues> limitKw(Request request) {
    return switch (request.kind()) {
      case LIMIT -> Optional.of(((Request.Limit) request).poolLimitKw());
      case PEAK, SELF_CONSUMPTION, FOLLOW, COST -> Optional.empty();
    };
  }

  private static Optional<Request.Cost> cost(Request request) {
    return switch (request.kind()) {
      case COST -> Optional.of((Request.Cost) request);
      case PEAK, SELF_CONSUMPTION, FOLLOW, LIMIT -> Optional.empty();
    };
  }

  private SlotValues nothing() {
    return SlotValues.constant(day.day().slots(), 0);
  }
}
