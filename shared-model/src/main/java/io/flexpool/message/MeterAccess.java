package io.flexpool.message;

import io.flexpool.input.Checks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a meter's login may do: send readings, and nothing else.
 *
 * @param station the one whose load it sends; null for all loads of its pool
 */
public record MeterAccess(String pool, String id, @Nullable String station) {
  public MeterAccess {
    Checks.id("pool", pool);
    Checks.id("meter", id);
    if (station != null) {
      Checks.id("station", station);
    }
  }

  /** A gateway's name has only one dot. */
  public String username() {
    return pool + ".meter." + id;
  }

  /** As filters. */
  public List<String> writable() {
    return station == null
        ? List.of(new LoadTopic(pool, null).name(), new LoadTopic(pool, "+").name())
        : List.of(new LoadTopic(pool, station).name());
  }

  public boolean maySend(LoadTopic load) {
    return load.pool().equals(pool) && (station == null || station.equals(load.station()));
  }
}
