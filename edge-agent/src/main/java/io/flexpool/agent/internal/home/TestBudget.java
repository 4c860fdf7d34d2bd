package io.flexpool.agent.internal.home;

import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.learning.Response;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps a home whose tests show nothing from being tested for ever. */
final class TestBudget {
  /** So many tests may be in vain within the last {@link #DAYS}. */
  private static final int TESTS = 16;

  private static final int DAYS = 45;

  private TestBudget() {}

  /** For how many days testing must pause; 0 if it may go on. */
  static int pauseDays(List<SlotRecord> slots, Response response, Instant now) {
    Instant from = now.minus(Duration.ofDays(DAYS));
    List<Instant> begun =
        IntStream.range(1, slots.size())
            .filter(t -> isOurs(slots.get(t)) && !isOurs(slots.get(t - 1)))
            .mapToObj(t -> slots.get(t).start())
            .filter(from::isBefore)
            .toList();
    int over = begun.size() - response.downSpells() - response.upSpells() - TESTS;
    return over < 0 ? 0 : (int) Duration.between(from, begun.get(over)).toDays() + 1;
  }

  private static boolean isOurs(SlotRecord slot) {
    return slot.steered() && slot.operation() != SlotRecord.Operation.GRID_LIMITED;
  }
}
