package io.flexpool.protocols.uftp;

import io.flexpool.series.SlotValues;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a FlexRequest into offsets, and what a pool can give into what is offered. */
public final class Flexibilities {
  private Flexibilities() {}

  /**
   * The least offsets that meet the requested ISPs from a slot on, and 0 elsewhere. Where any
   * change would help, it is the most.
   */
  public static SlotValues wantedKw(
      List<Isp> isps, Market market, SlotValues baselineKw, int firstSlot) {
    PowerMeaning meaning = PowerMeaning.ofRequest(isps, market, baselineKw);
    return meaning.offsetsKw(
        Isp.bySlot(
            open(isps, market, baselineKw, firstSlot),
            baselineKw.size(),
            isp ->
                switch (meaning) {
                  case OFFSET -> isp.maxW() < 0 || isp.minW() == 0 ? isp.maxW() : isp.minW();
                  case UPPER_LIMIT -> isp.maxW();
                  case LOWER_LIMIT, FEED_IN_LIMIT -> isp.minW();
                }),
        baselineKw);
  }

  /**
   * One power in whole watts for each requested ISP from a slot on, which holds in all its slots;
   * NaN where there is nothing to offer.
   */
  public static SlotValues offeredKw(
      List<Isp> isps, Market market, SlotValues baselineKw, SlotValues firmKw, int firstSlot) {
    PowerMeaning meaning = PowerMeaning.ofRequest(isps, market, baselineKw);
    return Isp.bySlot(
        open(isps, market, baselineKw, firstSlot),
        firmKw.size(),
        isp -> {
          int[] slots = IntStream.range(0, firmKw.size()).filter(isp::holds).toArray();
          DoubleSummaryStatistics firmW =
              IntStream.of(slots)
                  .mapToDouble(t -> 1000 * Math.abs(firmKw.get(t)))
                  .summaryStatistics();
          DoubleSummaryStatistics poolW =
              IntStream.of(slots)
                  .mapToDouble(t -> 1000 * (baselineKw.get(t) + firmKw.get(t)))
                  .summaryStatistics();
          double leastW = Math.floor(firmW.getMin() + 1e-6);
          return switch (meaning) {
            case OFFSET -> leastW == 0 ? Double.NaN : Math.copySign(leastW, firmKw.get(slots[0]));
            // A power of 0 would be read as a limit on feed-in.
            case UPPER_LIMIT ->
                Math.max((double) Math.max(isp.maxW(), 1), Math.ceil(poolW.getMax() - 1e-6));
            case LOWER_LIMIT ->
                leastW == 0
                    ? Double.NaN
                    : Math.min((double) isp.minW(), Math.floor(poolW.getMin() + 1e-6));
            case FEED_IN_LIMIT -> Double.NaN;
          };
        });
  }

  /** The offsets from the baseline that the powers of an order without an offer come to. */
  public static SlotValues offsetsKw(SlotValues powerKw, Market market, SlotValues baselineKw) {
    return market.absolute()
        ? PowerMeaning.UPPER_LIMIT.offsetsKw(
            powerKw.map(kw -> kw > 0 ? kw : Double.NaN), baselineKw)
        : PowerMeaning.OFFSET.offsetsKw(powerKw, baselineKw);
  }

  /**
   * The requested ISPs that mean what the request as a whole does, without their slots before the
   * first.
   */
  private static List<Isp> open(
      List<Isp> isps, Market market, SlotValues baselineKw, int firstSlot) {
    PowerMeaning meaning = PowerMeaning.ofRequest(isps, market, baselineKw);
    return isps.stream()
        .filter(isp -> isp.requested() && PowerMeaning.of(isp, market, baselineKw) == meaning)
        .filter(isp -> isp.start() + isp.duration() - 1 > firstSlot)
        .map(
            isp -> {
              long start = Math.max(isp.start(), firstSlot + 1L);
              return new Isp(
                  start, isp.start() + isp.duration() - start, isp.minW(), isp.maxW(), true);
            })
        .toList();
  }
}
