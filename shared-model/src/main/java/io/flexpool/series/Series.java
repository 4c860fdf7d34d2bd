package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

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
    return requireComplete(
        name,
        gap -> {
          int first = Slots.index(start, gap.start);
          String slots =
              gap.size() == 1 ? "slot " + first : "slots " + first + "-" + (first + gap.size() - 1);
          return slots + " (" + gap.start + " to " + gap.end() + ")";
        });
  }

  /**
   * A day's values, or a refusal that says which times of it {@code name} lacks, by the day's own
   * clock.
   */
  public SlotValues requireDay(LocalDay day, String name) {
    Function<Instant, String> clock =
        time -> time.equals(day.end()) ? "24:00" : LocalTime.ofInstant(time, day.zone()).toString();
    return window(day)
        .requireComplete(
            "on " + day.date() + ", " + name,
            gap ->
                gap.size() == day.slots()
                    ? "any time of the day" + whenItHasValues(day.zone())
                    : clock.apply(gap.start) + " to " + clock.apply(gap.end()));
  }

  private String whenItHasValues(ZoneId zone) {
    IntSummaryStatistics slots =
        IntStream.range(0, size())
            .filter(slot -> !Double.isNaN(values.get(slot)))
            .summaryStatistics();
    IntFunction<LocalDate> date = slot -> LocalDate.ofInstant(Slots.plus(start, slot), zone);
    return slots.getCount() == 0
        ? ""
        : "; its values run from "
            + date.apply(slots.getMin())
            + " to "
            + date.apply(slots.getMax());
  }

  private SlotValues requireComplete(String name, Function<Series, String> wording) {
    List<String> gaps = gaps().stream().map(wording).toList();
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
