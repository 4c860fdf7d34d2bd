package io.flexpool.mqtt;

import io.flexpool.input.Checks;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Where a broker is, and how to log in. */
public record Broker(URI url, @Nullable String username, @Nullable String password) {
  public Broker {
    Checks.require(
        ("tcp".equals(url.getScheme()) || "ssl".equals(url.getScheme()))
            && url.getHost() != null
            && url.getUserInfo() == null
            && url.getPath().isEmpty(),
        "the broker's URL must have the form tcp://host:1883 or ssl://host:8883");
  }

  public static Broker anonymous(URI url) {
    return new Broker(url, null, null);
  }

  @Override
  public String toString() {
    return url.toString();
  }
}
