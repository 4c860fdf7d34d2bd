package io.flexpool.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/**
 * An MQTT 3.1.1 connection at QoS 1 that stays up by itself.
 *
 * <p>Paho's own reconnect does not retry a failed first connect, and subscribing from its callback
 * can deadlock. So one thread here connects, subscribes and backs off, with a fresh client each
 * time. Nothing is queued while offline: callers keep what is unsent and send it again.
 */
public final class MqttLink implements AutoCloseable {
  /** Publishes beyond this many unacknowledged ones fail at once. */
  public static final int MAX_IN_FLIGHT = 1000;

  private static final Logger LOG = Logger.getLogger(MqttLink.class.getName());
  private static final String REFUSED = " was refused";
  private static final int QOS = 1;
  private static final int TIMEOUT_SECONDS = 20;
  private static final long FIRST_RETRY_MS = 500;
  private static final long LAST_RETRY_MS = 30_000;
  private static final long WATCH_MS = 200;

  /**
   * Optional subscriptions wait so many times as long as connecting took. A broker that all
   * gateways return to at once then lets them in first.
   */
  private static final int OPTIONAL_DELAY = 3;

  /** Hears of messages one at a time. It may publish, but must not wait for the result. */
  public interface Listener {
    /**
     * Takes a message, which is acknowledged on return. An exception is logged and the message is
     * dropped, so that it cannot block those behind it.
     *
     * @throws RedeliveryException to have a durable session's broker send it again later
     */
    void onMessage(String topic, byte[] payload) throws RedeliveryException;

    /** Takes a message that the broker had kept, and that may be of any age. */
    default void onRetained(String topic, byte[] payload) throws RedeliveryException {
      onMessage(topic, payload);
    }

    /**
     * More than 1 has the messages that are waiting handed to {@link #onBatch}, so many at most.
     */
    default int batchSize() {
      return 1;
    }

    /** Takes messages in their order. All are acknowledged on return, or none. */
    default void onBatch(List<Message> messages) throws RedeliveryException {
      for (Message message : messages) {
        onMessage(message.topic(), message.payload());
      }
    }

    /** Runs after each connect, once the subscriptions stand. */
    default void onConnected() {}

    /** Runs after each attempt that the broker has refused. */
    default void onRefused() {}
  }

  private volatile Broker broker;
  private volatile Broker nextBroker;
  private final Session session;
  private final Listener listener;
  private final Thread keeper;
  private final Map<Long, CompletableFuture<Void>> inFlight = new ConcurrentHashMap<>();
  private final AtomicLong published = new AtomicLong();
  private volatile @Nullable MqttAsyncClient current;
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private volatile boolean closed;
  private volatile String failure = "";
  private volatile boolean refused;

  public MqttLink(Broker broker, Session session, Listener listener) {
    this.broker = broker;
    this.nextBroker = broker;
    this.session = session;
    this.listener = listener;
    this.keeper = new Thread(this::keepConnected, "mqtt-link-" + session.clientId());
    keeper.setDaemon(true);
  }

  public void start() {
    keeper.start();
  }

  /** Leaves in good order, and connects again with another login. */
  public void logInAs(Broker other) {
    nextBroker = other;
  }

  /** That of the present connection, or of the last attempt. */
  public Broker login() {
    return broker;
  }

  public boolean isConnected() {
    MqttAsyncClient client = current;
    return client != null && client.isConnected();
  }

  /** Waits until the first attempt to connect has succeeded or failed. */
  public void awaitFirstAttempt(Duration atMost) throws InterruptedException {
    if (!firstAttempt.await(atMost.toMillis(), TimeUnit.MILLISECONDS)) {
      failure = "no answer";
    }
  }

  /** Whether the broker has turned the login down since the last connection. */
  public boolean isRefused() {
    return refused;
  }

  /** Why the last attempt to connect failed; empty if it did not. */
  public String failure() {
    return failure;
  }

  /** Completes when the broker has acknowledged the message, and fails if it may not have. */
  public CompletableFuture<Void> publish(String topic, byte[] payload, boolean retain) {
    MqttAsyncClient client = current;
    if (client == null) {
      return CompletableFuture.failedFuture(new IOException("not connected to " + broker));
    }
    CompletableFuture<Void> done = new CompletableFuture<>();
    long number = published.incrementAndGet();
    inFlight.put(number, done);
    IMqttActionListener outcome =
        new IMqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            inFlight.remove(number);
            done.complete(null);
          }

          @Override
          public void onFailure(@Nullable IMqttToken token, Throwable cause) {
            inFlight.remove(number);
            done.completeExceptionally(cause);
          }
        };
    try {
      client.publish(topic, payload, QOS, retain, null, outcome);
    } catch (MqttException e) {
      outcome.onFailure(null, e);
    }
    return done;
  }

  /** Disconnects in good order, so the broker does not send the will. */
  @Override
  public void close() {
    closed = true;
    keeper.interrupt();
    try {
      keeper.join(TimeUnit.SECONDS.toMillis(5));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void keepConnected() {
    long retryMs = FIRST_RETRY_MS;
    try {
      while (!closed) {
        long began = System.nanoTime();
        broker = nextBroker;
        runOneConnection();
        if (!broker.equals(nextBroker) && failure.isEmpty()) {
          continue;
        }
        // Only a connection that lasted resets the backoff; one that flaps must not spin.
        boolean lasted = System.nanoTime() - began > TimeUnit.MILLISECONDS.toNanos(LAST_RETRY_MS);
        retryMs = lasted ? FIRST_RETRY_MS : retryMs;
        Thread.sleep(ThreadLocalRandom.current().nextLong(retryMs / 2, retryMs + 1));
        retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runOneConnection() throws InterruptedException {
    ScreenedClient client = null;
    Batches batches = null;
    try {
      client = new ScreenedClient(broker.url().toString(), session.clientId());
      batches = listener.batchSize() > 1 ? new Batches(client, listener) : null;
      client.setCallback(new Delivery(client, batches));
      long began = System.nanoTime();
      client.connect(options()).waitForCompletion(TIMEOUT_SECONDS * 1000L);
      subscribe(client);
      failure = "";
      refused = false;
      current = client;
      firstAttempt.countDown();
      long delay = OPTIONAL_DELAY * (System.nanoTime() - began);
      listener.onConnected();
      List<String> optional = session.optionalFilters();
      while (!closed
          && broker.equals(nextBroker)
          && client.isConnected()
          && (batches == null || batches.isWorking())) {
        if (!optional.isEmpty() && System.nanoTime() - began > delay) {
          subscribeIfAllowed(client, optional);
          optional = List.of();
        }
        Thread.sleep(WATCH_MS);
      }
    } catch (MqttException | RuntimeException e) {
      String reason = Text.printable(describe(e));
      // An outage of a week must not fill a gateway's log with one line.
      if (!closed && !reason.equals(failure)) {
        LOG.warning(session.clientId() + " cannot use the broker at " + broker + ": " + reason);
      }
      failure = reason;
      if (reason.endsWith(REFUSED)) {
        refused = true;
        listener.onRefused();
      }
    } finally {
      firstAttempt.countDown();
      if (batches != null) {
        batches.finish();
      }
      current = null;
      if (client != null) {
        release(client);
      }
      inFlight
          .values()
          .forEach(done -> done.completeExceptionally(new IOException("connection lost")));
      inFlight.values().removeIf(CompletableFuture::isDone);
    }
  }

  /** Paho's own texts follow the host's locale, so callers could not tell a refused login. */
  private static String describe(Exception e) {
    if (e instanceof MqttException mqtt
        && (mqtt.getReasonCode() == MqttException.REASON_CODE_FAILED_AUTHENTICATION
            || mqtt.getReasonCode() == MqttException.REASON_CODE_NOT_AUTHORIZED)) {
      return "the login" + REFUSED;
    }
    return e.getCause() == null ? String.valueOf(e.getMessage()) : e.getCause().toString();
  }

  private MqttConnectOptions options() {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setCleanSession(!session.durable());
    options.setConnectionTimeout(TIMEOUT_SECONDS);
    options.setMaxInflight(MAX_IN_FLIGHT);
    String password = broker.password();
    options.setUserName(broker.username());
    if (password != null) {
      options.setPassword(password.toCharArray());
    }
    SSLContext tls = broker.tls();
    if (tls != null) {
      options.setSocketFactory(tls.getSocketFactory());
    }
    Session.Will will = session.will();
    if (will != null) {
      options.setWill(will.topic(), will.payload().getBytes(UTF_8), QOS, true);
    }
    return options;
  }

  private void subscribe(MqttAsyncClient client) throws MqttException {
    for (String filter : session.filters()) {
      IMqttToken token;
      // Artemis fails one of two sessions that open the same shared subscription at once.
      synchronized (filter.startsWith("$share/") ? MqttLink.class : session) {
        token = client.subscribe(filter, QOS);
        token.waitForCompletion(TIMEOUT_SECONDS * 1000L);
      }
      if (token.getGrantedQos()[0] > QOS) {
        throw new IllegalStateException("the subscription to " + filter + REFUSED);
      }
    }
  }

  private void subscribeIfAllowed(MqttAsyncClient client, List<String> filters)
      throws MqttException {
    IMqttToken token =
        client.subscribe(
            filters.toArray(String[]::new), filters.stream().mapToInt(unused -> QOS).toArray());
    token.waitForCompletion(TIMEOUT_SECONDS * 1000L);
    if (IntStream.of(token.getGrantedQos()).anyMatch(qos -> qos > QOS)) {
      LOG.info(session.clientId() + " does without " + filters + ", which the broker refuses");
    }
  }

  private static void release(MqttAsyncClient client) {
    try {
      if (client.isConnected()) {
        client.disconnect(1000).waitForCompletion(2000);
      } else {
        client.disconnectForcibly(0, 1, false);
      }
      client.close(true);
    } catch (MqttException | RuntimeException e) {
      LOG.log(Level.FINE, "the connection did not close in good order", e);
    }
  }

  private final class Delivery implements MqttCallback {
    private final ScreenedClient client;
    private final @Nullable Batches batches;

    Delivery(ScreenedClient client, @Nullable Batches batches) {
      this.client = client;
      this.batches = batches;
    }

    @Override
    public void messageArrived(String topic, MqttMessage message)
        throws RedeliveryException, InterruptedException {
      // Paho answers any exception by dropping the connection without an acknowledgement.
      try {
        byte[] payload = client.takePayload(message);
        if (batches != null) {
          batches.add(
              new Message(topic, payload, message.isRetained()), message.getId(), message.getQos());
        } else if (message.isRetained()) {
          listener.onRetained(topic, payload);
        } else {
          listener.onMessage(topic, payload);
        }
      } catch (RuntimeException e) {
        LOG.log(Level.SEVERE, "dropped a message on " + Text.quote(topic), e);
      }
    }

    @Override
    public void connectionLost(Throwable cause) {
      LOG.warning(session.clientId() + " lost the broker at " + broker + ": " + cause);
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}
  }
}
