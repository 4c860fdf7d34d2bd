/** One conversation with a grid operator, beside what was delivered. */
import { call, get, isOperator } from "./api.js";
import { deliveredKwh } from "./balance.js";
import { chart } from "./charts.js";
import { banner, button, card, el, heading, pill, wideCard } from "./dom.js";
import { amount, clock, dateText, localTime, words } from "./format.js";
import { refresh, refreshIn } from "./page.js";
import { monthText } from "./statement-parts.js";
import { table } from "./tables.js";

/** @type {Partial<Record<Api<"ConversationState">, string>>} */
const TONES = {
  needs_approval: "warn",
  active: "good",
  offered: "good",
  ordered: "good",
  settled: "good",
  disputed: "bad",
  refused: "bad",
  rejected: "bad",
};

/** @param {Api<"ConversationView">} conversation */
export const statePill = ({ state, stuck }) =>
  stuck ? pill("bad", `${words(state)}, but stuck`) : pill(TONES[state] ?? "soft", words(state));

/** @param {View} view @param {Api<"ConversationView">} conversation */
export function timeOf({ pool: { zone } }, { start, end, day }) {
  if (!start) return day ? dateText(day) : "";
  const sameDay = end && Date.parse(end) - Date.parse(start) < 86_400_000;
  return `${localTime(start, zone)} ${end ? `to ${(sameDay ? clock : localTime)(end, zone)}` : "and on"}`;
}

/** @param {View} view @param {Api<"ConversationDelivery">} delivery */
async function deliveryCard({ pool, poolPath, link }, delivery) {
  const { day, balance } = delivery;
  /** @type {[string, number | null][]} */
  const lacking = [
    ["Another event was followed for", delivery.overridden_kwh],
    ["The pool did not promise", delivery.unpromised_kwh],
    ["Of its promise, it fell short by", balance.short_kwh],
    ["No measurement has come for", balance.unmeasured_kwh],
  ];
  const text = [
    `Asked ${amount(delivery.asked_kwh, "kWh")}. Promised ${amount(balance.promised_kwh, "kWh")}.`,
    deliveredKwh(balance) !== null && `Delivered ${amount(balance.delivered_kwh, "kWh")}.`,
    ...lacking.map(([label, kwh]) => kwh && `${label} ${amount(kwh, "kWh")}.`),
  ]
    .filter(Boolean)
    .join(" ");
  return card(
    `Delivery on ${dateText(day)}`,
    [`${text} `, el("a", { href: link("day", day) }, "The whole day")],
    chart({ ...(await get(`${poolPath}/days/${day}`)), zone: pool.zone }, [
      { label: "Promised", values: delivery.promised_kw, colour: "down", filled: true },
      { label: "Asked", values: delivery.asked_kw, colour: "down", dashed: true },
      { label: "Delivered", values: delivery.delivered_kw, colour: "blue" },
    ]),
  );
}

/** @param {Api<"ConversationView">} conversation @param {string} date */
const conversationLink = ({ pool, contract, id, title }, date) =>
  el("a", { href: `#/${pool}/${date}/grid/${contract}/${id}` }, title);

/** From what was asked to what was earned, each step with its reference. @param {View} view @param {Api<"ConversationDetail">} detail */
function stepsCard({ pool: { currency, zone }, date, link }, { conversation: own, days, related }) {
  const sale = (
    /** @type {number | null | undefined} */ kwh,
    /** @type {number | null | undefined} */ price,
  ) => `${amount(kwh, "kWh")} for ${amount(price, currency, 2)}`;
  const sum = (/** @type {(day: Api<"ConversationDelivery">) => number} */ kwh) =>
    days.reduce((all, day) => all + kwh(day), 0);
  const statement = (/** @type {string} */ day, /** @type {string} */ text) =>
    el("a", { href: link("statement", day) }, text);
  const measured = days.some(({ balance }) => deliveredKwh(balance) !== null);
  const held =
    own.state === "offered" && own.expires_at
      ? `, held until ${localTime(own.expires_at, zone)}`
      : "";
  /** @type {(false | [string, Child, Child])[]} */
  const steps = [
    Boolean(own.asked) && ["Asked", own.asked, own.reference],
    Boolean(own.offer_reference) && [
      "Offered",
      sale(own.offered_kwh ?? own.kwh, own.offered_price ?? own.price) + held,
      own.offer_reference,
    ],
    Boolean(own.order_reference) && ["Ordered", sale(own.kwh, own.price), own.order_reference],
    days.length > 0 && [
      "Delivered",
      measured
        ? `${amount(
            sum((day) => day.balance.delivered_kwh),
            "kWh",
          )} of ${amount(
            sum((day) => day.asked_kwh),
            "kWh",
          )}${days.length > 1 ? ", on the days below" : ""}`
        : "Nothing is measured yet",
      statement(
        days[0].day,
        own.order_reference ? `The statement's line ${own.contract}-${own.id}` : "The statement",
      ),
    ],
    Boolean(own.order_reference) && [
      "Earned",
      own.settled == null
        ? "Nothing is settled yet"
        : [
            amount(own.settled, currency, 2),
            own.paid_in && [
              ", in ",
              statement(`${own.paid_in}-01`, `the statement of ${monthText(own.paid_in)}`),
            ],
          ],
      related.map((each) => conversationLink(each, date)),
    ],
    ...(own.kind === "settlement" ? related : []).map(
      (order) =>
        /** @type {[string, Child, Child]} */ ([
          words(order.state),
          order.state === "settled" ? amount(order.settled, currency, 2) : order.note,
          conversationLink(order, date),
        ]),
    ),
  ];
  const shown = steps.filter((step) => step !== false);
  return (
    shown.length > 0 &&
    wideCard(
      "What it comes to",
      "Energy is counted against the homes' baselines.",
      table(
        [
          ["Step", (step) => step[0]],
          ["What", (step) => el("span.note", {}, step[1])],
          ["Reference", (step) => step[2]],
        ],
        shown,
      ),
    )
  );
}

/** @param {View} view @param {Api<"MessageView">} message */
const messageItem = ({ pool }, { at, outgoing, type, waiting, attempts, failure, payload }) =>
  el(
    "details.message",
    {},
    el(
      "summary",
      {},
      `${localTime(at, pool.zone)} ${outgoing ? "sent" : "got"} `,
      el("b", {}, type),
      " ",
      outgoing && waiting && pill("warn", attempts ? `tried ${attempts} times` : "queued"),
      failure && el("span.bad", {}, ` ${failure}`),
    ),
    el("pre", {}, payload),
  );

/** @param {View} view */
export async function conversationPage(view) {
  const {
    more: [contract, number],
  } = view;
  const path = `${view.poolPath}/contracts/${encodeURIComponent(contract)}/conversations/${encodeURIComponent(number)}`;
  /** @type {Api<"ConversationDetail">} */
  const detail = await get(path);
  const { conversation, messages, days } = detail;
  const { title, state, note, stuck, version } = conversation;
  const decide = (/** @type {boolean} */ approved) => () =>
    call("PUT", `${path}/approval`, { approved, version }).then(
      () => refresh(),
      async (failure) => {
        await refresh();
        throw failure;
      },
    );
  const resolve = (/** @type {string} */ method, /** @type {string} */ notice) => () =>
    call(method, `${path}/stuck`).then(() => refresh(notice));
  // What is to be approved must not change under the pointer.
  if (isOperator() && state === "needs_approval") refreshIn(Infinity);
  const failed =
    isOperator() && stuck && messages.some(({ outgoing, failure }) => outgoing && failure);
  return [
    heading(
      title,
      statePill(conversation),
      el("span.soft", {}, timeOf(view, conversation)),
      el("span.spacer"),
      failed &&
        button("Send again", resolve("POST", "It is being sent again."), { style: "primary" }),
      failed &&
        button("Give up", resolve("DELETE", "It will not be sent."), {
          ask: "Give it up? Tell the operator by other means.",
        }),
      isOperator() &&
        state === "needs_approval" &&
        button("Approve", decide(true), { style: "primary" }),
      isOperator() &&
        ["needs_approval", "active"].includes(state) &&
        button("Decline", decide(false), {
          style: "danger",
          ask: "Decline it? The pool will not follow it.",
        }),
    ),
    stuck && banner(stuck, "bad"),
    note && banner(note),
    stepsCard(view, detail),
    card(
      "Messages",
      ["With ", el("a", { href: view.link("grid") }, contract), ". Each opens to show its text."],
      messages.map((message) => messageItem(view, message)),
    ),
    await Promise.all(days.map((day) => deliveryCard(view, day))),
  ];
}
