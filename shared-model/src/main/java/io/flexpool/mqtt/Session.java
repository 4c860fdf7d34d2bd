package io.flexpool.mqtt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who connects, and to hear what.
 *
 * @param durable whether the broker keeps messages for this client while it is away
 * @param will what the broker publishes, retained, when the client vanishes
 */
public record Session(String clientId, boolean durable, List<String> filters, @Nullable Will will) {
  public Session {
    filters = List.copyOf(filters);
  }

  /** A last message. */
  public record Will(String topic, String payload) {}
}
