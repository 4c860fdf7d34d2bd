package io.flexpool.service.cycle;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonSource;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Gets each day its prices, from an upload or from the pool's source. Callers hold the pool's lock.
 */
@Singleton
public class DayPrices {
  /** The auction's results appear at about 13:00 on the day before. */
  private static final Duration PUBLISHED_BEFORE = Duration.ofHours(11);

  private static final int MAX_DOUBLINGS = 4;
  private static final String UPLOAD = "the upload";

  private final PriceClient client;
  private final Clock clock;

  DayPrices(PriceClient client, Clock clock) {
    this.client = client;
    this.clock = clock;
  }

  /** Keeps the prices of today and the coming days, as far as they cover whole days. */
  public List<LocalDate> keep(PoolRow pool, DayAheadPrices prices, String actor) {
    LocalDate today = pool.today(clock.instant()).date();
    List<PoolDay> days =
        IntStream.rangeClosed(0, PoolDay.MAX_DAYS_AHEAD)
            .mapToObj(ahead -> pool.day(today.plusDays(ahead)))
            .filter(day -> prices.perMwh().window(day.day()).gaps().isEmpty())
            .toList();
    if (days.isEmpty()) {
      prices
          .perMwh()
          .window(pool.day(today.plusDays(1)).day())
          .requireComplete("on " + today.plusDays(1) + ", " + UPLOAD);
    }
    days.forEach(day -> PriceRow.ofOrNew(day).keep(prices, day.day(), UPLOAD));
    List<LocalDate> dates = days.stream().map(PoolDay::date).toList();
    AuditRow.add(clock.instant(), actor, pool.id, "prices", dates.toString());
    return dates;
  }

  /** Whether the pool needs a day's prices, and should have them by now, but has not. */
  public boolean areLate(PoolRow pool, PoolDay day) {
    String objective = pool.objective;
    boolean needed =
        pool.priceSource != null
            || (objective != null
                && StandingObjective.read(JsonSource.parseOwn(objective))
                    instanceof StandingObjective.Cost);
    return needed && isDue(day) && PriceRow.pricesOf(day).isEmpty();
  }

  void fetchIfDue(PoolRow pool, PoolDay day) {
    String name = pool.priceSource;
    String zone = pool.biddingZone;
    if (name == null || zone == null || !isDue(day)) {
      return;
    }
    Instant now = clock.instant();
    PriceRow row = PriceRow.ofOrNew(day);
    if (row.perMwh.length > 0 || (row.retryAt != null && now.isBefore(row.retryAt))) {
      return;
    }
    PriceSource source = PriceSource.valueOf(name.toUpperCase(Locale.ROOT));
    try {
      row.keep(client.fetch(source, zone, day.day()), day.day(), source.title);
      AuditRow.add(now, Supervisor.ACTOR, pool.id, "prices", day.date() + " from " + source.title);
    } catch (IOException | BadInputException e) {
      row.failure = e.getMessage();
      row.retryAt = Downloads.retryAt(now, row.attempts++, MAX_DOUBLINGS);
    }
  }

  private boolean isDue(PoolDay day) {
    return !clock.instant().isBefore(day.day().start().minus(PUBLISHED_BEFORE));
  }
}
