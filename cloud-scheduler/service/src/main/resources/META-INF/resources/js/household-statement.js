/** One household's statement. It is laid out for printing, and speaks to the household. */
import { get } from "./api.js";
import { el, figure, heading, wideCard } from "./dom.js";
import { amount, dateText } from "./format.js";
import {
  householdColumns,
  kwh,
  monthText,
  partialBanner,
  printButton,
  state,
} from "./statement-parts.js";
import { table } from "./tables.js";

/** @param {Api<"HouseholdMonth">} month @param {string} currency */
function explanation({ month, shared, basis, own_kwh: ownKwh, all_kwh: allKwh, payout }, currency) {
  const money = (/** @type {number} */ value) => amount(Math.abs(value), currency, 2);
  const part = `You ${basis} ${kwh(ownKwh)} of all households' ${kwh(allKwh)} kWh`;
  return el(
    "li",
    {},
    el("b", {}, `${monthText(month)}. `),
    payout.made_up > 0 && `Steering cost you ${money(payout.made_up)}, which is made up to you. `,
    shared > 0 &&
      `Households share ${money(shared)}. ${part}, so your share is ${money(payout.share)}.`,
    shared < 0 &&
      `The pool's penalties exceed its payments, and households bear ${money(shared)} of that. ${part}, so ${money(payout.deduction)} is deducted.`,
    shared === 0 && "Nothing is shared for this month.",
  );
}

/** @param {Api<"HouseholdTariff">[]} tariffs */
const tariffSentences = (tariffs) =>
  tariffs.map(({ from, text }) =>
    el(
      "li",
      {},
      tariffs.length > 1 && `From ${dateText(from)}: `,
      text
        ? `Your tariff is ${text}.`
        : "Your tariff is not known to us. So a saving or an extra cost can only be given at day-ahead prices, which you may not pay.",
    ),
  );

/** @param {View} view @param {string} dates @param {string} asset */
export async function householdStatement({ pool, poolPath }, dates, asset) {
  /** @type {Api<"HouseholdStatement">} */
  const statement = await get(
    `${poolPath}/statement/households/${encodeURIComponent(asset)}?${dates}`,
  );
  const {
    from,
    to,
    currency,
    closed,
    household: { name, balance, payment },
    days,
    months,
  } = statement;
  const atOwnTariff = statement.tariffs.every(({ text }) => text);
  const saving = balance.saving ?? 0;
  return [
    heading(`Statement for ${name || asset}`, state(closed), el("span.spacer"), printButton()),
    el(
      "p.soft.wide",
      {},
      `Issued by ${statement.issuer || "the operator"} for the pool ${pool.id}, ${dateText(from)} to ${dateText(to)}`,
    ),
    partialBanner(statement.partial_months),
    el(
      "div.figures.wide",
      {},
      payment < 0
        ? figure("Deduction", amount(-payment, currency, 2), "your part of the pool's penalties")
        : figure("Payment", amount(payment, currency, 2), "what you are paid"),
      balance.saving != null &&
        figure(
          saving < 0 ? "Extra cost" : "Saving",
          amount(Math.abs(saving), currency, 2),
          atOwnTariff
            ? "on your energy bill, estimated at your tariff"
            : "estimated, if you pay day-ahead prices",
        ),
      figure("Shifted", amount(balance.shifted_kwh, "kWh"), "of heating, moved to other hours"),
      balance.feedback_minutes > 0 &&
        figure(
          "By feedback",
          amount(balance.feedback_kwh, "kWh"),
          "held back while the grid was at its limit",
        ),
      figure(
        "Outside comfort",
        amount(balance.minutes_outside_comfort, "min", 0),
        "for any reason, steered or not",
      ),
    ),
    wideCard(
      "How this came about",
      "The effect on your bill compares your meter with what your heat pump was expected to draw unsteered.",
      el(
        "ul",
        { id: "explanation" },
        tariffSentences(statement.tariffs),
        months.map((month) => explanation(month, currency)),
      ),
    ),
    wideCard(
      "Day by day",
      "Energy in kWh. Delivered is what counted towards the pool's promises. A loss is negative.",
      table(
        [
          ["Day", (each) => (each.day ? dateText(each.day) : "Total")],
          ...householdColumns(currency),
        ],
        days,
        [{ day: "", balance }],
      ),
    ),
  ];
}
