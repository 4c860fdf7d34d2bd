package io.flexpool.service.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonSource;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ConflictException;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Keeps a day's requests. Callers that change them hold the pool's lock. */
@Singleton
public class Requests {
  /** One place is the standing objective's. */
  private static final int MAX_OTHERS = Agenda.MAX_ITEMS - 1;

  private final Clock clock;

  Requests(Clock clock) {
    this.clock = clock;
  }

  /** Adds or changes one. It is planned at the gate or, once that has passed, at once. */
  public RequestRow put(PoolDay day, Agenda.Item item, String actor) {
    check(day, item);
    AuditRow.add(
        clock.instant(), actor, day.pool(), "request", day.date() + " " + RequestJson.write(item));
    return RequestRow.save(day, item, false);
  }

  public void withdraw(PoolDay day, RequestRow row, String actor) {
    PoolDay.requireOpen(day.day(), clock.instant());
    if (row.standing) {
      throw new ConflictException(
          "this is the pool's standing objective; change that, or set a request in its place");
    }
    row.withdraw();
    AuditRow.add(clock.instant(), actor, day.pool(), "withdraw", day.date() + " " + row.name);
  }

  void check(PoolDay day, Agenda.Item item) {
    item.request().requireSlots(day.day().slots());
    PoolDay.requireOpen(day.day(), clock.instant());
    long others =
        RequestRow.live(day).stream()
            .filter(row -> !row.name.equals(Agenda.MAIN) && !row.name.equals(item.id()))
            .count();
    if (others >= MAX_OTHERS && !item.id().equals(Agenda.MAIN)) {
      throw new ConflictException(
          "a day holds " + MAX_OTHERS + " requests besides its main one; withdraw one first");
    }
  }

  /** Stores the standing objective afresh as the main request, unless one was set. */
  static void refreshStanding(PoolRow pool, PoolDay day) {
    standing(pool, day).ifPresent(item -> RequestRow.save(day, item, true));
  }

  /** Empty if a main request was set, or the day's data is not there. */
  static Optional<Agenda.Item> standing(PoolRow pool, PoolDay day) {
    String objective = pool.objective;
    if (objective == null
        || RequestRow.live(day, Agenda.MAIN).filter(row -> !row.standing).isPresent()
        || OfferRow.countOf(day) == 0) {
      return Optional.empty();
    }
    return StandingObjective.read(JsonSource.parseOwn(objective))
        .requestFor(
            day.day(),
            OfferRow.baselineKw(day),
            ForecastRow.of(day).flatMap(ForecastRow::weather),
            PriceRow.pricesOf(day))
        .map(request -> new Agenda.Item(Agenda.MAIN, Agenda.LAST_PRIORITY, request));
  }
}
