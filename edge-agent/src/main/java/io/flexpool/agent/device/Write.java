package io.flexpool.agent.device;

import io.flexpool.input.Text;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value that was written to an output, and how the device has treated it.
 *
 * @param at when it was last written
 * @param awaitedSince since when the device has not shown it; null while it does
 * @param losses how often the device has dropped it again
 */
record Write(double value, Instant at, @Nullable Instant awaitedSince, int losses) {
  private static final double SAME = 1e-4;
  private static final double ROUNDING = 0.5;

  /** A device may take this long to show a value. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  /** A write that was ignored is repeated so seldom, which spares persistent memory. */
  private static final Duration VOLATILE_RETRY = Duration.ofMinutes(2);

  private static final Duration PERSISTENT_RETRY = Duration.ofHours(1);
  private static final int MAX_LOSSES = 3;

  static Write of(double value, Instant now) {
    return new Write(value, now, now, 0);
  }

  static boolean same(double one, double other) {
    return Math.abs(one - other) <= SAME;
  }

  /** A device may round a value to its own steps. */
  boolean isShownBy(double held, double normal) {
    return Math.abs(held - value) < Math.abs(held - normal) && Math.abs(held - value) <= ROUNDING;
  }

  Write obeyed() {
    return new Write(value, at, null, losses);
  }

  /** A device that has not shown the old value gets no more time for the new one. */
  Write replacedBy(double next, Instant now) {
    return new Write(next, now, awaitedSince == null ? now : awaitedSince, losses);
  }

  Write repeatedAt(Instant now) {
    return new Write(value, now, awaitedSince, losses);
  }

  Write lost(Output output, Instant now) throws IOException {
    if (losses >= MAX_LOSSES) {
      throw new IOException(
          "the device keeps resetting " + output.name() + "; does it obey another source?");
    }
    return new Write(value, now, now, losses + 1);
  }

  boolean isDueAgain(Output output, Instant now) {
    return Duration.between(at, now)
            .abs()
            .compareTo(output.persistent() ? PERSISTENT_RETRY : VOLATILE_RETRY)
        >= 0;
  }

  /** Throws unless it is too early to tell. */
  void requirePatience(Output output, double held, Instant now) throws IOException {
    if (awaitedSince == null
        || Duration.between(awaitedSince, now).abs().compareTo(PATIENCE) >= 0) {
      throw new IOException(
          Double.isNaN(held)
              ? "the device does not say whether it took " + output.name()
              : "the device ignores "
                  + output.name()
                  + ": it shows "
                  + Text.number(held)
                  + ", not "
                  + Text.number(value));
    }
  }
}
