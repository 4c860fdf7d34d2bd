package io.flexpool.stack;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;

/** Artemis in this process, speaking MQTT on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  // Held in fields, because the logging system forgets the level of a logger that nobody holds.
  private static final Logger ARTEMIS_LOG = Logger.getLogger("org.apache.activemq");
  private static final Logger LOG = Logger.getLogger(EmbeddedBroker.class.getName());
  private static final int MAX_PACKET_BYTES = 1 << 20;

  private final EmbeddedActiveMQ server = new EmbeddedActiveMQ();
  private final int port;
  private final Future<?> sweep;
  private final BrokerAccess access;

  /** Starts the broker. Unless {@code durable}, it keeps messages in memory only. */
  public EmbeddedBroker(Path folder, int wantedPort, boolean durable, BrokerAccess access)
      throws IOException {
    this.access = access;
    ARTEMIS_LOG.setLevel(Level.SEVERE);
    port = Loopback.claim(wantedPort, "the broker");
    Configuration config =
        new ConfigurationImpl()
            .setPersistenceEnabled(durable)
            .setJournalType(JournalType.NIO)
            .setJournalFileSize(2 * MAX_PACKET_BYTES)
            .setSecurityInvalidationInterval(BrokerAccess.RECHECK.toMillis())
            .setAuthenticationCacheSize(0)
            .setJMXManagementEnabled(false)
            // By default Artemis blocks all producers on a disk that is 90% full, whatever its
            // size.
            .setMaxDiskUsage(-1);
    config.setBrokerInstance(folder.toAbsolutePath().toFile());
    try {
      config.addAcceptorConfiguration(
          "mqtt", url() + "?protocols=MQTT;maximumPacketSize=" + MAX_PACKET_BYTES);
      server.setConfiguration(config).setSecurityManager(access).start();
    } catch (Exception e) {
      throw new IOException("the embedded broker did not start: " + e, e);
    }
    sweep =
        server
            .getActiveMQServer()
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
        access.servicePassword());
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
