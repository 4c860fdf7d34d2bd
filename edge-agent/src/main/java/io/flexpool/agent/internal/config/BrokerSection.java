package io.flexpool.agent.internal.config;

import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Tls;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Reads {@code [broker]} and {@code [local_mqtt]}. */
public final class BrokerSection {
  private static final List<String> KEYS =
      List.of(
          "url",
          "username",
          "password",
          "ca_file",
          "ca_pem",
          "certificate_file",
          "key_file",
          "allow_unencrypted");

  private BrokerSection() {}

  public static Broker read(Section section, boolean crossesTheInternet) {
    section.allowing(
        crossesTheInternet
            ? KEYS
            : Stream.concat(KEYS.stream(), Stream.of("profile", "device", "circuit")).toList());
    URI url =
        section.as(
            "url",
            text ->
                Broker.anonymous(
                        URI.create(
                            text.replaceFirst("^mqtts:", "ssl:").replaceFirst("^mqtt:", "tcp:")))
                    .url());
    boolean loopback = url.getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]");
    if (crossesTheInternet
        && url.getScheme().equals("tcp")
        && !loopback
        && !section.flag("allow_unencrypted", false)) {
      throw section.refusal(
          "url", "is not encrypted; use ssl://, or set allow_unencrypted = true inside a VPN");
    }
    String username = section.textOrNull("username");
    String password = section.textOrNull("password");
    Path authorities = section.pathOrNull("ca_file");
    Path certificate = section.pathOrNull("certificate_file");
    Path key = section.pathOrNull("key_file");
    String authorityPem = section.textOrNull("ca_pem");
    return section.checked(
        certificate != null
            ? "certificate_file"
            : authorityPem != null && authorities == null ? "ca_pem" : "ca_file",
        () ->
            new Broker(
                url, username, password, Tls.context(authorities, authorityPem, certificate, key)));
  }
}
