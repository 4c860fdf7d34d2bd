/** A pool's day at a glance. */
import { call, get, isOperator } from "./api.js";
import { chart, plus, requestLines, timeline } from "./charts.js";
import { action, amount, card, count, el, exportLink, figure, localTime, pagedTable, table, wide, words } from "./dom.js";
import { gatewayColumns, nameLink } from "./gateways.js";

const TONES = { met: "good", partly_met: "warn", not_met: "bad" };

function notices({ pool, day }, delivery, requests) {
  const banner = (text, tone = "warn") => el(`p.banner.wide.${tone}`, {}, text);
  const afterGate = Date.parse(pool.now) > Date.parse(day.gate);
  return [
    day.at_risk_kwh > 0.05 && banner(`${amount(day.at_risk_kwh, "kWh")} of the commitment has no building to deliver it.`, "bad"),
    ...requests.filter((each) => each.status === "not_met").map((each) =>
      banner(`The request ${each.id} is not met: it falls short by ${amount(each.short_kwh, "kWh")}.`, "bad")),
    day.forecast_failure && banner(`No forecast yet: ${day.forecast_failure}`),
    day.prices_failure && banner(`No prices yet: ${day.prices_failure}`),
    day.request_pending && !afterGate && banner(`The request will be planned at the gate, ${localTime(day.gate, pool.zone)}.`),
    delivery.minutes_outside_comfort > 0 && banner(`Homes spent ${count(delivery.minutes_outside_comfort)} minutes outside their comfort bands.`),
  ];
}

function figures({ pool, day }, delivery, bars, gateways, attention, control) {
  const dueKwh = delivery.slots.reduce((sum, slot) => sum + (slot.measured_kw === null ? 0 : Math.abs(slot.committed_kw) / 4), 0);
  const share = dueKwh > 0 ? 100 * delivery.delivered_kwh / dueKwh : null;
  const activations = bars.reduce((sum, bar) => sum + bar.buildings, 0);
  return el("div.figures.wide", {},
    figure("Committed", amount(delivery.committed_kwh, "kWh"), day.plan_revision ? `${count(activations)} activations` : "not planned yet"),
    delivery.firm_kwh !== null && figure("Firm", amount(delivery.firm_kwh, "kWh"), `promised with ${amount(100 * pool.confidence, "", 0)}% confidence`),
    control && figure("Against the control group", amount(control.effect_kwh, "kWh"), `${count(control.assets.length)} homes left alone`),
    figure("Delivered", amount(share === null ? null : delivery.delivered_kwh, "kWh"),
      share === null ? "nothing due yet" : `${amount(share, "", 0)}% of what was due`, share !== null && (share < 85 ? "bad" : "good")),
    delivery.self_consumed === null
      ? figure("Peak reduction", amount(delivery.peak_reduction_kw, "kW"), "measured, with rebound")
      : figure("Self-consumed", amount(100 * delivery.self_consumed, "%", 0), "of the production so far"),
    figure("Outside comfort", amount(delivery.comfort_violation_percent, "%", 2), `${count(delivery.stopped)} ended early`),
    figure("Offers", count(day.offers), `${count(gateways.total)} gateways`),
    figure("Need attention", count(attention.total), "gateways", attention.total > 0 && "warn"));
}

function requestsTable(view, requests) {
  const withdraw = ({ id }) => action(async () => {
    if (!confirm(`Withdraw the request ${id}? What it has promised will not be delivered.`)) return;
    await call("DELETE", `${view.dayPath}/requests/${id}`);
    await view.refresh();
  });
  return table([
    ["Name", (each) => (each.standing ? "Standing objective" : each.id)],
    ["Kind", (each) => words(each.kind)],
    ["Priority", (each) => count(each.priority), true],
    ["Status", (each) => el(`span.pill.${TONES[each.status] ?? "soft"}`, {}, words(each.status))],
    ["Short by", (each) => amount(each.short_kwh > 0 ? each.short_kwh : null, "kWh"), true],
    ["", (each) => isOperator() && !each.standing && each.status !== "withdrawn" && el("button.withdraw", { onclick: withdraw(each) }, "Withdraw")],
  ], requests);
}

export async function dayPage(view) {
  const { pool, day, dayPath } = view;
  const attentionPath = `pools/${pool.id}/gateways?attention=true`;
  const [{ items: requests }, band, delivery, { bars }, gateways, attention, control, attentionTable, buildingsTable] = await Promise.all([
    get(`${dayPath}/requests`),
    get(`${dayPath}/flexibility`),
    get(`${dayPath}/delivery`),
    get(`${dayPath}/timeline`),
    get(`pools/${pool.id}/gateways?limit=1`),
    get(`${attentionPath}&limit=1`),
    pool.control_percent > 0 && get(`${dayPath}/control-group`),
    pagedTable(attentionPath, gatewayColumns(view).slice(0, 3), "Every gateway is online, with nothing to report.", 6),
    pagedTable(`${dayPath}/buildings`, [
      ["Building", (each) => nameLink(view, each)],
      ["Committed", (each) => amount(each.committed_kwh, "kWh", 2), true],
      ["Delivered", (each) => amount(each.delivered_kwh, "kWh", 2), true],
      ["Ended by", (each) => words(each.stop_reason)],
    ], "No building is activated on this day.", 6),
  ]);
  const live = requests.filter((each) => each.status !== "withdrawn");
  const request = live.find((each) => each.id === "main") ?? live[0];
  const column = (name) => delivery.slots.map((slot) => slot[name]);
  const loadLines = requestLines(request, day.plan_revision && column("committed_kw"), band.baseline_kw);
  loadLines.push({ label: "Measured", values: plus(loadLines[0].values, column("net_effect_kw")), colour: "blue" });

  return [
    ...notices(view, delivery, requests),
    figures(view, delivery, bars, gateways, attention, control),
    wide(card("The day", "Power in kW: as expected, as committed, and as measured.", chart(day, loadLines, { height: 270, fromZero: !request?.load_kw }))),
    requests.length > 0 && wide(card("Requests", "As the activations in force meet them. Limits and offsets to follow come first.", requestsTable(view, requests))),
    card("Commitment and delivery", ["Offsets from the offered baselines, in kW. ", exportLink(`${dayPath}/delivery.csv`)], chart(day, [
      { label: "Committed", values: column("committed_kw"), colour: "down", filled: true },
      { label: "Firm", values: column("firm_kw"), colour: "grey", dashed: true },
      { label: "Delivered", values: column("delivered_kw"), colour: "blue" },
    ])),
    card("Activations", "Green consumes less, orange more, red was withdrawn.", timeline(day, bars, view.buildingLink)),
    card("Flexibility", "The range of the pool's power in kW, if all buildings started in that slot.", chart(day, [
      { label: "Least", values: plus(band.baseline_kw, band.down_kw), colour: "down" },
      { label: "Most", values: plus(band.baseline_kw, band.up_kw), colour: "up", fillTo: 0 },
      { label: "Baseline", values: band.baseline_kw, colour: "grey", dashed: true },
    ], { fromZero: true })),
    card("Delivery by building", ["The largest shortfall first. ", exportLink(`${dayPath}/buildings.csv`)], buildingsTable),
    wide(card("Gateways that need attention", "Offline, opted out, or reporting a problem.", attentionTable)),
  ];
}
