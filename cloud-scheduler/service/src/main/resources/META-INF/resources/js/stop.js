/** The emergency stop: its button, and who has confirmed it. */
import { call, get } from "./api.js";
import { button, el } from "./dom.js";
import { count, localTime, several } from "./format.js";
import { refresh } from "./page.js";

const NAMED = 50;

/** @param {Api<"PoolView">} pool */
export function stopButton({ id, stopped }) {
  // The button must not wait for a page that is slow to load.
  const toggle = () =>
    call(stopped ? "DELETE" : "POST", `pools/${id}/stop`).then(() => void refresh());
  return stopped
    ? button("Resume", toggle, { id: "stop", style: "primary" })
    : button("Emergency stop", toggle, {
        id: "stop",
        style: "danger",
        ask: `Release every building of ${id} now? Its promises will not be kept.`,
      });
}

/** @param {Api<"PoolView">} pool @returns {Promise<StopState>} */
export const stopOf = (pool) => get(`pools/${pool.id}/stop?limit=${NAMED}`).catch(() => "unknown");

/** @param {Api<"PoolView">} pool @param {Api<"StopView">} stop */
function confirmations(pool, { stored, confirmed, unconfirmed: { total, items } }) {
  if (!stored)
    return "The stop is not stored yet, so it is not known which gateways have confirmed it.";
  if (total === 0)
    return confirmed === 0
      ? "No gateway has reported to it."
      : `Its buildings are released: ${several(confirmed, "gateway")} confirmed. Only those that are revoked or have never connected are left out.`;
  return [
    `Confirmed by ${count(confirmed)} of ${several(confirmed + total, "gateway")}. These may still steer: `,
    items.map(({ asset, name, online, since }, i) => [
      i > 0 && ", ",
      el(
        "a",
        { href: `#/${pool.id}/${pool.today}/building/${asset}` },
        name ? `${name} (${asset})` : asset,
      ),
      !online && since && ` (offline since ${localTime(since, pool.zone)})`,
    ]),
    total > items.length && ` and ${count(total - items.length)} more`,
    ". One that is offline finishes its running activation, and starts none after 30 minutes.",
  ];
}

/** @param {Api<"PoolView">} pool @param {StopState} stop */
export const stoppedBanner = (pool, stop) =>
  el(
    "p.banner.wide.bad",
    { id: "stopped" },
    "This pool is stopped, and no home is planned. What it had promised is still shown, and counts as short. ",
    stop === "unknown"
      ? "It is not known just now which gateways have confirmed that."
      : stop &&
          (stop.stopped
            ? confirmations(pool, stop)
            : "Somebody has resumed it since this page was opened."),
  );
