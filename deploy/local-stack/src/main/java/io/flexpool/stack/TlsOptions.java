package io.flexpool.stack;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code flexpool serve} that open it to the network. */
final class TlsOptions {
  @Option(
      names = "--tls-host",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "${env:FLEXPOOL_TLS_HOST}",
      description =
          "Serve the dashboard and the broker over TLS, under this host name or IPv4 address. Of"
              + " several, gateways get the first.")
  List<String> hosts = new ArrayList<>();

  @Option(
      names = "--tls-certificate",
      paramLabel = "FILE",
      defaultValue = "${env:FLEXPOOL_TLS_CERTIFICATE}",
      description = "A PEM certificate with its chain. Without one, a private authority is made.")
  @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      defaultValue = "${env:FLEXPOOL_TLS_KEY}",
      description = "Its PEM key.")
  @Nullable Path key;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      defaultValue = "${env:FLEXPOOL_TLS_CA}",
      description =
          "Its authority, for the enrolment files, if gateways do not trust that by themselves.")
  @Nullable Path authority;

  @Option(
      names = "--tls-address",
      paramLabel = "ADDRESS",
      defaultValue = "${env:FLEXPOOL_TLS_ADDRESS}",
      description = "The local address on which TLS listens (default: all).")
  @Nullable InetAddress address;

  @Option(
      names = "--https-port",
      paramLabel = "PORT",
      defaultValue = "${env:FLEXPOOL_HTTPS_PORT:-8443}",
      description = "For the dashboard over TLS (default: ${DEFAULT-VALUE}).")
  int httpsPort;

  @Option(
      names = "--mqtts-port",
      paramLabel = "PORT",
      defaultValue = "${env:FLEXPOOL_MQTTS_PORT:-8883}",
      description = "For the embedded broker over TLS (default: ${DEFAULT-VALUE}).")
  int mqttsPort;

  boolean isOn() {
    return hosts != null && !hosts.isEmpty();
  }

  void check() {
    Checks.within("--https-port", httpsPort, 0, 65_535);
    Checks.within("--mqtts-port", mqttsPort, 0, 65_535);
    Checks.require(
        (certificate == null) == (key == null),
        "--tls-certificate and --tls-key must both be given");
    Checks.require(authority == null || certificate != null, "--tls-ca is for a --tls-certificate");
    Checks.require(
        isOn() || certificate == null,
        "--tls-certificate needs --tls-host, the name under which gateways reach this server");
    if (isOn()) {
      hosts.forEach(
          host ->
              Checks.require(
                  host.matches("(?=.{1,253}$)[A-Za-z0-9][A-Za-z0-9-]*(\\.[A-Za-z0-9-]+)*"),
                  "--tls-host must be a host name or an IPv4 address, with no port, not "
                      + Text.quote(host)));
    }
  }
}
