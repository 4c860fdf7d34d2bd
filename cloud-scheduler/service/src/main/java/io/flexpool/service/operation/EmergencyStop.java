package io.flexpool.service.operation;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.service.Job;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.broker.PendingStops;
import io.flexpool.service.broker.StopOrder;
import io.flexpool.service.broker.StopPublisher;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.Roster;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.LongStream;

/**
 * Stops a pool without waiting for anything. The gateways are released first, straight through the
 * broker. The stop is stored afterwards, as soon as the database works and the pool's lock is free.
 */
@Singleton
@Startup
public class EmergencyStop {
  private static final Logger LOG = Logger.getLogger(EmergencyStop.class.getName());

  /**
   * Revisions count milliseconds. This outranks those of any plan that is being stored just now.
   */
  private static final long REVISION_LEAD = 60_000;

  private static final Duration FOR_THE_ROSTER = Duration.ofMillis(500);
  private static final Duration BRIEF = Duration.ofSeconds(2);
  private static final Duration LONG = Duration.ofSeconds(15);

  /** How far a stop had come when it was answered. Either is enough for it to hold. */
  public record Stopping(PoolRow pool, boolean sent, boolean stored) {}

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Map<StopOrder, CompletableFuture<Boolean>> storing = new ConcurrentHashMap<>();

  /** For each order, the connection on which it was last sent whole. */
  private final Map<StopOrder, Long> sentOn = new ConcurrentHashMap<>();

  private final Pools pools;
  private final Roster roster;
  private final Reconciler reconciler;
  private final PendingStops pending;
  private final StopPublisher publisher;
  private final BrokerConnection broker;
  private final Clock clock;

  EmergencyStop(
      Pools pools,
      Roster roster,
      Reconciler reconciler,
      PendingStops pending,
      StopPublisher publisher,
      BrokerConnection broker,
      Clock clock) {
    this.pools = pools;
    this.roster = roster;
    this.reconciler = reconciler;
    this.pending = pending;
    this.publisher = publisher;
    this.broker = broker;
    this.clock = clock;
  }

  /** Empty if the database is down, and the pool is not known without it. */
  public Optional<Stopping> stop(String pool, String actor) {
    CompletableFuture<Boolean> refreshed = CompletableFuture.supplyAsync(roster::refresh, threads);
    boolean current =
        within(
            refreshed,
            roster.copy().pools().containsKey(Checks.id("pool", pool)) ? FOR_THE_ROSTER : LONG);
    Roster.Copy known = roster.copy();
    PoolRow row = known.pools().get(pool);
    if (row == null) {
      if (current) {
        throw PoolRow.unknown(pool);
      }
      return Optional.empty();
    }

    long highest =
        LongStream.of(
                clock.millis(),
                known.revision(),
                row.stopOrder,
                pending.of(pool).map(StopOrder::revision).orElse(0L))
            .max()
            .orElseThrow();
    StopOrder order = new StopOrder(pool, actor, highest + REVISION_LEAD);
    pending.add(order);
    CompletableFuture<Boolean> sent = publish(order);
    boolean isSent = within(sent, BRIEF);
    boolean isStored = within(store(order), isSent ? BRIEF : LONG);
    return Optional.of(
        new Stopping(
            row, isSent || within(sent, broker.isConnected() ? LONG : Duration.ZERO), isStored));
  }

  public boolean isPending(String pool) {
    return pending.of(pool).isPresent();
  }

  /** Ends a stop, even one that has not been stored yet. */
  public void resume(String pool, String actor) {
    // A release that is still going out must not be retained after the setpoints that follow it.
    within(publisher.flush(), LONG);
    Optional<StopOrder> order = pending.of(pool);
    pools.change(
        pool,
        held -> {
          order.ifPresent(each -> apply(held, each));
          reconciler.resume(held, actor);
        });
    order.ifPresent(this::finish);
  }

  /** Goes on with the stops that are pending, whichever replica took them. */
  @Job
  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void carryOn() {
    sentOn.keySet().retainAll(pending.all());
    for (StopOrder order : pending.all()) {
      Long connection = sentOn.get(order);
      if (connection != null && connection != broker.connections() && broker.isConnected()) {
        var unused = publish(order);
      }
      var unused = store(order);
    }
  }

  private CompletableFuture<Boolean> publish(StopOrder order) {
    sentOn.put(order, broker.connections());
    return publisher.publish(order, roster.copy().assetsOf(order.pool()));
  }

  private CompletableFuture<Boolean> store(StopOrder order) {
    storing.values().removeIf(CompletableFuture::isDone);
    return storing.computeIfAbsent(
        order, unused -> CompletableFuture.supplyAsync(() -> storeNow(order), threads));
  }

  private boolean storeNow(StopOrder order) {
    try {
      pools.change(order.pool(), held -> apply(held, order));
    } catch (RuntimeException e) {
      if (!(e instanceof BadInputException gone && gone.fault() == Fault.UNKNOWN_POOL)) {
        LOG.log(
            DatabaseHealth.isOutage(e) ? Level.FINE : Level.SEVERE,
            "the stop of " + order.pool() + " will be stored later",
            e);
        return false;
      }
    }
    finish(order);
    return true;
  }

  private void apply(LockedPool pool, StopOrder order) {
    if (pool.noteStopOrder(order.revision())) {
      reconciler.stop(pool, order.actor());
    }
  }

  private void finish(StopOrder order) {
    pending.remove(order);
    publisher.clear(order.pool());
  }

  private static boolean within(CompletableFuture<Boolean> work, Duration time) {
    return work.copy().completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS).join();
  }

  void shutDown(@Observes ShutdownEvent event) {
    threads.shutdownNow();
  }
}
