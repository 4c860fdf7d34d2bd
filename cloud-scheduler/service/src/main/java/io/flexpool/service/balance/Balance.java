package io.flexpool.service.balance;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A promise and what came of it, against the offered baselines: promised = delivered + short +
 * unmeasured.
 *
 * @param promisedKwh the part of the commitment that requests asked for
 * @param firmKwh the part of that which holds with the pool's confidence
 * @param deliveredKwh up to each slot's promise, so more in one slot makes up for no other
 * @param unmeasuredKwh still to come, or not reported
 * @param sideEffectsKwh the rest of the commitment: pre-heating, rebound, and shifts for a price
 */
public record Balance(
    double promisedKwh,
    double firmKwh,
    double deliveredKwh,
    double shortKwh,
    double unmeasuredKwh,
    double sideEffectsKwh) {
  public static Balance sum(List<Balance> parts) {
    ToDoubleFunction<ToDoubleFunction<Balance>> sum =
        kwh -> Amounts.kwh(parts.stream().mapToDouble(kwh).mapToLong(Amounts::wh).sum());
    return new Balance(
        sum.applyAsDouble(Balance::promisedKwh),
        sum.applyAsDouble(Balance::firmKwh),
        sum.applyAsDouble(Balance::deliveredKwh),
        sum.applyAsDouble(Balance::shortKwh),
        sum.applyAsDouble(Balance::unmeasuredKwh),
        sum.applyAsDouble(Balance::sideEffectsKwh));
  }
}
