package io.flexpool.agent.history;

import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The slots of the last 60 days. */
public final class History {
  public static final int MAX_SLOTS = 60 * 24 * Slots.PER_HOUR;

  private final NavigableMap<Instant, SlotRecord> slots = new TreeMap<>();

  public void add(SlotRecord slot) {
    slots.put(slot.start(), slot);
    slots.headMap(Slots.plus(slots.lastKey(), -MAX_SLOTS), true).clear();
  }

  /** The number of slots recorded. */
  public int size() {
    return slots.size();
  }

  /** Every slot from the first to the last, with missing values in the gaps. */
  public List<SlotRecord> withoutGaps() {
    List<SlotRecord> all = new ArrayList<>();
    for (SlotRecord slot : slots.values()) {
      while (all.size() < Slots.index(slots.firstKey(), slot.start())) {
        all.add(SlotRecord.missing(Slots.plus(slots.firstKey(), all.size())));
      }
      all.add(slot);
    }
    return all;
  }

  /** The weather of the slots of {@link #withoutGaps}. */
  public Weather weather() {
    List<SlotRecord> all = withoutGaps();
    return new Weather(
        all.isEmpty() ? Instant.EPOCH : all.get(0).start(),
        SlotValues.generate(all.size(), t -> all.get(t).outdoorC()),
        SlotValues.generate(all.size(), t -> all.get(t).ghiWPerM2()));
  }
}
