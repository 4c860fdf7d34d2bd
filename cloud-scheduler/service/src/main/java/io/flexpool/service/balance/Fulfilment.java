package io.flexpool.service.balance;

import io.flexpool.planner.Plan;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.series.SlotValues;

/**
 * How far a promise was kept in each slot. All powers have the promise's sign.
 *
 * @param deliveredKw at most the promise
 * @param unmeasuredKw the part of the rest that buildings without a report were to give
 */
public record Fulfilment(SlotValues promisedKw, SlotValues deliveredKw, SlotValues unmeasuredKw) {
  public static Fulfilment of(SlotValues promisedKw, Delivered given) {
    SlotValues deliveredKw = Plan.served(given.knownKw(), promisedKw);
    return new Fulfilment(
        promisedKw,
        deliveredKw,
        Plan.served(
            given.unreportedKw(),
            SlotValues.generate(promisedKw.size(), t -> promisedKw.get(t) - deliveredKw.get(t))));
  }

  /** What was delivered, but missing where reports are due and none has shown anything. */
  public SlotValues measuredKw() {
    return SlotValues.generate(
        deliveredKw.size(),
        t -> deliveredKw.get(t) == 0 && unmeasuredKw.get(t) != 0 ? Double.NaN : deliveredKw.get(t));
  }

  public Balance balance(double firmKwh, double sideEffectsKwh) {
    long promisedWh = Amounts.wh(promisedKw.absoluteKwh());
    long deliveredWh = Amounts.wh(deliveredKw.absoluteKwh());
    long unmeasuredWh = Math.min(Amounts.wh(unmeasuredKw.absoluteKwh()), promisedWh - deliveredWh);
    return new Balance(
        Amounts.kwh(promisedWh),
        Amounts.kwh(Amounts.wh(firmKwh)),
        Amounts.kwh(deliveredWh),
        Amounts.kwh(promisedWh - deliveredWh - unmeasuredWh),
        Amounts.kwh(unmeasuredWh),
        Amounts.kwh(Amounts.wh(sideEffectsKwh)));
  }
}
