/** A day's activations: a row for each building, or for each group of them. */
import { clockAt, slotOf, ticks } from "./charts.js";
import { el } from "./dom.js";
import { amount } from "./format.js";

const ACTIONS = {
  less: "Heats less",
  more: "Heats more",
  rebound: "Rebound, unsteered",
  withdrawn: "Withdrawn",
};

/** @param {View} view @param {Api<"Bar">[]} bars */
export function timeline({ day, buildingLink }, bars) {
  if (bars.length === 0) return el("p", {}, "No building is activated on this day.");

  const percent = (/** @type {number} */ slots) =>
    `${(100 * Math.min(slots, day.slots)) / day.slots}%`;
  /** @param {Api<"Bar">} bar */
  const phases = (bar) =>
    bar.phases.map(({ start, end, action }) => {
      const [from, to] = [slotOf(day, start), slotOf(day, end)];
      const shown = bar.withdrawn && action === "rebound" ? "withdrawn" : action;
      const title = `${ACTIONS[shown]}, ${clockAt(day, from)}–${clockAt(day, to)}; ${amount(bar.kwh, "kWh")} in all`;
      return el(`span.bar.${shown}`, {
        title,
        style: { left: percent(from), width: percent(Math.min(to, day.slots) - from) },
      });
    });

  /** @type {Map<unknown, Api<"Bar">[]>} */
  const rows = new Map();
  for (const bar of bars) rows.set(bar.asset ?? bar, [...(rows.get(bar.asset ?? bar) ?? []), bar]);
  const label = (/** @type {Api<"Bar">} */ { asset, name, buildings }) =>
    asset
      ? el("a", { href: buildingLink(asset), title: asset }, name || asset)
      : el("span", {}, `${buildings} buildings`);
  return el(
    "div",
    {},
    el(
      "div.timeline",
      { tabIndex: 0 },
      el(
        "div.axis",
        {},
        el("span"),
        el(
          "div.track",
          {},
          ticks(day, 3).map((slot) =>
            el("span.tick", { style: { left: percent(slot) } }, clockAt(day, slot)),
          ),
        ),
      ),
      [...rows.values()].map((own) =>
        el("div", {}, label(own[0]), el("div.track", {}, own.map(phases))),
      ),
    ),
    el(
      "div.row.legend",
      {},
      Object.entries(ACTIONS).map(([name, text]) => el("span", {}, el(`i.${name}`), text)),
    ),
  );
}
