/** One building's day. */
import { call, get, getIfAny, isOperator } from "./api.js";
import { chart, plus } from "./charts.js";
import { action, amount, card, el, exportLink, figure, wide, words } from "./dom.js";
import { statePill } from "./gateways.js";

export async function buildingPage(view) {
  const { pool, day, dayPath, asset } = view;
  const gatewayPath = `pools/${pool.id}/gateways/${encodeURIComponent(asset)}`;
  const buildingPath = `${dayPath}/buildings/${encodeURIComponent(asset)}`;
  const [gateway, { slots, down_kw, up_kw }] = await Promise.all([getIfAny(gatewayPath), get(buildingPath)]);
  const column = (name) => slots.map((slot) => slot[name]);
  const sum = (some, value) => some.reduce((total, slot) => total + value(slot), 0);
  const measured = slots.filter((slot) => slot.committed_kw !== 0 && slot.power_kw !== null);
  const stop = slots.find((slot) => slot.stop_reason);
  const revoke = action(async () => {
    if (!confirm(`Revoke ${asset}? Its gateway will need new credentials.`)) return;
    await call("DELETE", gatewayPath);
    await view.refresh();
  });

  return [
    el("div.row.wide", {},
      el("h1.title", {}, gateway?.name || asset),
      gateway?.name && el("span.soft", {}, asset),
      gateway && statePill(gateway),
      el("span.spacer"),
      isOperator() && gateway && !gateway.revoked && el("button.danger", { onclick: revoke }, "Revoke")),
    gateway?.note && el("p.banner.wide", {}, gateway.note),
    el("div.figures.wide", {},
      figure("Committed", amount(sum(slots, (slot) => Math.abs(slot.committed_kw) / 4), "kWh", 2), "on this day"),
      figure("Delivered",
        amount(measured.length ? sum(measured, (slot) => Math.sign(slot.committed_kw) * (slot.power_kw - slot.baseline_kw) / 4) : null, "kWh", 2),
        stop ? `ended by: ${words(stop.stop_reason)}` : "against the offered baseline"),
      figure("Outside comfort", amount(sum(slots, (slot) => slot.minutes_outside_comfort ?? 0), "min", 0), "as the gateway reports")),
    wide(card("Power", ["In kW. ", exportLink(`${buildingPath}/reports.csv`)], chart(day, [
      { label: "Baseline", values: column("baseline_kw"), colour: "grey", filled: true },
      { label: "Committed", values: plus(column("baseline_kw"), column("committed_kw")), colour: "down" },
      { label: "Measured", values: column("power_kw"), colour: "blue" },
    ], { fromZero: true }))),
    wide(card("Envelope", "The offsets that it offers, in kW, by the slot in which they start.", down_kw.length
      ? chart(day, [
        { label: "Down", values: down_kw, colour: "down", filled: true },
        { label: "Up", values: up_kw, colour: "up", filled: true },
      ])
      : el("p", {}, "It has made no offer for this day."))),
  ];
}
