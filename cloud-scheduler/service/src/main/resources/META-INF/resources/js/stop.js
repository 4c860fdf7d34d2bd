/** The emergency stop: its button, and who has confirmed it. */
import { call, get } from "./api.js";
import { banner, button, el } from "./dom.js";
import { count, localTime, several } from "./format.js";

const NAMED = 50;

/** @param {Api<"PoolView">} pool @param {View["refresh"]} refresh */
export function stopButton({ id, stopped }, refresh) {
  const toggle = () => call(stopped ? "DELETE" : "POST", `pools/${id}/stop`).then(() => refresh());
  return Object.assign(
    stopped
      ? button("Resume", toggle, { style: "primary" })
      : button("Emergency stop", toggle, {
          style: "danger",
          ask: `Release every building of ${id} now? Its promises will not be kept.`,
        }),
    { id: "stop" },
  );
}

/** @param {Api<"PoolView">} pool @param {Api<"StopView">} stop */
function confirmations(pool, { stored, confirmed, unconfirmed: { total, items } }) {
  if (!stored)
    return "The stop is not stored yet, so it is not known which gateways have confirmed it.";
  if (total === 0)
    return confirmed === 0
      ? "No gateway has reported to it."
      : `Its buildings are released: ${several(confirmed, "gateway")} confirmed, and none is missing.`;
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

/** A banner that keeps itself current for as long as it is on the page. @param {Api<"PoolView">} pool */
export function stoppedBanner(pool) {
  const detail = el("span");
  const box = Object.assign(
    banner(["This pool is stopped, and nothing is planned. ", detail], "bad"),
    { id: "stopped" },
  );
  async function update() {
    const next = el(
      "span",
      {},
      await get(`pools/${pool.id}/stop?limit=${NAMED}`).then(
        (stop) =>
          stop.stopped
            ? confirmations(pool, stop)
            : "Somebody has resumed it since this page was opened.",
        () => "It is not known just now which gateways have confirmed that.",
      ),
    );
    // Replacing what has not changed would take the focus from its links.
    if (next.textContent !== detail.textContent) detail.replaceChildren(next);
    setTimeout(() => box.isConnected && update(), 2000);
  }
  update();
  return box;
}
