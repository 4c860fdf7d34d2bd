package io.flexpool.service.broker;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The emergency stops that this replica knows of, and that the database does not have yet. */
@Singleton
public class PendingStops {
  private final Map<String, StopOrder> byPool = new ConcurrentHashMap<>();

  public void add(StopOrder order) {
    byPool.merge(order.pool(), order, (old, next) -> next.revision() > old.revision() ? next : old);
  }

  public Optional<StopOrder> of(String pool) {
    return Optional.ofNullable(byPool.get(pool));
  }

  public List<StopOrder> all() {
    return List.copyOf(byPool.values());
  }

  /** A later one for the same pool stays. */
  public void remove(StopOrder order) {
    byPool.remove(order.pool(), order);
  }
}
