package io.flexpool.service.storage;

import io.flexpool.message.Offer;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.time.LocalDay;
import jakarta.inject.Singleton;
import java.lang.ref.SoftReference;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The offers that this replica has read or received, since parsing one takes longer than planning
 * it. The database says which are current. A day is dropped when it is over, or when memory is
 * short.
 */
@Singleton
public class OfferCache {
  private record Key(String pool, LocalDate date, Instant end) {}

  private record Known(long checksum, Offer offer) {}

  private final Map<Key, SoftReference<Map<String, Known>>> days = new ConcurrentHashMap<>();
  private final Clock clock;

  OfferCache(Clock clock) {
    this.clock = clock;
  }

  /** Keeps one that has just come. Whether it is stored is seen when it is asked for. */
  public void keep(OfferRow.Received received) {
    Offer offer = received.offer();
    known(received.pool(), offer.day()).put(offer.asset(), new Known(received.checksum(), offer));
  }

  /** The day's latest offers, by asset. */
  public List<Offer> of(PoolDay day) {
    Map<String, Known> known = known(day.pool(), day.day());
    Map<String, Long> current = OfferRow.checksums(day);
    known.keySet().retainAll(current.keySet());
    Map<String, Offer> offers = new HashMap<>();
    known.forEach(
        (asset, each) -> {
          if (Objects.equals(current.get(asset), each.checksum)) {
            offers.put(asset, each.offer);
          }
        });
    for (OfferRow.Received read :
        OfferRow.read(
            day, current.keySet().stream().filter(asset -> !offers.containsKey(asset)).toList())) {
      offers.put(read.offer().asset(), read.offer());
      known.put(read.offer().asset(), new Known(read.checksum(), read.offer()));
    }
    return current.keySet().stream().map(offers::get).filter(Objects::nonNull).toList();
  }

  private Map<String, Known> known(String pool, LocalDay day) {
    Map<String, Known> fresh = new ConcurrentHashMap<>();
    Key key = new Key(pool, day.date(), day.end());
    SoftReference<Map<String, Known>> kept = days.get(key);
    Map<String, Known> known = kept == null ? null : kept.get();
    if (known != null) {
      return known;
    }
    days.put(key, new SoftReference<>(fresh));
    Instant now = clock.instant();
    days.keySet().removeIf(each -> !each.end.isAfter(now));
    return fresh;
  }
}
