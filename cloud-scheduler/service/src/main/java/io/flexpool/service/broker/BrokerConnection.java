package io.flexpool.service.broker;

import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.mqtt.Session;
import io.flexpool.mqtt.Tls;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.intake.Intake;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** One durable session, so that the broker keeps gateways' messages while the service is down. */
@Singleton
public class BrokerConnection {
  private final MqttLink link;
  private final AtomicLong connections = new AtomicLong();
  private volatile long connectedAtNanos = System.nanoTime();

  BrokerConnection(ServiceConfig config, Intake intake, MeterRegistry meters) {
    ServiceConfig.Mqtt mqtt = config.mqtt();
    link =
        new MqttLink(
            new Broker(
                mqtt.url(),
                mqtt.username().orElse(null),
                mqtt.password().orElse(null),
                Tls.context(mqtt.caFile().orElse(null), null, null)),
            new Session(mqtt.clientId(), true, Intake.FILTERS, null),
            new MqttLink.Listener() {
              @Override
              public void onMessage(String topic, byte[] payload) throws RedeliveryException {
                intake.take(topic, payload);
              }

              @Override
              public void onConnected() {
                connectedAtNanos = System.nanoTime();
                connections.incrementAndGet();
              }
            });
    meters.gauge("flexpool.broker.connected", link, it -> it.isConnected() ? 1 : 0);
  }

  void start(@Observes StartupEvent event) {
    link.start();
  }

  void stop(@Observes ShutdownEvent event) {
    link.close();
  }

  public boolean hasBeenConnectedFor(Duration time) {
    return link.isConnected() && System.nanoTime() - connectedAtNanos >= time.toNanos();
  }

  MqttLink link() {
    return link;
  }

  /** How often the link has connected so far. */
  long connections() {
    return connections.get();
  }
}
