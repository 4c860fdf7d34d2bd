package io.flexpool.service.storage;

import io.flexpool.service.ServiceConfig;
import io.flexpool.service.operation.rules.PlannerSetup;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.PoolSnapshot;
import io.flexpool.service.operation.rules.PoolStore;
import io.flexpool.service.operation.rules.PoolWriter;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Opens transactions on pools. Only it makes a {@link LockedPool}, so code that takes one cannot
 * run without the lock.
 */
@Singleton
public class Pools implements PoolStore {
  private final int timeoutSeconds;
  private final StoredPool.Setup setup;

  Pools(PlannerSetup planner, ServiceConfig config, OfferCache offers, Clock clock) {
    // Long enough to wait for another plan of the pool, and then to make one.
    this.timeoutSeconds = 120 + 4 * (int) planner.settings().timeLimit().toSeconds();
    this.setup =
        new StoredPool.Setup(
            config.planning().silentAfter(),
            config.planning().dropoutAfter(),
            config.agentVersion(),
            offers,
            clock);
  }

  public List<String> ids() {
    return inTransaction(
        () -> Sql.query("select id from pool order by id", row -> row.getString(1)));
  }

  /** As the caller's transaction sees it. */
  public StoredPool current(String pool) {
    return new StoredPool(PoolRow.named(pool), setup);
  }

  /** Runs work that sees the pool as it was when the work began. */
  public <T> T snapshot(String pool, Function<StoredPool, T> work) {
    return inTransaction(
        () -> {
          Sql.update("set transaction isolation level repeatable read, read only");
          return work.apply(current(pool));
        });
  }

  /** Runs work in a transaction that has the pool to itself, across all replicas. */
  public <T> T locked(String pool, Function<LockedPool, T> work) {
    return inTransaction(
        () -> {
          Locks.pool(pool);
          return work.apply(new LockedPool(PoolRow.named(pool), setup));
        });
  }

  /** The same without a result. */
  public void change(String pool, Consumer<LockedPool> work) {
    locked(
        pool,
        held -> {
          work.accept(held);
          return true;
        });
  }

  /** The same, for a pool that is made if it is not there. */
  public <T> T lockedOrNew(String pool, Supplier<PoolRow> made, Function<LockedPool, T> work) {
    return inTransaction(
        () -> {
          Locks.pool(pool);
          return work.apply(
              new LockedPool(PoolRow.<PoolRow>findByIdOptional(pool).orElseGet(made), setup));
        });
  }

  /**
   * Runs work unless another replica is doing so for this pool. It keeps nobody from changing the
   * pool.
   */
  public void superviseUnlessBusy(String pool, Runnable work) {
    unlessBusy(
        "supervise " + pool,
        () -> {
          if (Sql.exists("select from pool where id = ?", pool)) {
            work.run();
          }
        });
  }

  /** Runs work unless another replica is running work of that name. */
  public void unlessBusy(String name, Runnable work) {
    QuarkusTransaction.requiringNew()
        .timeout((PoolDay.MAX_DAYS_AHEAD + 1) * timeoutSeconds)
        .run(
            () -> {
              if (Sql.tryLock(name)) {
                work.run();
              }
            });
  }

  @Override
  public <T> T read(String pool, Function<PoolSnapshot, T> work) {
    return snapshot(pool, work::apply);
  }

  @Override
  public <T> T write(String pool, Function<PoolWriter, T> work) {
    return locked(pool, work::apply);
  }

  public <T> T inTransaction(Supplier<T> work) {
    return QuarkusTransaction.requiringNew().timeout(timeoutSeconds).call(work::get);
  }
}
