package io.flexpool.stack;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The ports on which {@code flexpool serve} speaks TLS, and their certificate. */
final class TlsListeners implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(TlsListeners.class.getName());

  private final TlsOptions options;
  private final Clock clock;
  private final @Nullable PrivateAuthority authority;
  private final TlsProxy dashboard;
  private final @Nullable TlsProxy broker;
  private ServerIdentity identity;
  private String failure = "";

  /** {@code folder} is for the private authority, if one is needed. */
  TlsListeners(TlsOptions options, Path folder, boolean forBroker, Clock clock) throws IOException {
    this.options = options;
    this.clock = clock;
    authority = options.certificate == null ? new PrivateAuthority(folder, clock.instant()) : null;
    identity = current();
    if (options.authority != null) {
      var unused = Pem.certificates(options.authority);
    }
    dashboard =
        new TlsProxy(
            TlsProxy.Protocol.HTTP,
            new InetSocketAddress(options.address, options.httpsPort),
            identity);
    try {
      broker =
          forBroker
              ? new TlsProxy(
                  TlsProxy.Protocol.MQTT,
                  new InetSocketAddress(options.address, options.mqttsPort),
                  identity)
              : null;
    } catch (IOException e) {
      dashboard.close();
      throw e;
    }
  }

  /** What the service puts into enrolment files, where nothing else is set. */
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    Path trusted = authority == null ? options.authority : authority.certificateFile();
    if (broker != null) {
      settings.put("FLEXPOOL_MQTT_PUBLIC_URL", brokerUrl(broker));
      if (trusted != null) {
        settings.put("FLEXPOOL_MQTT_PUBLIC_CA_FILE", trusted.toAbsolutePath().toString());
      }
    }
    settings.keySet().removeAll(System.getenv().keySet());
    return settings;
  }

  /** Begins to take connections, and says where. */
  void open(int servicePort, int brokerPort, PrintWriter out) throws IOException {
    dashboard.passOnTo(servicePort);
    out.println("TLS      https://" + options.hosts.get(0) + ":" + dashboard.port());
    if (broker != null) {
      broker.passOnTo(brokerPort);
      out.println("TLS      " + brokerUrl(broker));
    }
    if (authority != null) {
      out.println(
          "Trust    "
              + authority.certificateFile()
              + ", with the SHA-256 fingerprint "
              + authority.fingerprint());
    }
  }

  /** Takes up a certificate that was renewed. One that cannot be used leaves the last in place. */
  void renew() {
    try {
      ServerIdentity next = current();
      if (!next.chain().equals(identity.chain())) {
        dashboard.use(next);
        if (broker != null) {
          broker.use(next);
        }
        identity = next;
        LOG.info("now serving a certificate that lasts until " + next.expiry());
      }
      failure = "";
    } catch (IOException | BadInputException e) {
      if (!failure.equals(e.getMessage())) {
        LOG.warning(
            "keeping the certificate that lasts until "
                + identity.expiry()
                + ": "
                + e.getMessage());
      }
      failure = String.valueOf(e.getMessage());
    }
  }

  private ServerIdentity current() throws IOException {
    if (authority != null) {
      return authority.server(options.hosts, clock.instant());
    }
    Path certificate = Objects.requireNonNull(options.certificate);
    ServerIdentity given = ServerIdentity.read(certificate, Objects.requireNonNull(options.key));
    options.hosts.forEach(
        host -> Checks.require(given.names(host), certificate + " is no certificate for " + host));
    return given;
  }

  private String brokerUrl(TlsProxy listener) {
    return "ssl://" + options.hosts.get(0) + ":" + listener.port();
  }

  @Override
  public void close() {
    dashboard.close();
    if (broker != null) {
      broker.close();
    }
  }
}
