package io.flexpool.service.grid.contract;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.operation.rules.RequestRules;
import io.flexpool.service.storage.LockedPool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Sets and withdraws requests in a contract's name. */
@Singleton
public class ContractRequests {
  private final Reconciler reconciler;
  private final Clock clock;

  ContractRequests(Reconciler reconciler, Clock clock) {
    this.reconciler = reconciler;
    this.clock = clock;
  }

  public void put(Contract contract, PoolDay day, Agenda.Item item) {
    LockedPool pool = contract.held();
    pool.save(RequestRules.put(pool.day(day.date()), item, contract.actor(), clock.instant()));
  }

  public void withdraw(Contract contract, PoolDay day, String id) {
    LockedPool pool = contract.held();
    RequestRules.withdraw(pool.pool(), pool.day(day.date()), id, contract.actor(), clock.instant())
        .ifPresent(pool::save);
  }

  /** For an offer or an order, which cannot wait for the gate. */
  public void planNow(Contract contract, PoolDay day) {
    reconciler.planHeld(contract.held(), day.date());
  }

  /** Empty if the day has no room for another request. */
  public Optional<Decision> whatIf(Contract contract, PoolDay day, Agenda.Item item) {
    try {
      return Optional.of(reconciler.preview(contract.held(), day.date(), item).decision());
    } catch (ConflictException full) {
      return Optional.empty();
    }
  }
}
