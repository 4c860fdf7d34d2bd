package io.flexpool.mqtt;

import io.flexpool.input.Checks;
import java.net.URI;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where a broker is, and how to log in.
 *
 * @param tls for an {@code ssl://} URL; without it, the system's authorities are trusted
 */
public record Broker(
    URI url, @Nullable String username, @Nullable String password, @Nullable SSLContext tls) {
  public Broker {
    Checks.require(
        ("tcp".equals(url.getScheme()) || "ssl".equals(url.getScheme()))
            && url.getHost() != null
            && url.getUserInfo() == null
            && url.getPath().isEmpty(),
        "the broker's URL must have the form tcp://host:1883 or ssl://host:8883");
    Checks.require(
        tls == null || url.getScheme().equals("ssl"),
        "certificates need a URL that starts with ssl://");
  }

  public static Broker anonymous(URI url) {
    return new Broker(url, null, null, null);
  }

  @Override
  public String toString() {
    return url.toString();
  }
}
