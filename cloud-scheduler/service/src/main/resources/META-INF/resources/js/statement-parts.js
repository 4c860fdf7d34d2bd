/** What the pool's statement and a household's have in common. */
import { banner, el, pill } from "./dom.js";
import { amount, count, dateText } from "./format.js";

/** With all the digits that are stored, so that columns add up. @param {number | null | undefined} value */
export const kwh = (value) => amount(value, "", 3);

/** @param {number | null | undefined} value */
export const money = (value) => amount(value, "", 2);

/** @param {boolean} closed */
export const state = (closed) => (closed ? pill("good", "closed") : pill("warn", "provisional"));

export const printButton = () => el("button", { onClick: () => print() }, "Print");

/** A household that has sent no report has no minutes outside comfort either. @param {Api<"HouseholdBalance">} balance @param {number} value */
const measured = (balance, value) =>
  kwh(value === 0 && balance.minutes_outside_comfort == null ? null : value);

/** @param {string} currency @returns {Column<{ balance: Api<"HouseholdBalance"> }>[]} */
export const householdColumns = (currency) => [
  ["Activations", (each) => count(each.balance.activations), true],
  ["Shifted", (each) => measured(each.balance, each.balance.shifted_kwh), true],
  ["By feedback", (each) => measured(each.balance, each.balance.feedback_kwh), true],
  ["Delivered", (each) => measured(each.balance, each.balance.delivered_kwh), true],
  ["Outside comfort, min", (each) => count(each.balance.minutes_outside_comfort), true],
  [`Saving or loss, ${currency}`, (each) => money(each.balance.saving), true],
];

/** @param {string} month such as 2026-01 */
export const monthText = (month) => dateText(`${month}-01`, { month: "long", year: "numeric" });

/** @param {string[]} months */
export const partialBanner = (months) =>
  months.length > 0 &&
  banner(
    `This period covers only a part of ${months.map(monthText).join(" and of ")}. Payments are for whole months, so it holds none for ${months.length > 1 ? "those" : "that one"}.`,
  );
