/** One building's day, and its gateway. */
import { go } from "./address.js";
import { call, get, isInstaller, isOperator } from "./api.js";
import { attentionBanner, statePill } from "./attention.js";
import { chart, plus } from "./charts.js";
import { checkCard } from "./check.js";
import { dayPicker } from "./day.js";
import { button, el, exportLink, figure, heading, wideCard } from "./dom.js";
import { amount, clock, several, words } from "./format.js";
import { form, textField } from "./forms.js";
import { loginCard } from "./gateway-login.js";
import { versionOf } from "./gateways.js";
import { refresh } from "./page.js";
import { stationField, stationsOf } from "./stations.js";
import { tariffField, tariffsOf } from "./tariffs.js";
import { termsCard } from "./terms.js";

/** @param {View} view @param {Api<"GatewayRow">} gateway */
async function gatewayCard(view, { asset, name, revoked, station, tariff }) {
  const [stations, tariffs] = await Promise.all([stationsOf(view), tariffsOf(view)]);
  const tariffChoice = tariffField(tariffs, tariff);
  const path = `${view.poolPath}/gateways/${asset}`;
  async function erase() {
    await call("DELETE", `${path}/data`);
    go(view.link("gateways"));
  }
  return wideCard(
    "Household and data",
    "Its data can be erased once its gateway is revoked.",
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
async function dayCards(view) {
  const { day, dayPath, more } = view;
  const buildingPath = `${dayPath}/buildings/${encodeURIComponent(more[0])}`;
  /** @type {Api<"BuildingDay">} */
  const { slots, down_kw: downKw, up_kw: upKw, balance } = await get(buildingPath);
  const column = (/** @type {"baseline_kw" | "committed_kw" | "power_kw"} */ name) =>
    slots.map((slot) => slot[name]);
  const stop = slots.find((slot) => slot.stop_reason);
  return [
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
  ];
}

/** @param {Api<"GatewayRow">} gateway */
function facts(gateway) {
  const { name, asset, profile, drive, agent_version: version } = gateway;
  const known = [name && asset, profile, words(drive)].filter(Boolean);
  return el(
    "span.soft",
    {},
    known.join(" · "),
    known.length > 0 && version && " · ",
    versionOf(gateway),
  );
}

/** An installer sees only its state and its check. @param {View} view */
export async function buildingPage(view) {
  const [asset] = view.more;
  /** @type {Api<"GatewayRow"> | Api<"Problem">} */
  const answer = await call(
    "GET",
    `${view.poolPath}/gateways/${encodeURIComponent(asset)}`,
    undefined,
    isInstaller() ? [] : [404],
  );
  const gateway = "asset" in answer ? answer : null;
  const cards = await Promise.all([
    !isInstaller() && dayCards(view),
    gateway && !isInstaller() && termsCard(view, gateway),
    gateway && checkCard(view, gateway),
    gateway && isOperator() && loginCard(view, gateway),
    gateway && isOperator() && gatewayCard(view, gateway),
  ]);
  return [
    heading(
      gateway?.name || asset,
      gateway && [statePill(gateway), facts(gateway)],
      el("span.spacer"),
      !isInstaller() && dayPicker(view),
    ),
    gateway && attentionBanner(view, gateway),
    ...cards,
  ];
}
