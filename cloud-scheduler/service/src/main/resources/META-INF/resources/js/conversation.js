/** One conversation with a grid operator, beside what was delivered. */
import { call, get, isOperator } from "./api.js";
import { chart } from "./charts.js";
import { banner, button, card, el, figure, heading, pill } from "./dom.js";
import { amount, clock, dateText, localTime, words } from "./format.js";

/** @type {Partial<Record<Api<"ConversationState">, string>>} */
const TONES = { needs_approval: "warn", active: "good", offered: "good", ordered: "good", settled: "good", disputed: "bad", refused: "bad", rejected: "bad" };

/** @param {Api<"ConversationView">} conversation */
export const statePill = ({ state }) => pill(TONES[state] ?? "soft", words(state));

/** @param {View} view @param {Api<"ConversationView">} conversation */
export function timeOf({ pool: { zone } }, { start, end, day }) {
  if (!start) return day ? dateText(day) : "";
  const sameDay = end && Date.parse(end) - Date.parse(start) < 86_400_000;
  return `${localTime(start, zone)} ${end ? `to ${(sameDay ? clock : localTime)(end, zone)}` : "and on"}`;
}

/** @param {View} view @param {Api<"ConversationDelivery">} delivery */
async function deliveryCard({ pool, poolPath, link }, { day, balance, promised_kw: promisedKw, delivered_kw: deliveredKw }) {
  const parts = ["promised", "delivered", "short", "unmeasured"].map((part) =>
    `${part} ${amount(balance[/** @type {keyof Api<"Balance">} */ (`${part}_kwh`)], "kWh")}`);
  return card(`Delivery on ${dateText(day)}`, [`${parts.join(", ").replace("p", "P")}. `, el("a", { href: link("day", day) }, "The whole day")],
    chart({ ...(await get(`${poolPath}/days/${day}`)), zone: pool.zone }, [
      { label: "Promised", values: promisedKw, colour: "down", filled: true },
      { label: "Delivered", values: deliveredKw, colour: "blue" },
    ]));
}

/** @param {View} view @param {Api<"MessageView">} message */
const messageItem = ({ pool }, { at, outgoing, type, waiting, attempts, failure, payload }) => el("details.message", {},
  el("summary", {}, `${localTime(at, pool.zone)} ${outgoing ? "sent" : "got"} `, el("b", {}, type), " ",
    outgoing && waiting && pill("warn", attempts ? `tried ${attempts} times` : "queued"), failure && el("span.bad", {}, ` ${failure}`)),
  el("pre", {}, payload));

/** @param {View} view */
export async function conversationPage(view) {
  const { pool, more: [contract, number] } = view;
  const path = `${view.poolPath}/contracts/${encodeURIComponent(contract)}/conversations/${encodeURIComponent(number)}`;
  /** @type {Api<"ConversationDetail">} */
  const { conversation, messages, days } = await get(path);
  const { title, state, note, kwh, price, settled, expires_at: expires } = conversation;
  const decide = (/** @type {boolean} */ approved) => () => call("PUT", `${path}/approval`, { approved }).then(() => view.refresh());
  return [
    heading(title, statePill(conversation), el("span.soft", {}, timeOf(view, conversation)), el("span.spacer"),
      isOperator() && state === "needs_approval" && button("Approve", decide(true), { style: "primary" }),
      isOperator() && ["needs_approval", "active"].includes(state) && button("Decline", decide(false), { style: "danger", ask: "Decline it? The pool will not follow it." })),
    note && banner(note),
    price != null && el("div.figures.wide", {},
      figure(state === "offered" ? "Offered" : "Energy", amount(kwh, "kWh"), state === "offered" && expires ? `held until ${localTime(expires, pool.zone)}` : "against the baseline"),
      figure("Price", amount(price, pool.currency, 2), "for all of it"),
      figure("Settled", amount(settled, pool.currency, 2), "after any penalty")),
    card("Messages", ["With ", el("a", { href: view.link("grid") }, contract), ". Each opens to show its text."], messages.map((message) => messageItem(view, message))),
    await Promise.all(days.map((day) => deliveryCard(view, day))),
  ];
}
