package io.flexpool.service.storage;

import io.flexpool.message.Topic;
import io.flexpool.service.Job;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.logging.Logger;
import java.util.stream.Collectors;

/**
 * A copy of the pools and their gateways' ids, by which a pool can be stopped while the database is
 * down.
 */
@Singleton
public class Roster {
  private static final Logger LOG = Logger.getLogger(Roster.class.getName());

  /** {@code revision} is the highest in use. The rows belong to no transaction. */
  public record Copy(Map<String, PoolRow> pools, Map<String, Set<String>> assets, long revision) {
    public Set<String> assetsOf(String pool) {
      return assets.getOrDefault(pool, Set.of());
    }
  }

  private volatile Copy copy = new Copy(Map.of(), Map.of(), 0);

  private long readAtNanos = System.nanoTime();

  public Copy copy() {
    return copy;
  }

  /** Returns whether the database has answered. */
  public boolean refresh() {
    try {
      long began = System.nanoTime();
      Copy read =
          QuarkusTransaction.requiringNew()
              .call(
                  () -> {
                    Map<String, PoolRow> pools = new TreeMap<>();
                    PoolRow.inOrder().list().forEach(pool -> pools.put(pool.id, pool));
                    return new Copy(
                        pools,
                        pools.keySet().stream()
                            .collect(Collectors.toMap(pool -> pool, Roster::assets)),
                        OutboxRow.highestRevision());
                  });
      keep(read, began);
      return true;
    } catch (RuntimeException e) {
      LOG.fine("the roster stays as it was: " + e);
      return false;
    }
  }

  /** Of two reads side by side, the later one counts. */
  private synchronized void keep(Copy read, long beganNanos) {
    if (beganNanos - readAtNanos > 0) {
      copy = read;
      readAtNanos = beganNanos;
    }
  }

  @Job
  @Scheduled(every = "5s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void refreshRegularly() {
    refresh();
  }

  /** No gateway is sent setpoints before a stop could reach it. */
  public void include(List<OutboxRow> rows) {
    if (rows.stream()
        .filter(OutboxRow::holdsSetpoints)
        .map(row -> Topic.parse(row.topic))
        .anyMatch(topic -> !copy.assetsOf(topic.pool()).contains(topic.asset()))) {
      refresh();
    }
  }

  /** Also those that have only ever sent offers, and so have no gateway row. */
  static Set<String> assets(String pool) {
    return Set.copyOf(
        Sql.query(
            "select asset from gateway where pool = ? union all select split_part(topic, '/', 4)"
                + " from outbox where starts_with(topic, ?) and topic like '%/setpoints' and"
                + " payload <> ''",
            row -> row.getString(1), pool, Topic.prefix(pool)));
  }
}
