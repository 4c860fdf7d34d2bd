package io.flexpool.simulator.demo;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalTime;

/**
 * Asks the demo's pool for less over a protocol, and later looks at what it got. Each step returns
 * what to say of it.
 */
interface GridOperator extends AutoCloseable {
  /** What it speaks. */
  enum Protocol {
    OPENADR,
    UFTP
  }

  /** The two evening hours in which it wants a share of the pool's power gone. */
  record Congestion(LocalDay day, int from, int to, double kw) {
    static final LocalTime UNTIL = LocalTime.of(19, 0);
    private static final double SHARE = 0.3;

    static Congestion of(LocalDay day, SlotValues expectedKw) {
      int slots = 2 * Slots.PER_HOUR;
      int from = Slots.index(day.start(), day.at(UNTIL)) - slots;
      return new Congestion(
          day,
          from,
          from + slots,
          Math.ceil(10 * SHARE * expectedKw.window(from, slots).stream().average().orElseThrow())
              / 10);
    }
  }

  JsonBuilder contract();

  /** Returns once the service has a request for it. */
  String ask(Congestion congestion, Instant now) throws IOException, InterruptedException;

  /** {@code effectKw} is the pool's true effect, against its twins. */
  String settle(LocalDay day, SlotValues twinsKw, SlotValues effectKw)
      throws IOException, InterruptedException;

  @Override
  void close();
}
