package io.flexpool.planner.diary;

import io.flexpool.series.SlotValues;
import java.util.Set;

/**
 * What earlier plans of a day have promised. It comes before all that is asked later.
 *
 * @param requests the ids of the firm requests that were accepted
 * @param kw the offsets that are owed besides; 0 where none is
 */
public record Promised(Set<String> requests, SlotValues kw) {
  public Promised {
    requests = Set.copyOf(requests);
  }

  public static Promised nothing(int slots) {
    return new Promised(Set.of(), SlotValues.constant(slots, 0));
  }

  /** The offsets, or what is owed where they give less. */
  public SlotValues orMore(SlotValues offsetsKw) {
    return larger(kw, offsetsKw);
  }

  /** The same for any that are owed. Where the two pull apart, what is owed has its way. */
  public static SlotValues larger(SlotValues kw, SlotValues offsetsKw) {
    return SlotValues.generate(
        kw.size(),
        t -> kw.get(t) * (offsetsKw.get(t) - kw.get(t)) < 0 ? kw.get(t) : offsetsKw.get(t));
  }
}
