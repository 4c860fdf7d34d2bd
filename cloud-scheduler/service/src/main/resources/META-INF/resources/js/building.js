/** One building's day, and its gateway. */
import { go } from "./address.js";
import { call, get, isOperator } from "./api.js";
import { chart, plus } from "./charts.js";
import { dayPicker } from "./day.js";
import { banner, button, el, exportLink, figure, heading, wideCard } from "./dom.js";
import { amount, clock, several, words } from "./format.js";
import { form, textField } from "./forms.js";
import { remark, statePill } from "./gateways.js";
import { refresh } from "./page.js";
import { keepSecret } from "./secrets.js";
import { stationField, stationsOf } from "./stations.js";
import { tariffField, tariffsOf } from "./tariffs.js";

/** @param {View} view @param {Api<"GatewayRow">} gateway @param {Api<"StationView">[]} stations @param {Api<"TariffView">[]} tariffs */
function gatewayCard(view, { asset, name, revoked, release, station, tariff }, stations, tariffs) {
  const tariffChoice = tariffField(tariffs, tariff);
  const path = `${view.poolPath}/gateways/${asset}`;
  async function rotate() {
    /** @type {Api<"Enrolment">} */
    const made = await call("POST", `${path}/credentials`);
    keepSecret({
      about: made.username,
      text: `${asset} is left out of plans until it logs in with its new password, which is shown only here.`,
      file: { name: "agent.toml", text: made.config },
    });
    await refresh();
  }
  async function erase() {
    await call("DELETE", `${path}/data`);
    go(view.link("gateways"));
  }
  const revoke =
    (options = "") =>
    () =>
      call("DELETE", path + options).then(() => refresh());
  return wideCard(
    "Gateway and data",
    "Rotating and revoking first withdraw its activations. Erasing is for a revoked gateway.",
    form([textField("Name", "name", { value: name, maxLength: 100 })], "Rename", (values) =>
      call("PATCH", path, { name: values.name ?? "" }).then(() => refresh()),
    ),
    stations.length > 0 &&
      form([stationField("Station", stations, "None", station)], "Move", (values) =>
        call("PATCH", path, values).then(() => refresh("Saved.")),
      ),
    tariffChoice &&
      form(
        [
          tariffChoice,
          textField("From", "tariff_from", {
            type: "date",
            required: true,
            value: view.pool.today,
          }),
        ],
        "Set the tariff",
        (values) => call("PATCH", path, values).then(() => refresh("Saved.")),
      ),
    el(
      "div.row",
      {},
      exportLink(`${path}/data`, "Export the household's data"),
      el("span.spacer"),
      !revoked &&
        button("Rotate credentials", rotate, {
          ask: `Give ${asset} a new password? Someone must install it on the gateway.`,
        }),
      !revoked &&
        button("Revoke", revoke(), {
          style: "danger",
          ask: `Revoke ${asset}? It leaves the pool.`,
        }),
      revoked &&
        release === "pending" &&
        button("Lock out now", revoke("?immediately=true"), {
          style: "danger",
          ask: `${asset} may go on steering. Lock it out?`,
        }),
      revoked &&
        button("Erase its data", erase, {
          style: "danger",
          ask: `Erase all that is known of ${asset}? This cannot be undone.`,
        }),
    ),
  );
}

/** The day's blocks and limits, with those of adjoining slots joined. @param {View} view @param {Api<"BuildingSlot">[]} slots */
function gridLimitsCard(view, slots) {
  /** @type {Api<"GridLimit">[]} */
  const limits = [];
  for (const { grid_limit: limit } of slots) {
    const last = limits.at(-1);
    if (limit && last?.until === limit.from && last.kw === limit.kw) last.until = limit.until;
    else if (limit) limits.push({ ...limit });
  }
  return (
    limits.length > 0 &&
    wideCard(
      "Limited by the grid operator",
      "The gateway steers nothing at these times, and their quarters of an hour count as unmeasured.",
      el(
        "ul",
        {},
        limits.map(({ from, until, kw }) =>
          el(
            "li",
            {},
            `${clock(from, view.day.zone)} to ${clock(until, view.day.zone)}: ${kw ? `at most ${amount(kw, "kW")}` : "blocked"}`,
          ),
        ),
      ),
    )
  );
}

/** @param {View} view */
export async function buildingPage(view) {
  const {
    day,
    dayPath,
    more: [asset],
  } = view;
  const buildingPath = `${dayPath}/buildings/${encodeURIComponent(asset)}`;
  /** @type {[Api<"GatewayRow"> | Api<"Problem">, Api<"BuildingDay">]} */
  const [answer, { slots, down_kw: downKw, up_kw: upKw, balance }] = await Promise.all([
    call("GET", `${view.poolPath}/gateways/${encodeURIComponent(asset)}`, undefined, [404]),
    get(buildingPath),
  ]);
  const gateway = "asset" in answer ? answer : null;
  const column = (/** @type {"baseline_kw" | "committed_kw" | "power_kw"} */ name) =>
    slots.map((slot) => slot[name]);
  const stop = slots.find((slot) => slot.stop_reason);
  const note = gateway && remark(view, gateway);

  return [
    heading(
      gateway?.name || asset,
      gateway && [
        statePill(gateway),
        el(
          "span.soft",
          {},
          [gateway.name && asset, gateway.profile, words(gateway.drive), gateway.agent_version]
            .filter(Boolean)
            .join(" · "),
        ),
      ],
      el("span.spacer"),
      dayPicker(view),
    ),
    note && banner(note, gateway.steered_until ? "bad" : "warn"),
    el(
      "div.figures.wide",
      {},
      figure("Promised", amount(balance.promised_kwh, "kWh", 2), "its share of the pool's promise"),
      figure(
        "Delivered",
        amount(balance.delivered_kwh, "kWh", 2),
        stop ? `ended by: ${words(stop.stop_reason)}` : "its share of the pool's delivery",
      ),
      figure(
        "Shifted",
        amount(balance.shifted_kwh, "kWh", 2),
        `in ${several(balance.activations, "activation")}`,
      ),
      balance.feedback_minutes > 0 &&
        figure(
          "By feedback",
          amount(balance.feedback_kwh, "kWh", 2),
          `lowered for ${amount(balance.feedback_minutes, "min", 0)}`,
        ),
      figure(
        "Outside comfort",
        amount(balance.minutes_outside_comfort, "min", 0),
        "as the gateway reports",
      ),
    ),
    wideCard(
      "Power",
      ["In kW. ", exportLink(`${buildingPath}/reports.csv`)],
      chart(
        day,
        [
          { label: "Baseline", values: column("baseline_kw"), colour: "grey", filled: true },
          {
            label: "Planned",
            values: plus(column("baseline_kw"), column("committed_kw")),
            colour: "down",
          },
          { label: "Measured", values: column("power_kw"), colour: "blue" },
        ],
        { fromZero: true },
      ),
    ),
    gridLimitsCard(view, slots),
    wideCard(
      "Envelope",
      "The offsets that it offers, in kW, by the slot in which they start.",
      downKw.length
        ? chart(day, [
            { label: "Down", values: downKw, colour: "down", filled: true },
            { label: "Up", values: upKw, colour: "up", filled: true },
          ])
        : el("p", {}, "It has made no offer for this day."),
    ),
    isOperator() &&
      gateway &&
      gatewayCard(view, gateway, await stationsOf(view), await tariffsOf(view)),
  ];
}
