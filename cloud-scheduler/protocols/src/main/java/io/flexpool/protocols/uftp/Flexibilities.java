package io.flexpool.protocols.uftp;

import io.flexpool.series.SlotValues;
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
    List<Isp> open =
        isps.stream().filter(isp -> isp.requested() && isp.start() > firstSlot).toList();
    SlotValues kw =
        Isp.bySlot(
            open,
            baselineKw.size(),
            isp ->
                market.absolute() || isp.maxW() < 0
                    ? isp.maxW()
                    : isp.minW() != 0 ? isp.minW() : isp.maxW());
    return SlotValues.generate(
        kw.size(),
        t ->
            Double.isNaN(kw.get(t))
                ? 0
                : market.absolute() ? Math.min(kw.get(t) - baselineKw.get(t), 0) : kw.get(t));
  }

  /**
   * One power in whole watts for each requested ISP from a slot on, which holds in all its slots;
   * NaN where there is nothing to offer.
   */
  public static SlotValues offeredKw(
      List<Isp> isps, Market market, SlotValues baselineKw, SlotValues firmKw, int firstSlot) {
    return Isp.bySlot(
        isps.stream().filter(isp -> isp.requested() && isp.start() > firstSlot).toList(),
        firmKw.size(),
        isp -> {
          IntStream slots = IntStream.range(0, firmKw.size()).filter(isp::holds);
          if (market.absolute()) {
            return Math.max(
                (double) isp.maxW(),
                Math.ceil(
                    1000
                            * slots
                                .mapToDouble(t -> baselineKw.get(t) + firmKw.get(t))
                                .max()
                                .orElseThrow()
                        - 1e-6));
          }
          double leastW =
              Math.floor(
                  1000 * slots.mapToDouble(t -> Math.abs(firmKw.get(t))).min().orElseThrow()
                      + 1e-6);
          return leastW == 0
              ? Double.NaN
              : Math.copySign(leastW, firmKw.get((int) isp.start() - 1));
        });
  }

  /** The offsets from the baseline that the powers of an offer or an order come to. */
  public static SlotValues offsetsKw(SlotValues powerKw, Market market, SlotValues baselineKw) {
    return SlotValues.generate(
        powerKw.size(),
        t ->
            Double.isNaN(powerKw.get(t))
                ? 0
                : market.absolute()
                    ? Math.min(powerKw.get(t) - baselineKw.get(t), 0)
                    : powerKw.get(t));
  }
}
