package io.flexpool.service.operation;

import io.flexpool.service.ServiceConfig;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.feeds.DayPrices;
import io.flexpool.service.feeds.Forecasts;
import io.flexpool.service.gateways.CredentialRevocation;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.Pools;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Looks at each pool every few seconds: its logins, its feeds, and then its plans. */
@Singleton
class Supervisor {
  private static final Logger LOG = Logger.getLogger(Supervisor.class.getName());

  private final Pools pools;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final Reconciler reconciler;
  private final CredentialRevocation revocation;
  private final BrokerConnection broker;
  private final Duration catchUp;
  private final MeterRegistry meters;

  Supervisor(
      Pools pools,
      Forecasts forecasts,
      DayPrices prices,
      Reconciler reconciler,
      CredentialRevocation revocation,
      BrokerConnection broker,
      ServiceConfig config,
      MeterRegistry meters) {
    this.pools = pools;
    this.forecasts = forecasts;
    this.prices = prices;
    this.reconciler = reconciler;
    this.revocation = revocation;
    this.broker = broker;
    this.catchUp = config.planning().catchUp();
    this.meters = meters;
  }

  @Scheduled(
      every = "${flexpool.planning.every:2s}",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void supervise() {
    if (!broker.takesPartInIntake() || !broker.hasBeenConnectedFor(catchUp)) {
      return;
    }
    List<Consumer<String>> tasks =
        List.of(
            revocation::advance, forecasts::publishDue, prices::fetchDue, reconciler::reconcile);
    for (String id : pools.ids()) {
      pools.superviseUnlessBusy(id, () -> tasks.forEach(task -> attempt(task, id)));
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
