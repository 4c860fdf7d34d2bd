package io.flexpool.service.storage;

import io.flexpool.service.Job;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.narayana.jta.QuarkusTransactionException;
import io.quarkus.scheduler.Scheduled;
import io.quarkus.scheduler.ScheduledExecution;
import jakarta.inject.Singleton;
import jakarta.transaction.RollbackException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.logging.Logger;
import java.util.stream.Stream;

/**
 * Says whether the database takes writes. As a predicate, it lets scheduled work rest while it does
 * not.
 */
@Singleton
public class DatabaseHealth implements Scheduled.SkipPredicate {
  private static final Logger LOG = Logger.getLogger(DatabaseHealth.class.getName());

  /** A write that takes longer counts as failed until it returns. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private volatile long workedAtNanos = System.nanoTime();
  private volatile boolean failed;

  DatabaseHealth(MeterRegistry meters) {
    meters.gauge("flexpool.database.up", this, health -> health.isDown() ? 0 : 1);
  }

  /** SQL states 22 and 23 blame the data, and would fail again. Other database errors can pass. */
  public static boolean isOutage(Throwable failure) {
    return causes(failure)
        .filter(cause -> cause instanceof SQLException)
        .findFirst()
        .map(sql -> !String.valueOf(((SQLException) sql).getSQLState()).matches("2[23].*"))
        .orElseGet(
            () ->
                causes(failure)
                    .anyMatch(
                        cause ->
                            cause instanceof RollbackException
                                || cause instanceof QuarkusTransactionException));
  }

  /** Whether a failure is that of a database which is gone, starting, stopping or out of room. */
  public static boolean isUnreachable(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof SQLException sql
                    && (sql.getSQLState() == null
                        || sql.getSQLState().matches("(08|53|57P|58).*")));
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }

  @Job
  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void probe() {
    try {
      QuarkusTransaction.requiringNew().run(() -> Sql.update("update installation set id = id"));
      if (failed) {
        LOG.info("the database works again");
      }
      workedAtNanos = System.nanoTime();
      failed = false;
    } catch (RuntimeException e) {
      if (!failed) {
        LOG.severe(
            "the database does not work: " + causes(e).reduce((outer, inner) -> inner).orElse(e));
      }
      failed = true;
    }
  }

  public boolean isDown() {
    return failed || sinceItWorked().compareTo(PATIENCE) > 0;
  }

  public Duration sinceItWorked() {
    return Duration.ofNanos(System.nanoTime() - workedAtNanos);
  }

  @Override
  public boolean test(ScheduledExecution execution) {
    return isDown();
  }
}
