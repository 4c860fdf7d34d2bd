package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;

/**
 * What a plan is scored by: a bill, plus a price on what its offsets lack of a need. Each runs past
 * the day's end, as courses do.
 *
 * @param bill for a kW in each slot
 * @param heatPrice credited for each kWh of heat
 * @param direction by slot, the way in which offsets meet the need
 * @param needKw minus infinity for a slot that is not to count
 * @param worstSlot whether only the slot that lacks most counts, as opposed to the sum
 */
public record Aim(
    SlotValues bill,
    double heatPrice,
    SlotValues direction,
    SlotValues needKw,
    boolean worstSlot,
    double lackPrice) {
  /** On the lack alone. */
  public static Aim ofLack(SlotValues direction, SlotValues needKw, boolean worstSlot) {
    return new Aim(needKw.map(kw -> 0), 0, direction, needKw, worstSlot, 1);
  }

  /** By slot, what these offsets lack. */
  public SlotValues lackKw(SlotValues offsetsKw) {
    return SlotValues.generate(needKw.size(), t -> lackKw(t, offsetsKw.get(t)));
  }

  public double lackKw(int slot, double offsetKw) {
    return needKw.get(slot) - direction.get(slot) * offsetKw;
  }
}
