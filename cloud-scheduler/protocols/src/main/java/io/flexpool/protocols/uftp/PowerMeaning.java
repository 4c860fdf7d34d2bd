package io.flexpool.protocols.uftp;

import io.flexpool.series.SlotValues;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What the powers of a request, an offer or an order stand for. */
public enum PowerMeaning {
  /** A change from the baseline. */
  OFFSET,
  /** The most that the pool may draw. */
  UPPER_LIMIT,
  /** The least that it is to draw. */
  LOWER_LIMIT,
  /** The most that may be fed in, which heat pumps never do. */
  FEED_IN_LIMIT;

  /** Of a request as a whole. Where its ISPs differ, an upper limit comes first. */
  public static PowerMeaning ofRequest(List<Isp> isps, Market market, SlotValues baselineKw) {
    return isps.stream()
        .filter(Isp::requested)
        .map(isp -> of(isp, market, baselineKw))
        .min(Comparator.naturalOrder())
        .orElse(OFFSET);
  }

  /** Of an order without an offer. */
  public static PowerMeaning ofOrder(List<Isp> isps, Market market) {
    if (!market.absolute()) {
      return OFFSET;
    }
    return isps.stream().anyMatch(isp -> isp.maxW() <= 0) ? FEED_IN_LIMIT : UPPER_LIMIT;
  }

  /**
   * With bounds on both sides, the lower one is meant, unless the pool would pass the upper one.
   */
  static PowerMeaning of(Isp isp, Market market, SlotValues baselineKw) {
    if (!market.absolute()) {
      return OFFSET;
    }
    if (isp.minW() < 0 && isp.maxW() <= 0) {
      return FEED_IN_LIMIT;
    }
    boolean tooHigh =
        IntStream.range(0, baselineKw.size())
            .anyMatch(t -> isp.holds(t) && 1000 * baselineKw.get(t) > isp.maxW());
    return isp.minW() > 0 && !tooHigh ? LOWER_LIMIT : UPPER_LIMIT;
  }

  /** The offsets from the baseline that such powers come to, and 0 where there is none. */
  public SlotValues offsetsKw(SlotValues powerKw, SlotValues baselineKw) {
    return SlotValues.generate(
        powerKw.size(),
        t -> Double.isNaN(powerKw.get(t)) ? 0 : offsetKw(powerKw.get(t), baselineKw.get(t)));
  }

  private double offsetKw(double powerKw, double baselineKw) {
    return switch (this) {
      case OFFSET -> powerKw;
      case UPPER_LIMIT -> Math.min(powerKw - baselineKw, 0);
      // A watt more than the baseline keeps other plans from lowering the pool.
      case LOWER_LIMIT -> Math.max(powerKw - baselineKw, 0.001);
      case FEED_IN_LIMIT -> 0;
    };
  }
}
