/** A period's statement for the pool. It is laid out for printing. */
import { go } from "./address.js";
import { call, get, isOperator } from "./api.js";
import { balanceFigures, deliveredKwh } from "./balance.js";
import { banner, button, el, exportLink, heading, wideCard } from "./dom.js";
import { amount, clock, dateText, monthEnd, monthStart, several, words } from "./format.js";
import { form, numberField, textField } from "./forms.js";
import { householdStatement } from "./household-statement.js";
import { refresh } from "./page.js";
import {
  householdColumns,
  kwh,
  money,
  monthText,
  partialBanner,
  printButton,
  state,
} from "./statement-parts.js";
import { table } from "./tables.js";

/** @param {Api<"Statement">} statement @param {string} exported */
function requestsCard({ requests, overlap, period, zone }, exported) {
  const sum = (/** @type {string} */ id, /** @type {Api<"Balance">} */ balance, sign = 1) => ({
    id,
    day: "",
    kind: "",
    promised_kwh: sign * balance.promised_kwh,
    delivered_kwh: sign * balance.delivered_kwh,
    short_kwh: sign * balance.short_kwh,
    unmeasured_kwh: sign * balance.unmeasured_kwh,
  });
  const shared = Object.values(overlap).some(Boolean)
    ? [sum("Less what two requests shared", overlap, -1)]
    : [];
  return wideCard(
    "Requests",
    [`Energy in kWh against the homes' baselines. Times are in ${zone}. `, exportLink(exported)],
    table(
      /** @type {Column<Api<"RequestBalance">>[]} */ ([
        ["Request", (each) => each.id],
        ["Day", (each) => each.day && dateText(each.day)],
        [
          "Time",
          (each) => each.start && each.end && `${clock(each.start, zone)}–${clock(each.end, zone)}`,
        ],
        ["Kind", (each) => words(each.kind)],
        ["Promised", (each) => kwh(each.promised_kwh), true],
        ["Delivered", (each) => kwh(deliveredKwh(each)), true],
        ["Short", (each) => kwh(each.short_kwh), true],
        ["Not measured", (each) => kwh(each.unmeasured_kwh), true],
        ["Over its limit", (each) => each.over_limit_kwh != null && kwh(each.over_limit_kwh), true],
      ]),
      requests,
      [...shared, sum("The pool", period.balance)],
    ),
  );
}

/** @param {View} view @param {Api<"Statement">} statement */
const ordersCard = ({ link }, { orders, period: { currency } }) =>
  orders.length > 0 &&
  wideCard(
    "Orders of grid operators",
    "Each has a line among the requests.",
    table(
      [
        [
          "Order",
          (each) =>
            el(
              "a",
              { href: `${link("grid")}/${each.contract}/${each.conversation}` },
              each.reference,
            ),
        ],
        ["Request", (each) => each.request],
        ["Day", (each) => dateText(each.day)],
        ["State", (each) => (each.state === "ordered" ? "not settled" : words(each.state))],
        [`Price, ${currency}`, (each) => money(each.price), true],
        [`Settled, ${currency}`, (each) => money(each.settled), true],
        [
          "Paid in",
          (each) =>
            each.paid_in &&
            el("a", { href: link("statement", `${each.paid_in}-01`) }, monthText(each.paid_in)),
        ],
      ],
      orders,
    ),
  );

/** What may still change a period's money; empty if nothing. @param {Api<"Statement">} statement */
function openOrders({ orders }) {
  const count = (/** @type {string} */ wanted) =>
    orders.filter((each) => each.state === wanted).length;
  const parts = [
    count("ordered") && `${several(count("ordered"), "order")} without a settlement`,
    count("disputed") && several(count("disputed"), "disputed order"),
  ].filter(Boolean);
  return parts.length > 0
    ? `This period has ${parts.join(" and ")}. What is settled after a month is closed goes into the next open month.`
    : "";
}

/** @param {View} view @param {Api<"Statement">} statement @param {string | false} month if the period is one, and may be changed @param {string} exported */
function paymentsCard(
  { poolPath },
  { payments, period: { currency }, received, paid_out: paidOut, payout, kept },
  month,
  exported,
) {
  const path = (/** @type {string} */ id) =>
    `${poolPath}/months/${month}/payments?id=${encodeURIComponent(id)}`;
  return wideCard(
    "Payments",
    [
      "What the pool was paid for a month. Households share their part by what each delivered in it. ",
      exportLink(exported),
    ],
    payments.length > 0 &&
      table(
        [
          ["Payment", (each) => each.id],
          ["For", (each) => each.month],
          ["Note", (each) => each.note],
          [`Amount, ${currency}`, (each) => money(each.amount), true],
          ["To households", (each) => amount(each.household_percent, "%"), true],
          [
            "",
            (each) =>
              month &&
              button("Delete", () => call("DELETE", path(each.id)).then(() => refresh()), {
                ask: `Delete the payment ${each.id}?`,
              }),
          ],
        ],
        payments,
      ),
    el(
      "p",
      { id: "payments" },
      `Of ${amount(received, currency, 2)}, households ${paidOut < 0 ? "bear" : "get"} ${money(Math.abs(paidOut))}`,
      ` and the aggregator ${kept < 0 ? "pays" : "keeps"} ${money(Math.abs(kept))}.`,
      payout.made_up > 0 &&
        ` Of the households' part, ${money(payout.made_up)} makes up their losses.`,
      paidOut === 0 &&
        payments.some((each) => each.household_percent > 0 && each.amount > 0) &&
        " Households get a share only of what is left after penalties, and only in a month in which they have delivered or shifted energy.",
    ),
    month &&
      el("p", {}, `A new payment counts for ${month}. For another month, choose its dates first.`),
    month &&
      form(
        [
          textField("Name, such as an invoice number", "id", { required: true }),
          numberField(`Amount, ${currency}`, "amount", null, { required: true, step: 0.01 }),
          numberField("To households, %", "household_percent", null, {
            required: true,
            min: 0,
            max: 100,
          }),
          textField("Note", "note", { maxLength: 200 }),
        ],
        "Enter payment",
        (payment) =>
          call("POST", `${poolPath}/months/${month}/payments`, payment).then(() => refresh()),
      ),
  );
}

/** The parts of the payments, unless all are shares. @param {Api<"Statement">} statement @returns {Column<Api<"HouseholdLine">>[]} */
function payoutColumns({ payout }) {
  const parts = /** @type {const} */ ([
    ["Loss made up", "made_up"],
    ["Share", "share"],
    ["Deduction", "deduction"],
  ]).filter(([, part]) => payout[part] !== 0);
  return payout.made_up === 0 && payout.deduction === 0
    ? []
    : parts.map(([label, part]) => [label, (each) => money(each.payout[part]), true]);
}

/** @param {View} view */
export async function statementPage(view) {
  const {
    pool,
    date,
    more: [wantedTo, asset],
    poolPath,
    link,
  } = view;
  const [from, to] = wantedTo ? [date, wantedTo] : [monthStart(date), monthEnd(date)];
  const dates = String(new URLSearchParams({ from, to }));
  if (asset) return householdStatement(view, dates, asset);

  /** @type {Api<"Statement">} */
  const statement = await get(`${poolPath}/statement?${dates}`);
  const { period, closed, late_days: late, days_without_prices: unpriced } = statement;
  const month =
    isOperator() && from === monthStart(from) && to === monthEnd(from) && from.slice(0, 7);
  const closing = (/** @type {string} */ method) => () =>
    call(method, `${poolPath}/months/${month}/closed`).then(() => refresh());
  /** @param {Api<"HouseholdLine">} line */
  const household = ({ asset: id, name }) =>
    /^\w/.test(id)
      ? el("a", { href: `${link("statement", from)}/${to}/${id}`, title: id }, name || id)
      : id || "The pool";

  return [
    heading(
      `Statement of ${pool.id}, ${dateText(from)} to ${dateText(to)}`,
      state(closed),
      el("span.spacer"),
      month &&
        closed &&
        button("Reopen the month", closing("DELETE"), {
          ask: "Reopen the month? Reports and settlements that came late will change its statement.",
        }),
      month &&
        !closed &&
        to < pool.today &&
        button("Close the month", closing("PUT"), {
          style: "primary",
          ask: openOrders(statement) && `${openOrders(statement)} Close it all the same?`,
        }),
      printButton(),
    ),
    form(
      [
        textField("From", "from", { type: "date", value: from, required: true }),
        textField("To", "to", { type: "date", value: to, required: true }),
      ],
      "Show",
      async (values) => go(`${link("statement", values.from)}/${values.to}`),
      { allowed: true },
    ),
    partialBanner(statement.partial_months),
    openOrders(statement) && banner(openOrders(statement)),
    late.length > 0 &&
      banner(
        `Reports for ${several(late.length, "day")} came after the month was closed. They are left out.`,
      ),
    unpriced.length > 0 &&
      banner(
        `The saving leaves out ${several(unpriced.length, "day")} without prices in ${period.currency}.`,
      ),
    el("div.figures.wide", {}, balanceFigures(period.balance)),
    requestsCard(statement, `${poolPath}/statement/requests.csv?${dates}`),
    ordersCard(view, statement),
    paymentsCard(view, statement, !closed && month, `${poolPath}/statement/payments.csv?${dates}`),
    wideCard(
      "Households",
      [
        "Energy in kWh. Each name leads to that household's own statement. ",
        exportLink(`${poolPath}/statement/households.csv?${dates}`),
      ],
      table(
        [
          ["Household", household],
          ...householdColumns(period.currency),
          ...payoutColumns(statement),
          [`Payment, ${period.currency}`, (each) => money(each.payment), true],
        ],
        statement.households,
        [
          {
            asset: "",
            name: "",
            balance: period.households,
            payment: statement.paid_out,
            payout: statement.payout,
          },
        ],
      ),
    ),
  ];
}
