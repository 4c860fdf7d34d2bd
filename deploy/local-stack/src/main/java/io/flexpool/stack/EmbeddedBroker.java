package io.flexpool.stack;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.core.settings.impl.AddressFullMessagePolicy;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** Artemis in this process, speaking MQTT on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  // Held in fields, because the logging system forgets the level of a logger that nobody holds.
  private static final Logger ARTEMIS_LOG = Logger.getLogger("org.apache.activemq");
  private static final Logger LOG = Logger.getLogger(EmbeddedBroker.class.getName());

  /** Messages that wait for the service may take this much memory. Further ones are refused. */
  private static final long MAX_WAITING_BYTES = 256L << 20;

  private final ActiveMQServer server;
  private final int port;
  private final Future<?> sweep;
  private final String servicePassword;

  /** Starts the broker. Unless {@code durable}, it keeps messages in memory only. */
  public EmbeddedBroker(Path folder, int wantedPort, boolean durable, BrokerAccess access)
      throws IOException {
    this(folder, wantedPort, durable, access, CompletableFuture.completedFuture(true));
  }

  /** Gateways that connect before it is {@code open} are kept waiting. */
  EmbeddedBroker(
      Path folder, int wantedPort, boolean durable, BrokerAccess access, CompletableFuture<?> open)
      throws IOException {
    ARTEMIS_LOG.setLevel(Level.SEVERE);
    servicePassword = access.servicePassword();
    port = Loopback.claim(wantedPort, "the broker");
    Configuration config =
        new ConfigurationImpl()
            .setPersistenceEnabled(durable)
            .setJournalType(JournalType.NIO)
            .setJournalFileSize(2 * ClientHandler.MAX_PACKET_BYTES)
            .setAuthorizationCacheSize(0)
            .setAuthenticationCacheSize(0)
            .setJMXManagementEnabled(false)
            // Every client subscribes whenever it connects. Artemis would rewrite and search all
            // clients' lists for each subscription. Waiting messages are kept all the same.
            .setMqttSubscriptionPersistenceEnabled(false)
            // By default Artemis blocks all producers on a disk that is 90% full, whatever its
            // size.
            .setMaxDiskUsage(-1)
            .setGlobalMaxSize(MAX_WAITING_BYTES)
            .addAddressSetting(
                "#",
                new AddressSettings()
                    .setAddressFullMessagePolicy(AddressFullMessagePolicy.FAIL)
                    // While its database is down, the service hands the same messages back again
                    // and again.
                    .setMaxDeliveryAttempts(-1)
                    // Each subscription is a queue, which would begin with room for 8,192 messages.
                    .setInitialQueueBufferSize(16)
                    // An address could go just as it is used. Gateways' rights bound their number.
                    .setAutoDeleteAddresses(false));
    config.setBrokerInstance(folder.toAbsolutePath().toFile());
    server = new MqttOnlyServer(config, access);
    RetainedMessages retained = new RetainedMessages(server);
    config.registerBrokerPlugin(retained);
    config.registerBrokerPlugin(
        new ActiveMQServerConnectionPlugin() {
          @Override
          public void afterCreateConnection(RemotingConnection connection) {
            ClientHandler.install(connection, retained, open);
          }
        });
    try {
      config.addAcceptorConfiguration(
          "mqtt",
          url()
              + "?protocols=MQTT;backlog=4096;maximumPacketSize="
              + ClientHandler.MAX_PACKET_BYTES);
      server.start();
      server.getManagementService().enableNotifications(false);
      retained.load();
    } catch (Exception e) {
      throw new IOException("the embedded broker did not start: " + e, e);
    }
    sweep =
        server
            .getScheduledPool()
            .scheduleWithFixedDelay(access::dropStaleConnections, 1, 1, TimeUnit.SECONDS);
  }

  public URI url() {
    return URI.create("tcp://" + Loopback.HOST + ":" + port);
  }

  /** The settings that point the service at this broker. */
  public Map<String, String> settings() {
    return Map.of(
        "FLEXPOOL_MQTT_URL",
        url().toString(),
        "FLEXPOOL_MQTT_USERNAME",
        BrokerAccess.SERVICE,
        "FLEXPOOL_MQTT_PASSWORD",
        servicePassword);
  }

  @Override
  public void close() {
    sweep.cancel(false);
    try {
      server.stop();
    } catch (Exception e) {
      LOG.log(Level.WARNING, "the embedded broker did not stop in good order", e);
    }
  }
}
