package io.flexpool.protocols.uftp;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A run of slots, counted from 1 in the local day. Positive power is consumption.
 *
 * @param minW in an order, the power; the same as {@code maxW}
 */
public record Isp(long start, long duration, long minW, long maxW, boolean requested) {
  public Isp {
    Checks.require(start > 0 && duration > 0, "an ISP's Start and Duration must be positive");
    Checks.require(
        Math.max(Math.abs(minW), Math.abs(maxW)) <= 1000 * Checks.MAX_POWER_KW,
        "an ISP's power is beyond any grid's");
  }

  public static Isp of(Element isp, String power) {
    return of(isp, isp.whole(power), isp.whole(power), true);
  }

  static Isp of(Element isp, long minW, long maxW, boolean requested) {
    return new Isp(
        isp.whole("Start"), isp.has("Duration") ? isp.whole("Duration") : 1, minW, maxW, requested);
  }

  /** In kW by slot, and NaN in those that no ISP holds. */
  public static SlotValues bySlot(List<Isp> isps, int slots, ToDoubleFunction<Isp> watts) {
    return SlotValues.generate(
        slots,
        t ->
            isps.stream()
                    .filter(isp -> isp.holds(t))
                    .mapToDouble(watts)
                    .findFirst()
                    .orElse(Double.NaN)
                / 1000);
  }

  public boolean holds(int slot) {
    return slot + 1 >= start && slot + 1 < start + duration;
  }

  double kwh() {
    return Math.abs(maxW) / 1000.0 * Slots.HOURS * duration;
  }
}
