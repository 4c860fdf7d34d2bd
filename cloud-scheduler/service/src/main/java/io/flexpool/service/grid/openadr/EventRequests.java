package io.flexpool.service.grid.openadr;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.openadr.DaySignals;
import io.flexpool.protocols.openadr.Event;
import io.flexpool.protocols.openadr.Signal;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.ContractRequests;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRows;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * Keeps each coming day's requests as a contract's events have them: a limit, offsets and prices.
 */
@Singleton
public class EventRequests {
  private final ContractRequests requests;
  private final PoolFigures figures;
  private final Clock clock;

  EventRequests(ContractRequests requests, PoolFigures figures, Clock clock) {
    this.requests = requests;
    this.figures = figures;
    this.clock = clock;
  }

  public void apply(Contract contract, List<Event> events) {
    PoolRow pool = contract.pool();
    PoolFigures.Figures outlook = figures.of(contract);
    for (int ahead = 0; ahead <= PoolDay.MAX_DAYS_AHEAD; ahead++) {
      PoolDay day = pool.day(pool.today(clock.instant()).date().plusDays(ahead));
      List<DayRequest> rows = RequestRows.of(day);
      for (Signal.Kind kind : Signal.Kind.values()) {
        apply(
            contract,
            day,
            kind,
            DaySignals.of(kind, events, contract.terms(), day.day(), () -> outlook.baselineKw(day)),
            rows.stream()
                .filter(row -> contract.requestIds(kind).matcher(row.id()).matches())
                .toList());
      }
    }
  }

  private void apply(
      Contract contract,
      PoolDay day,
      Signal.Kind kind,
      Optional<DaySignals.Asked> asked,
      List<DayRequest> own) {
    int slots = day.day().slots();
    int open = figures.openSlot(day);
    double none = kind == Signal.Kind.OFFSET ? 0 : Double.NaN;
    SlotValues wanted =
        asked
            .map(
                each ->
                    kind == Signal.Kind.PRICE
                        ? filled(day, each)
                        : each.values().map(value -> Double.isNaN(value) ? none : value))
            .orElse(SlotValues.constant(slots, none));
    Optional<DayRequest> live = own.stream().filter(DayRequest::isLive).findFirst();
    SlotValues held =
        live.map(row -> valuesOf(row.item().request())).orElse(SlotValues.constant(slots, none));
    if (open >= slots
        || wanted.window(open, slots - open).equals(held.window(open, slots - open))) {
      return;
    }

    // A request that is changed keeps its running activation, while an event's change holds at
    // once.
    boolean running =
        kind != Signal.Kind.PRICE
            && open > 0
            && Double.compare(held.get(open - 1), none) != 0
            && Double.compare(held.get(open), wanted.get(open)) != 0;
    boolean empty =
        wanted.window(open, slots - open).equals(SlotValues.constant(slots - open, none));
    if (running || empty) {
      live.ifPresent(row -> requests.withdraw(contract, day, row.id()));
    }
    if (empty) {
      return;
    }

    boolean anew = running || live.isEmpty();
    SlotValues values =
        kind == Signal.Kind.PRICE
            ? wanted
            : SlotValues.generate(
                slots, t -> t >= open ? wanted.get(t) : anew ? none : held.get(t));
    String id =
        !anew
            ? live.orElseThrow().id()
            : contract.row().name
                + "-"
                + JsonBuilder.label(kind)
                + (own.isEmpty() ? "" : "-" + (own.size() + 1));
    Request request =
        switch (kind) {
          case LIMIT -> new Request.Limit(values);
          case OFFSET -> new Request.Follow(values, 0, true);
          case PRICE ->
              new Request.Cost(
                  values, asked.orElseThrow().currency(), 0, 0, 0, SlotValues.constant(slots, 0));
        };
    requests.put(
        contract,
        day,
        new Agenda.Item(
            id,
            Math.min(asked.orElseThrow().priority(), Agenda.USUAL_PRIORITY),
            request,
            kind == Signal.Kind.PRICE ? null : contract.settings().station()));
  }

  /** Slots without a price take the pool's own, or else the mean of the others. */
  private static SlotValues filled(PoolDay day, DaySignals.Asked asked) {
    SlotValues prices = asked.values();
    SlotValues usual =
        PriceRow.pricesOf(day)
            .filter(own -> own.currency().equals(asked.currency()))
            .map(own -> own.perMwh().values())
            .orElseGet(
                () ->
                    SlotValues.constant(
                        prices.size(),
                        prices.stream()
                            .filter(price -> !Double.isNaN(price))
                            .average()
                            .orElseThrow()));
    return SlotValues.generate(
        prices.size(), t -> (Double.isNaN(prices.get(t)) ? usual : prices).get(t));
  }

  private static SlotValues valuesOf(Request request) {
    return switch (request.kind()) {
      case LIMIT -> ((Request.Limit) request).limitKw();
      case COST -> ((Request.Cost) request).pricesPerMwh();
      case PEAK, SELF_CONSUMPTION, FOLLOW ->
          request.wantedKw(SlotValues.constant(request.slots(), 0));
    };
  }
}
