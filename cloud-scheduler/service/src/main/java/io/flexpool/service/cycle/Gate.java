package io.flexpool.service.cycle;

import io.flexpool.service.ServiceConfig;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.RequestRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Plans each pending request once its gate has passed, also if the service was down at the time.
 */
@Singleton
class Gate {
  private static final Logger LOG = Logger.getLogger(Gate.class.getName());

  private final DayPlanner planner;
  private final BrokerConnection broker;
  private final Duration catchUp;
  private final Clock clock;

  Gate(DayPlanner planner, BrokerConnection broker, ServiceConfig config, Clock clock) {
    this.planner = planner;
    this.broker = broker;
    this.catchUp = config.planning().catchUp();
    this.clock = clock;
  }

  @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void planWhatIsDue() {
    if (!broker.hasBeenConnectedFor(catchUp)) {
      return;
    }
    for (PoolDay day : QuarkusTransaction.requiringNew().call(RequestRow::pendingDays)) {
      try {
        if (!day.gate().isAfter(clock.instant())) {
          planner.planAtGate(day);
        }
      } catch (RuntimeException e) {
        LOG.log(Level.SEVERE, "pool " + day.pool() + ": planning " + day.date() + " failed", e);
      }
    }
  }
}
