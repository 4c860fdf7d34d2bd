/** A gateway's check, and its recent events. */
import { call, get, isInstaller, isOperator } from "./api.js";
import { banner, button, el, pill, wideCard } from "./dom.js";
import { localTime } from "./format.js";
import { refresh, refreshIn } from "./page.js";
import { table } from "./tables.js";

const AWAITING_MS = 2000;

/** @type {Column<Api<"FindingView">>[]} */
const FINDINGS = [
  ["What", ({ subject }) => subject],
  ["Result", ({ ok }) => (ok ? pill("good", "ok") : pill("bad", "failed"))],
  ["Detail", ({ detail }) => el("span.note", {}, detail)],
];

/** @param {View} view @param {Api<"GatewayRow">} gateway */
export async function checkCard({ pool, poolPath }, { asset, online }) {
  const path = `${poolPath}/gateways/${asset}/check`;
  /** @type {Api<"CheckView">} */
  const { possible, asked_at: askedAt, made_at: madeAt, findings, events } = await get(path);
  if (askedAt && online) refreshIn(AWAITING_MS);
  /** @type {Column<Api<"EventView">>[]} */
  const happenings = [
    ["When", ({ at }) => localTime(at, pool.zone)],
    ["Recent event", ({ text }) => el("span.note", {}, text)],
  ];
  return wideCard(
    "Check",
    possible
      ? "The gateway reads its signals, and sends its recent events. It writes nothing, and sends no indoor temperature."
      : "It cannot be checked from here. It has not connected yet, was revoked, or its agent is too old.",
    el(
      "div",
      { id: "check" },
      el(
        "div.row",
        {},
        possible &&
          (isOperator() || isInstaller()) &&
          button("Run the check", () => call("POST", path).then(() => refresh())),
        madeAt && el("span.soft", {}, `The last one was made on ${localTime(madeAt, pool.zone)}.`),
      ),
      askedAt &&
        banner(
          online
            ? "Waiting for the gateway's answer…"
            : "The gateway is offline. It runs the check when it is back.",
        ),
      findings.length > 0 && table(FINDINGS, findings),
      events.length > 0 && table(happenings, events),
    ),
  );
}
