package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;

/** A way of serving a pool's requests. */
interface Operator {
  /**
   * The part of a request that a plan serves.
   *
   * @param committedKw what is promised of that
   */
  record Answer(SlotValues plannedKw, SlotValues committedKw) {
    static Answer none(LocalDay day) {
      SlotValues zero = SlotValues.constant(day.slots(), 0);
      return new Answer(zero, zero);
    }
  }

  /** Plans a day at its gate. */
  Answer plan(LocalDay day, Agenda agenda, Instant now);

  /** Acts at the start of a slot of a planned day. */
  default void beforeSlot(LocalDay day, Instant now) {}

  /** Acts before each step of a planned day. */
  default void beforeStep(LocalDay day, Instant now) {}

  /** Learns from a planned day that is over. */
  default void afterDay(LocalDay day) {}
}
