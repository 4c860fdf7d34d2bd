package io.flexpool.service.broker;

import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** The service is ready only while it has its broker. */
@Readiness
@Singleton
class BrokerHealth implements HealthCheck {
  private final BrokerConnection broker;

  BrokerHealth(BrokerConnection broker) {
    this.broker = broker;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("broker")
        .status(broker.hasBeenConnectedFor(Duration.ZERO))
        .build();
  }
}
