package io.flexpool.mqtt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who connects, and to hear what.
 *
 * @param durable whether the broker keeps messages for this client while it is away
 * @param will what the broker publishes, retained, when the client vanishes
 * @param optionalFilters subscribed to after the others, and done without if they are refused
 */
public record Session(
    String clientId,
    boolean durable,
    List<String> filters,
    @Nullable Will will,
    List<String> optionalFilters) {
  public Session {
    filters = List.copyOf(filters);
    optionalFilters = List.copyOf(optionalFilters);
  }

  public Session(String clientId, boolean durable, List<String> filters, @Nullable Will will) {
    this(clientId, durable, filters, will, List.of());
  }

  /** A last message. */
  public record Will(String topic, String payload) {}
}
