package io.flexpool.service.operation;

import io.flexpool.service.Job;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.broker.PendingStops;
import io.flexpool.service.feeds.Forecasts;
import io.flexpool.service.gateways.CredentialRevocation;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StoredPool;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Looks at each pool every few seconds: its logins, its weather, its plans, and what its gateways
 * hold.
 */
@Singleton
class Supervisor {
  private static final Logger LOG = Logger.getLogger(Supervisor.class.getName());

  private final Pools pools;
  private final Forecasts forecasts;
  private final PendingStops stops;
  private final Reconciler reconciler;
  private final CredentialRevocation revocation;
  private final BrokerConnection broker;
  private final Duration catchUp;
  private final MeterRegistry meters;

  Supervisor(
      Pools pools,
      Forecasts forecasts,
      PendingStops stops,
      Reconciler reconciler,
      CredentialRevocation revocation,
      BrokerConnection broker,
      ServiceConfig config,
      MeterRegistry meters) {
    this.pools = pools;
    this.forecasts = forecasts;
    this.stops = stops;
    this.reconciler = reconciler;
    this.revocation = revocation;
    this.broker = broker;
    this.catchUp = config.planning().catchUp();
    this.meters = meters;
  }

  @Job
  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP,
      skipExecutionIf = DatabaseHealth.class)
  void supervise() {
    if (!broker.takesPartInIntake() || !broker.hasBeenConnectedFor(catchUp)) {
      return;
    }
    List<Consumer<String>> tasks =
        List.of(
            revocation::advance, forecasts::publishDue, reconciler::reconcile, this::tellStrays);
    for (String id : pools.ids()) {
      if (stops.of(id).isEmpty()) {
        pools.superviseUnlessBusy(id, () -> tasks.forEach(task -> attempt(task, id)));
      }
    }
  }

  /** A stop that is not stored yet is also a revision that the database does not know. */
  private void tellStrays(String pool) {
    if (!pools.snapshot(pool, StoredPool::strays).isEmpty()) {
      pools.change(
          pool,
          held -> {
            if (stops.of(pool).isEmpty()) {
              held.tellStrays();
            }
          });
    }
  }

  private void attempt(Consumer<String> task, String pool) {
    try {
      task.accept(pool);
    } catch (RuntimeException e) {
      meters.counter("flexpool.cycle.failures").increment();
      LOG.log(Level.SEVERE, "pool " + pool + ": the daily cycle failed and will be tried again", e);
    }
  }
}
