package io.flexpool.simulator.study;

import io.flexpool.flexibility.Request;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;

/** A way of serving a pool's requests. */
interface Operator {
  /** Plans a day at its gate. Returns the part of the request that is committed. */
  SlotValues plan(LocalDay day, Request request, Instant now);

  /** Acts at the start of a slot of a planned day. */
  default void beforeSlot(LocalDay day, Instant now) {}

  /** Hears how much of a day's commitment was delivered; NaN if there was none. */
  default void afterDay(double deliveredShare) {}
}
