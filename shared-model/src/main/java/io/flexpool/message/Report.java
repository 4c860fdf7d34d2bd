package io.flexpool.message;

import io.flexpool.input.Checks;
import java.util.List;

/** What happened in finished slots. A gateway that was offline sends several at once. */
public record Report(String asset, List<SlotReport> slots) {
  public static final int MAX_SLOTS = 96;

  public Report {
    slots = List.copyOf(slots);
    Checks.id("asset", asset);
    Checks.length("slots", slots.size(), 1, MAX_SLOTS);
  }
}
