package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Values for consecutive slots from {@code start} on. Every other slot is missing. */
public record Series(Instant start, SlotValues values) {
  private static final int MAX_GAPS_NAMED = 5;

  public Series {
    Slots.requireStart("start", start);
  }

  public int size() {
    return values.size();
  }

  public Instant end() {
    return Slots.plus(start, size());
  }

  /** The value of the slot that holds {@code time}, or NaN. */
  public double at(Instant time) {
    return values.getOrMissing(Slots.index(start, time));
  }

  public Series window(Instant from, int slots) {
    return new Series(from, values.window(Slots.index(start, from), slots));
  }

  public Series window(LocalDay day) {
    return window(day.start(), day.slots());
  }

  /** The runs of missing slots. */
  public List<Series> gaps() {
    List<Series> gaps = new ArrayList<>();
    int first = 0;
    for (int slot = 0; slot <= size(); slot++) {
      if (slot == size() || !Double.isNaN(values.get(slot))) {
        if (slot > first) {
          gaps.add(window(Slots.plus(start, first), slot - first));
        }
        first = slot + 1;
      }
    }
    return gaps;
  }

  /** The values, or a refusal that says which slots {@code name} lacks. */
  public SlotValues requireComplete(String name) {
    List<String> gaps = new ArrayList<>();
    for (Series gap : gaps()) {
      int first = Slots.index(start, gap.start);
      String slots =
          gap.size() == 1 ? "slot " + first : "slots " + first + "-" + (first + gap.size() - 1);
      gaps.add(slots + " (" + gap.start + " to " + gap.end() + ")");
    }
    if (gaps.isEmpty()) {
      return values;
    }
    int named = Math.min(gaps.size(), MAX_GAPS_NAMED);
    String more = gaps.size() > named ? " and " + (gaps.size() - named) + " more gaps" : "";
    throw new BadInputException(
        Fault.MISSING_DATA,
        name + " has no value for " + String.join(", ", gaps.subList(0, named)) + more);
  }
}
