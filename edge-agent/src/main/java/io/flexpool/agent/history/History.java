package io.flexpool.agent.history;

import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Sixty days' worth of slots. They are dropped by count, so that a wrong clock erases nothing. */
public final class History {
  public static final int MAX_DAYS = 60;
  public static final int MAX_SLOTS = MAX_DAYS * 24 * Slots.PER_HOUR;

  private final NavigableMap<Instant, SlotRecord> slots = new TreeMap<>();

  public void add(SlotRecord slot) {
    slots.put(slot.start(), slot);
    if (slots.size() > MAX_SLOTS) {
      slots.pollFirstEntry();
    }
  }

  /** The slots of the {@code days} days before a time. */
  public History before(Instant end, int days) {
    History part = new History();
    part.slots.putAll(slots.subMap(end.minus(Duration.ofDays(days)), end));
    return part;
  }

  public Collection<SlotRecord> slots() {
    return Collections.unmodifiableCollection(slots.values());
  }

  /** The end of the latest slot. */
  public Optional<Instant> end() {
    return slots.isEmpty() ? Optional.empty() : Optional.of(Slots.plus(slots.lastKey(), 1));
  }

  /** The number of slots recorded. */
  public int size() {
    return slots.size();
  }

  /** Every slot from the first to the last, with missing values in the gaps. */
  public List<SlotRecord> withoutGaps() {
    return filled(slots.values());
  }

  /** The same, of the {@code days} days before a time. */
  public List<SlotRecord> withoutGaps(Instant end, int days) {
    return filled(slots.subMap(end.minus(Duration.ofDays(days)), end).values());
  }

  private static List<SlotRecord> filled(Collection<SlotRecord> recorded) {
    List<SlotRecord> all = new ArrayList<>();
    for (SlotRecord slot : recorded) {
      Instant first = all.isEmpty() ? slot.start() : all.get(0).start();
      while (all.size() < Slots.index(first, slot.start())) {
        all.add(SlotRecord.missing(Slots.plus(first, all.size())));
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
