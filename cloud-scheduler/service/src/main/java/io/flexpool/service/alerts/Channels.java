package io.flexpool.service.alerts;

import io.flexpool.input.Checks;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.Notifications;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The channels over which people are alerted. */
@Singleton
public class Channels {
  private static final int MAX = 20;

  private final NoticeSender sender;
  private final Clock clock;
  private volatile Map<String, ChannelSettings> lastKnown = Map.of();

  Channels(NoticeSender sender, Clock clock) {
    this.sender = sender;
    this.clock = clock;
  }

  /** By name, with their secrets. */
  @Transactional
  public Map<String, ChannelSettings> all() {
    Map<String, ChannelSettings> all = new LinkedHashMap<>();
    Notifications.channels()
        .forEach((name, json) -> all.put(name, JsonBinding.readOwn(ChannelSettings.class, json)));
    lastKnown = all;
    return all;
  }

  /** It needs no database. */
  Map<String, ChannelSettings> lastKnown() {
    return lastKnown;
  }

  public void put(String name, ChannelSettings settings) {
    Map<String, ChannelSettings> all = all();
    ChannelSettings old = all.get(Checks.id("name", name));
    if (old == null && all.size() >= MAX) {
      throw new ConflictException("there are " + MAX + " channels; delete one first");
    }
    Notifications.putChannel(
        name, JsonBinding.tree(old == null ? settings : settings.after(old)).toString());
  }

  /** Sends a notice that says that it is a test. Returns what went wrong, if anything. */
  public Optional<String> test(ChannelSettings channel, String actor) {
    try {
      return Optional.of(
              String.join(", ", sender.send(channel, Notice.test(actor, clock.instant()))))
          .filter(refused -> !refused.isEmpty())
          .map(refused -> "the mail server refused " + refused + ", and took the others");
    } catch (IOException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
