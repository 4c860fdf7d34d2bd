/** A home's state, and why it needs a look. */
import { el, pill } from "./dom.js";
import { localTime, several } from "./format.js";

/** These need nothing done, or not yet. */
const MILD = ["note", "opted_out", "being_released"];

/** @param {View} view @param {{ asset: string, name: string }} building */
export const nameLink = (view, { asset, name }) =>
  el("a", { href: view.buildingLink(asset), title: asset }, name || asset);

/** @param {Api<"Attention">} attention */
const toneOf = ({ cause }) => (MILD.includes(cause) ? "warn" : "bad");

/** @param {Api<"GatewayRow">} gateway */
export function statePill({ attention, revoked, days_left: daysLeft, phase }) {
  if (attention) return pill(toneOf(attention), attention.title);
  if (revoked) return pill("soft", "revoked");
  return daysLeft > 0
    ? pill("warn", `${phase}, ${several(daysLeft, "day")} left`)
    : pill("good", phase);
}

/** @param {View} view @param {Api<"Attention">} attention */
function period({ pool }, { cause, since, until }) {
  const begin = ["offline", "silent"].includes(cause)
    ? "Last contact"
    : cause === "never_connected"
      ? "Enrolled"
      : "Since";
  return [
    since && `${begin} ${localTime(since, pool.zone)}.`,
    until && `Until ${localTime(until, pool.zone)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {View} view @param {Api<"Attention">} attention */
const explanation = (view, attention) => [
  `${attention.why} ${period(view, attention)} `,
  el("b", {}, attention.advice),
];

/** @param {View} view @param {Api<"GatewayRow">} gateway */
export const attentionBanner = (view, { attention }) =>
  attention &&
  el(`p.banner.wide.${toneOf(attention)}`, { id: "attention" }, explanation(view, attention));

/** @param {View} view @returns {Column<Api<"GatewayRow">>[]} */
export const attentionColumns = (view) => [
  ["Building", (gateway) => nameLink(view, gateway)],
  ["State", statePill],
  [
    "Why, and what to do",
    ({ attention }) => attention && el("span.note", {}, explanation(view, attention)),
  ],
];
