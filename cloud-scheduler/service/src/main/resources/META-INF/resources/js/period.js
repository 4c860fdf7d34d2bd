/** A week, a month or a season: what was promised against what happened. */
import { get } from "./api.js";
import { balanceFigures, deliveredKwh, deliveredPercent } from "./balance.js";
import { daysChart } from "./charts.js";
import { el, figure, heading, tab, wideCard } from "./dom.js";
import { amount, count, dateText, monthEnd, monthStart, plusDays, several } from "./format.js";
import { table } from "./tables.js";

/** A season runs from July to June, so that it holds a whole winter. @param {string} page @param {string} date */
function periodOf(page, date) {
  if (page === "month")
    return {
      from: monthStart(date),
      to: monthEnd(date),
      title: dateText(date, { month: "long", year: "numeric" }),
    };
  if (page === "week") {
    const from = plusDays(date, -((new Date(date).getUTCDay() + 6) % 7));
    return { from, to: plusDays(from, 6), title: `The week from ${dateText(from)}` };
  }
  const from = monthStart(date, -((new Date(date).getUTCMonth() + 6) % 12));
  const to = plusDays(monthStart(from, 12), -1);
  return { from, to, title: `The season ${from.slice(0, 4)}/${to.slice(2, 4)}` };
}

/** @param {string} from @param {string} to @param {Api<"PeriodDay">[]} days */
function bandChart(from, to, days) {
  const dates = [];
  for (let date = from; date <= to; date = plusDays(date, 1)) dates.push(date);
  const balances = dates.map((date) => days.find(({ day }) => day === date)?.balance);
  return daysChart(dates, [
    { label: "Firm", values: balances.map((each) => each?.firm_kwh), colour: "down", dashed: true },
    {
      label: "Promised",
      values: balances.map((each) => each?.promised_kwh),
      colour: "down",
      fillTo: 0,
    },
    {
      label: "Delivered",
      values: balances.map((each) => each && deliveredKwh(each)),
      colour: "blue",
    },
  ]);
}

/** @param {View} view */
export async function periodPage({ page, date, link, poolPath }) {
  const { from, to, title } = periodOf(page, date);
  /** @type {Api<"PeriodView">} */
  const { balance, households, days, currency } = await get(
    `${poolPath}/period?from=${from}&to=${to}`,
  );
  // A day is left out while what is not measured could still decide it.
  const judged = days
    .map((day) => day.balance)
    .filter(
      (each) =>
        each.firm_kwh > 0 &&
        (each.delivered_kwh >= each.firm_kwh ||
          each.delivered_kwh + each.unmeasured_kwh < each.firm_kwh),
    );
  const kept = judged.filter((each) => each.delivered_kwh >= each.firm_kwh);
  const step = (
    /** @type {string} */ day,
    /** @type {string} */ label,
    /** @type {string} */ which,
  ) => el("a.button", { href: link(page, day), "aria-label": `The ${page} ${which}` }, label);

  return [
    heading(
      title,
      el(
        "div.picker",
        {},
        step(plusDays(from, -1), "‹", "before"),
        step(plusDays(to, 1), "›", "after"),
      ),
      el(
        "nav",
        { "aria-label": "Period" },
        ["Week", "Month", "Season"].map((name) =>
          tab(link(name.toLowerCase()), name, name.toLowerCase() === page),
        ),
      ),
      el("span.spacer"),
      el("a.button", { href: `${link("statement", from)}/${to}` }, "Its statement"),
    ),
    el(
      "div.figures.wide",
      {},
      balanceFigures(balance),
      figure(
        "Firm part kept",
        judged.length ? `${count(kept.length)} of ${count(judged.length)}` : "–",
        "days",
      ),
      figure("Saving", amount(households.market_saving, currency, 2), "at the day's prices"),
      households.saving !== households.market_saving &&
        figure(
          "Households' saving",
          amount(households.saving, currency, 2),
          "at their own tariffs",
        ),
      figure(
        "Outside comfort",
        amount(households.minutes_outside_comfort, "min", 0),
        `in ${several(households.activations, "activation")}`,
      ),
    ),
    days.length === 0
      ? wideCard("Nothing yet", "No day of this period has a request or a report.")
      : [
          wideCard(
            "Promise and delivery",
            "In kWh a day. The band runs from the firm part, which holds with the pool's confidence, to the whole promise.",
            page === "season"
              ? bandChart(days[0].day, days[days.length - 1].day, days)
              : bandChart(from, to, days),
          ),
          wideCard(
            "Day by day",
            "Energy in kWh.",
            table(
              [
                [
                  "Day",
                  (each) =>
                    el(
                      "a",
                      { href: link("day", each.day) },
                      dateText(each.day, { weekday: "short", day: "numeric", month: "short" }),
                    ),
                ],
                ["Promised", (each) => amount(each.balance.promised_kwh), true],
                ["Firm", (each) => amount(each.balance.firm_kwh), true],
                ["Delivered", (each) => amount(deliveredKwh(each.balance)), true],
                ["Of what was due", (each) => amount(deliveredPercent(each.balance), "%", 0), true],
                ["Short", (each) => amount(each.balance.short_kwh), true],
                ["Not measured", (each) => amount(each.balance.unmeasured_kwh), true],
                [
                  `Saving, ${currency}`,
                  (each) => amount(each.households.market_saving, "", 2),
                  true,
                ],
                [
                  "Outside comfort, min",
                  (each) => count(each.households.minutes_outside_comfort),
                  true,
                ],
              ],
              days,
            ),
          ),
        ],
  ];
}
