package io.flexpool.planner.diary;

import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.series.SlotValues;
import java.util.Optional;
import java.util.Set;

/**
 * A station on one day, with the pool's homes behind it.
 *
 * @param limitKw on its whole load; NaN if it has none
 * @param homesKw what its homes draw unsteered, whether they have offered or not
 * @param load empty while its load is not known, and then the homes are all of it
 */
public record StationLoad(
    String id, Set<String> assets, double limitKw, SlotValues homesKw, Optional<LoadOutlook> load) {

  public StationLoad {
    assets = Set.copyOf(assets);
  }

  /** One that a request names, though it does not exist. */
  static StationLoad unknown(String id, int slots) {
    return new StationLoad(
        id, Set.of(), Double.NaN, SlotValues.constant(slots, 0), Optional.empty());
  }

  public boolean hasLimit() {
    return !Double.isNaN(limitKw);
  }

  /** Its whole load, if nobody is steered. */
  public SlotValues unsteeredKw() {
    return load.map(known -> known.forecast().kw()).orElse(homesKw);
  }
}
