package io.flexpool.service.broker;

import io.flexpool.input.Checks;
import io.flexpool.message.LoadTopic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Message;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.mqtt.Tls;
import io.flexpool.service.Job;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.intake.Intake;
import io.flexpool.service.intake.MeterIntake;
import io.flexpool.service.storage.Leases;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * This replica's links to the broker: one that hears of emergency stops, and its share of the
 * intake sessions.
 */
@Singleton
public class BrokerConnection {
  private static final Logger LOG = Logger.getLogger(BrokerConnection.class.getName());

  private final String replica = UUID.randomUUID().toString();
  private final ServiceConfig.Mqtt config;
  private final Broker broker;
  private final Intake intake;
  private final MeterIntake meterIntake;
  private final FeedbackSender feedback;
  private final MqttLink link;
  private final Map<Integer, IntakeSession> sessions = new ConcurrentHashMap<>();
  private final AtomicLong connections = new AtomicLong();

  /** It moves between the replicas with the intake session 0. */
  private @Nullable MeterSession meterSession;

  private volatile boolean leased;
  private boolean stopped;

  BrokerConnection(
      ServiceConfig service,
      Intake intake,
      MeterIntake meterIntake,
      PendingStops stops,
      MeterRegistry meters) {
    this.config = service.mqtt();
    this.intake = intake;
    this.broker =
        new Broker(
            config.url(),
            config.username().orElse(null),
            config.password().orElse(null),
            Tls.context(config.caFile().orElse(null), null, null));
    Checks.within("flexpool.mqtt.sessions", config.sessions(), 1, 64);
    this.meterIntake = meterIntake;
    this.feedback = new FeedbackSender(newSender("feedback"));
    this.link =
        new MqttLink(
            broker,
            new Session(
                Checks.id("flexpool.mqtt.client-id", config.clientId()) + "-" + replica,
                false,
                List.of(StopOrder.FILTER),
                null),
            new MqttLink.Listener() {
              @Override
              public void onMessage(String topic, byte[] payload) {
                if (payload.length > 0) {
                  stops.add(StopOrder.read(new Message(topic, payload, false)));
                }
              }

              @Override
              public void onConnected() {
                connections.incrementAndGet();
              }
            });
    meters.gauge(
        "flexpool.broker.connected", this, it -> it.hasBeenConnectedFor(Duration.ZERO) ? 1 : 0);
    meters.gaugeMapSize("flexpool.intake.sessions", List.of(), sessions);
  }

  void start(@Observes StartupEvent event) {
    link.start();
    shareSessions();
  }

  synchronized void stop(@Observes ShutdownEvent event) {
    stopped = true;
    sessions.values().parallelStream().forEach(IntakeSession::close);
    hearMeters(false);
    feedback.close();
    link.close();
    try {
      QuarkusTransaction.requiringNew().run(() -> Leases.release(replica));
    } catch (RuntimeException e) {
      LOG.fine("the leases will run out by themselves: " + e);
    }
  }

  /** Without the database, a replica keeps the sessions that it has. */
  @Job
  @Scheduled(every = "2s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  synchronized void shareSessions() {
    if (stopped) {
      return;
    }
    try {
      Set<Integer> own =
          QuarkusTransaction.requiringNew().call(() -> Leases.renew(replica, config.sessions()));
      for (Integer number : Set.copyOf(sessions.keySet())) {
        if (!own.contains(number)) {
          sessions.remove(number).close();
        }
      }
      own.forEach(
          number ->
              sessions.computeIfAbsent(
                  number, unused -> new IntakeSession(broker, config.clientId(), number, intake)));
      hearMeters(own.contains(0));
      leased = true;
    } catch (RuntimeException e) {
      LOG.fine("cannot renew the leases: " + e.getMessage());
    }
  }

  private void hearMeters(boolean wanted) {
    if (wanted && meterSession == null) {
      meterSession = new MeterSession(broker, config.clientId(), meterIntake, feedback);
    } else if (!wanted && meterSession != null) {
      meterSession.close();
      meterSession = null;
    }
  }

  /** It returns at once. Any of the load's that is still waiting is dropped. */
  public void sendFeedback(LoadTopic load, List<Message> messages) {
    feedback.send(load.name(), messages);
  }

  /** Whether this replica can publish, and each of its sessions has had this long to catch up. */
  public boolean hasBeenConnectedFor(Duration time) {
    return leased
        && link.isConnected()
        && sessions.values().stream().allMatch(session -> session.hasBeenConnectedFor(time));
  }

  /** False while sessions are still leased to a replica that has died, for instance. */
  public boolean takesPartInIntake() {
    return !sessions.isEmpty();
  }

  /** Whether the broker can be reached, whatever the database does. */
  public boolean isConnected() {
    return link.isConnected();
  }

  /** The caller closes it. */
  OrderedSender newSender(String purpose) {
    return new OrderedSender(broker, config.clientId() + "-" + purpose + "-" + replica);
  }

  /**
   * How often this replica has connected so far. A broker that was away may have lost what it
   * retained.
   */
  public long connections() {
    return connections.get();
  }
}
