package io.flexpool.service.storage;

import org.jspecify.annotations.Nullable;

/**
 * A load that is measured: that of a station or, for an empty {@code station}, of the pool's whole
 * grid.
 */
public record LoadId(String pool, String station) {
  public static LoadId of(String pool, @Nullable String station) {
    return new LoadId(pool, station == null ? "" : station);
  }

  public boolean isWhole() {
    return station.isEmpty();
  }

  public @Nullable String stationOrNull() {
    return isWhole() ? null : station;
  }

  @Override
  public String toString() {
    return isWhole() ? pool : pool + "/" + station;
  }
}
