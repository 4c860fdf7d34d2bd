/** Shows a promise and what came of it, the same way on every page. */
import { figure } from "./dom.js";
import { amount } from "./format.js";

/** The share of what was measured; null before anything is. @param {Api<"Balance">} balance */
export function deliveredPercent({ delivered_kwh: delivered, short_kwh: short }) {
  return delivered + short > 0 ? (100 * delivered) / (delivered + short) : null;
}

/** Null where all that was promised lacks a report, since missing is not zero. @param {Omit<Api<"Balance">, "firm_kwh" | "side_effects_kwh">} balance */
export const deliveredKwh = ({
  delivered_kwh: delivered,
  short_kwh: short,
  unmeasured_kwh: unmeasured,
}) => (delivered === 0 && short === 0 && unmeasured > 0 ? null : delivered);

/** @param {Api<"Balance">} balance */
export function balanceFigures(balance) {
  const percent = deliveredPercent(balance);
  return [
    figure(
      "Promised",
      amount(balance.promised_kwh, "kWh"),
      `${amount(balance.firm_kwh, "kWh")} of it firm`,
    ),
    figure(
      "Delivered",
      amount(deliveredKwh(balance), "kWh"),
      percent === null
        ? balance.unmeasured_kwh
          ? "nothing is measured yet"
          : balance.promised_kwh > 0
            ? "nothing is due yet"
            : "nothing was promised"
        : `${amount(percent, "", 0)}% of what was due`,
      percent !== null && (percent < 85 ? "bad" : "good"),
    ),
    figure(
      "Short",
      amount(balance.short_kwh, "kWh"),
      balance.unmeasured_kwh
        ? `${amount(balance.unmeasured_kwh, "kWh")} more not measured yet`
        : "of the promise",
    ),
    figure("Side effects", amount(balance.side_effects_kwh, "kWh"), "pre-heating and rebound"),
  ];
}
