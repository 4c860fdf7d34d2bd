package io.flexpool.service.feeds;

import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Series;
import io.flexpool.service.operation.rules.LogEntry;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.StandingObjective;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.time.LocalDay;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gets each day its prices, from an upload or from the pool's source. */
@Singleton
public class DayPrices {
  /** The auction's results appear at about 13:00 on the day before. */
  private static final Duration PUBLISHED_BEFORE = Duration.ofHours(11);

  private static final int MAX_DOUBLINGS = 4;
  private static final String UPLOAD = "the upload";

  private final Pools pools;
  private final PriceClient client;
  private final Clock clock;

  DayPrices(Pools pools, PriceClient client, Clock clock) {
    this.pools = pools;
    this.client = client;
    this.clock = clock;
  }

  /** Keeps the prices of today and the coming days, as far as they cover whole days. */
  public List<LocalDate> keep(LockedPool held, DayAheadPrices uploaded, String actor) {
    PoolRow pool = held.row();
    DayAheadPrices prices = PoolCurrency.of(pool).convert(uploaded, UPLOAD);
    LocalDate today = pool.today(clock.instant()).date();
    List<PoolDay> days =
        IntStream.rangeClosed(0, PoolDay.MAX_DAYS_AHEAD)
            .mapToObj(ahead -> pool.day(today.plusDays(ahead)))
            .filter(day -> prices.perMwh().window(day.day()).gaps().isEmpty())
            .toList();
    if (days.isEmpty()) {
      prices.perMwh().requireDay(mostCovered(pool, today, prices).day(), UPLOAD);
    }
    days.forEach(day -> PriceRow.ofOrNew(held, day.date()).keep(prices, day.day(), UPLOAD));
    List<LocalDate> dates = days.stream().map(PoolDay::date).toList();
    AuditRow.add(clock.instant(), actor, pool.id, "prices", dates.toString());
    return dates;
  }

  /** The day that an upload is most likely meant for; tomorrow if it touches none. */
  private static PoolDay mostCovered(PoolRow pool, LocalDate today, DayAheadPrices prices) {
    return IntStream.concat(IntStream.rangeClosed(1, PoolDay.MAX_DAYS_AHEAD), IntStream.of(0))
        .mapToObj(ahead -> pool.day(today.plusDays(ahead)))
        .min(
            Comparator.comparingDouble(
                day ->
                    prices.perMwh().window(day.day()).gaps().stream()
                            .mapToDouble(Series::size)
                            .sum()
                        / day.day().slots()))
        .orElseThrow();
  }

  /** Whether the pool needs a day's prices, and should have them by now, but has not. */
  public boolean areLate(PoolRow pool, PoolDay day) {
    boolean needed =
        pool.priceSource != null
            || pool.state()
                .standingObjective()
                .flatMap(StandingObjective::feed)
                .equals(Optional.of(StandingObjective.Feed.PRICES));
    return needed && isDue(day) && PriceRow.pricesOf(day).isEmpty();
  }

  /**
   * Fetches the prices of today and tomorrow, each in its time, and once for all pools that want
   * them.
   */
  void fetchDue() {
    Map<Wanted, List<Due>> all =
        pools.inTransaction(
            () ->
                PoolRow.inOrder().list().stream()
                    .flatMap(pool -> due(pool).stream())
                    .collect(
                        Collectors.groupingBy(
                            Due::wanted, LinkedHashMap::new, Collectors.toList())));
    all.forEach(
        (wanted, days) -> {
          Optional<DayAheadPrices> known =
              pools.inTransaction(
                  () -> PriceRow.fetchedFor(wanted.day, wanted.source.title, wanted.zone));
          Download<DayAheadPrices> fetched =
              Download.of(() -> known.isPresent() ? known.get() : fetch(wanted));
          days.forEach(
              due ->
                  pools.change(
                      due.pool,
                      pool -> {
                        if (due(pool.row()).contains(due)) {
                          keep(pool, wanted, fetched);
                        }
                      }));
        });
  }

  /** A day's prices, and where they come from. */
  private record Wanted(LocalDay day, PriceSource source, String zone) {}

  /** A pool that has not got them yet. */
  private record Due(String pool, Wanted wanted) {}

  private List<Due> due(PoolRow pool) {
    String source = pool.priceSource;
    String zone = pool.biddingZone;
    if (source == null || zone == null) {
      return List.of();
    }
    Instant now = clock.instant();
    LocalDate today = pool.today(now).date();
    return Stream.of(today, today.plusDays(1))
        .map(pool::day)
        .filter(this::isDue)
        .filter(
            day ->
                PriceRow.of(day)
                    .filter(
                        row ->
                            row.perMwh.length > 0
                                || (row.retryAt != null && now.isBefore(row.retryAt)))
                    .isEmpty())
        .map(
            day ->
                new Due(
                    pool.id,
                    new Wanted(
                        day.day(), PriceSource.valueOf(source.toUpperCase(Locale.ROOT)), zone)))
        .toList();
  }

  private DayAheadPrices fetch(Wanted due) throws IOException {
    DayAheadPrices prices = client.fetch(due.source, due.zone, due.day);
    prices.perMwh().requireDay(due.day, due.source.title);

    return prices;
  }

  private void keep(LockedPool pool, Wanted due, Download<DayAheadPrices> fetched) {
    PriceRow row = PriceRow.ofOrNew(pool, due.day.date());
    Download<DayAheadPrices> own =
        fetched
            .value()
            .map(
                prices ->
                    Download.of(
                        () -> PoolCurrency.of(pool.row()).convert(prices, due.source.title)))
            .orElse(fetched);
    own.value()
        .ifPresentOrElse(
            prices -> {
              row.keep(prices, due.day, due.source.title);
              row.biddingZone = due.zone;
              row.converted = !prices.currency().equals(fetched.value().orElseThrow().currency());
              pool.log(
                  new LogEntry(
                      LogEntry.SCHEDULER, "prices", due.day.date() + " from " + due.source.title));
            },
            () -> {
              row.failure = own.failure();
              // Waiting for its turn is no failure of this pool's, and makes no later wait longer.
              row.retryAt =
                  own.limitedUntil()
                      .orElseGet(
                          () -> Downloads.retryAt(clock.instant(), row.attempts++, MAX_DOUBLINGS));
            });
  }

  private boolean isDue(PoolDay day) {
    return !clock.instant().isBefore(day.day().start().minus(PUBLISHED_BEFORE));
  }
}
