package io.flexpool.service.settlement;

import io.flexpool.service.delivery.StoredDay;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.BalanceRows;
import io.flexpool.service.storage.ChangedDays;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PoolRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Keeps the days' balances current, and closes months. */
@Singleton
public class Settlement {
  /** Before any day that can be stored. */
  public static final LocalDate BEGINNING = LocalDate.of(1900, 1, 1);

  private final Clock clock;

  Settlement(Clock clock) {
    this.clock = clock;
  }

  /** Works out anew each day of a period that has begun and has changed. */
  public void update(String pool, LocalDate from, LocalDate to) {
    for (LocalDate date :
        inTransaction(
            () -> ChangedDays.open(pool, from, Collections.min(List.of(to, today(pool)))))) {
      locked(pool, () -> updateDay(PoolRow.named(pool).day(date)));
    }
  }

  /** The same for all days that are over. */
  public void updatePast(String pool) {
    update(pool, BEGINNING, inTransaction(() -> today(pool)).minusDays(1));
  }

  /** Runs work in a transaction in which no balance, payment or month of the pool changes. */
  public <T> T locked(String pool, Supplier<T> work) {
    return inTransaction(
        () -> {
          Locks.settlement(pool);
          return work.get();
        });
  }

  /** From now on, no report changes the month's statement. */
  public void close(String pool, YearMonth month, String actor) {
    DateRange period = DateRange.of(month);
    update(pool, period.from(), period.to());
    locked(
        pool,
        () -> {
          if (!today(pool).isAfter(period.to())) {
            throw new ConflictException("the month " + month + " is not over");
          }
          return setClosed(pool, month, true, actor);
        });
  }

  public void reopen(String pool, YearMonth month, String actor) {
    locked(
        pool,
        () -> {
          setClosed(pool, month, false, actor);
          SettledPayments.takeBack(pool, month);
          return month;
        });
  }

  public static void requireOpen(String pool, YearMonth month) {
    if (ChangedDays.closedMonths(pool).contains(month)) {
      throw new ConflictException("the month " + month + " is closed; reopen it first");
    }
  }

  private boolean setClosed(String pool, YearMonth month, boolean closed, String actor) {
    ChangedDays.setClosed(PoolRow.named(pool).id, month, closed);
    AuditRow.add(
        clock.instant(), actor, pool, closed ? "close_month" : "reopen_month", month.toString());
    return closed;
  }

  /**
   * Today keeps its marks, so it is worked out at each look. Returns false if another was first.
   */
  private boolean updateDay(PoolDay day) {
    if (ChangedDays.open(day.pool(), day.date(), day.date()).isEmpty()) {
      return false;
    }
    if (!clock.instant().isBefore(day.day().end())) {
      ChangedDays.take(day);
    }
    StoredDay stored = new StoredDay(day);
    BalanceRows.save(day, stored.balance(), stored.requests(), stored.households());
    return true;
  }

  private LocalDate today(String pool) {
    return PoolRow.named(pool).today(clock.instant()).date();
  }

  private static <T> T inTransaction(Supplier<T> work) {
    return QuarkusTransaction.requiringNew().call(work::get);
  }
}
