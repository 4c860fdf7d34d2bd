package io.flexpool.service.settlement;

import io.flexpool.input.Checks;
import io.flexpool.service.Job;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.load.LoadIntake;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Retention;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Works out the balance of each day that is over, and then deletes what has passed its retention.
 */
@Singleton
class Bookkeeping {
  private final Settlement settlement;
  private final int retentionDays;
  private final Clock clock;
  private final RetentionClock retentionClock = new RetentionClock();
  private @Nullable LocalDate purgedOn;

  Bookkeeping(Settlement settlement, ServiceConfig config, Clock clock) {
    this.settlement = settlement;
    this.retentionDays =
        (int) Checks.within("flexpool.retention-days", config.retentionDays(), 3, 36_500);
    this.clock = clock;
  }

  @Job
  @Scheduled(
      every = "10s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void run() {
    Instant now =
        retentionClock.believed(
            clock.instant(),
            System.nanoTime(),
            QuarkusTransaction.requiringNew().call(Retention::latestReport));
    LocalDate date = LocalDate.ofInstant(now, ZoneOffset.UTC);
    boolean more = false;
    for (PoolRow pool : QuarkusTransaction.requiringNew().call(() -> PoolRow.<PoolRow>listAll())) {
      settlement.updatePast(pool.id);
      if (!date.equals(purgedOn)) {
        more |=
            settlement.locked(
                pool.id,
                () -> {
                  LoadRows.deleteReadingsBefore(pool.id, now.minus(LoadIntake.READINGS_KEPT));
                  return Retention.deleteSome(
                      pool.day(pool.today(now).date().minusDays(retentionDays)));
                });
      }
    }
    purgedOn = more ? purgedOn : date;
  }
}
