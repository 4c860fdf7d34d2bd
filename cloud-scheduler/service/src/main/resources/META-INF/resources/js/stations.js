/** A pool's stations, and the logins of its meters. */
import { go } from "./address.js";
import { call, get } from "./api.js";
import { button, el, pill, wideCard } from "./dom.js";
import { amount, count, several } from "./format.js";
import { choiceField, form, numberField, textField } from "./forms.js";
import { refresh } from "./page.js";
import { keepSecret } from "./secrets.js";
import { pagedTable } from "./tables.js";

/** @param {View} view @returns {Promise<Api<"StationView">[]>} */
export const stationsOf = ({ poolPath }) =>
  get(`${poolPath}/stations?limit=1000`).then(({ items }) => items);

/** Nothing in a pool without stations.
 * @param {string} label @param {Pick<Api<"StationView">, "id" | "name">[]} stations @param {string} none @param {string | null} [chosen] */
export const stationField = (label, stations, none, chosen) =>
  stations.length > 0 &&
  choiceField(
    label,
    "station",
    { "": none, ...Object.fromEntries(stations.map(({ id, name }) => [id, name || id])) },
    chosen ?? "",
  );

/** The gravest thing to say of a station, with its rank. @param {Api<"StationView">} station @returns {[number, string, string]} */
function stateOf({ now, limit_kw: limitKw, planned_peak_kw: plannedKw }) {
  if (limitKw == null) return [6, "soft", "no limit"];
  if (!now.latest || now.stale) return [1, "bad", now.latest ? "readings stopped" : "no readings"];
  if (now.latest.kw > limitKw) return [0, "bad", "over its limit"];
  if (plannedKw > limitKw) return [2, "warn", "expected to pass it"];
  if (now.level > 0) return [3, "warn", "being held"];
  return now.current ? [5, "good", "within its limit"] : [4, "warn", "readings too slow"];
}

/** @param {Api<"StationView">} station */
export const stationPill = (station) => pill(stateOf(station)[1], stateOf(station)[2]);

/** Those that need a look come first. @param {Api<"StationView">[]} stations */
export const byUrgency = (stations) =>
  [...stations].sort((one, other) => stateOf(one)[0] - stateOf(other)[0]);

/** What is being done about a load now. @param {number} level @param {number} bookedKw */
export function measures(level, bookedKw) {
  const planned =
    Math.abs(bookedKw) >= 0.05 &&
    `the plan has ${amount(Math.abs(bookedKw), "kW")} ${bookedKw < 0 ? "less" : "more"}`;
  return (
    [planned, level > 0 && `feedback asks ${amount(100 * level, "", 0)}% of the homes to lower`]
      .filter(Boolean)
      .join("; ") || "nothing"
  );
}

/** @param {View} view @returns {Column<Api<"StationView">>[]} */
export const stationColumns = (view) => [
  [
    "Station",
    ({ id, name }) => el("a", { href: `${view.link("load")}/${id}`, title: id }, name || id),
  ],
  ["State", stationPill],
  ["Latest", ({ now }) => amount(now.latest?.kw, "kW"), true],
  ["Limit", (station) => amount(station.limit_kw, "kW"), true],
  ["Expected peak", (station) => amount(station.planned_peak_kw, "kW"), true],
  ["Homes", (station) => count(station.homes), true],
  ["Being done", (station) => el("span.note", {}, measures(station.now.level, station.booked_kw))],
];

/** @param {View} view @param {Api<"StationView"> | null} station null for a new one */
export function stationForm(view, station) {
  return form(
    [
      !station && textField("Id: letters, digits, - and _", "id", { required: true }),
      textField("Name", "name", { value: station?.name ?? "", maxLength: 100 }),
      numberField("Limit on its whole load, kW", "limit_kw", station?.limit_kw, { min: 0 }),
    ],
    station ? "Save the station" : "Add the station",
    async ({ id, ...settings }) => {
      const exists = (await stationsOf(view)).some((each) => each.id === (station?.id ?? id));
      if (exists !== Boolean(station))
        throw new Error(
          exists ? `There is a station ${id} already.` : "The station has been deleted meanwhile.",
        );
      await call(
        "PUT",
        `${view.poolPath}/stations/${encodeURIComponent(station?.id ?? id)}`,
        settings,
      );
      await refresh(
        station
          ? "Saved."
          : `Added ${id}. Put homes behind it on their own pages, or as you enrol them.`,
      );
    },
  );
}

/** @param {View} view @param {Api<"StationView">} station */
export const deleteButton = (view, { id, homes }) =>
  button(
    "Delete the station",
    () => call("DELETE", `${view.poolPath}/stations/${id}`).then(() => go(view.link("load"))),
    {
      style: "danger",
      ask: `Delete ${id} with its load and its meters? Its ${several(homes, "home")} stay in the pool, and its limit is no longer held.`,
    },
  );

/** @param {View} view @param {Api<"StationView">[]} stations */
export async function metersCard({ poolPath }, stations) {
  const path = `${poolPath}/meters`;
  /** @type {Column<Api<"MeterView">>[]} */
  const columns = [
    ["User name", (meter) => meter.username],
    ["May publish on", (meter) => el("span.note", {}, meter.topics.join(", "))],
    [
      "",
      ({ id }) =>
        button(
          "Delete",
          () => call("DELETE", `${path}/${id}`).then(() => refresh(`The login ${id} has ended.`)),
          { ask: `End the login ${id}?` },
        ),
    ],
  ];
  /** @param {Record<string, any>} values */
  async function add({ id, station }) {
    /** @type {Api<"PageMeterView">} */
    const { items } = await get(`${path}?limit=1000`);
    if (
      items.some((meter) => meter.id === id) &&
      !confirm(`${id} has a login. Replace it, and end its password?`)
    )
      return;
    /** @type {Api<"MeterView">} */
    const meter = await call("PUT", `${path}/${encodeURIComponent(id)}`, { station });
    keepSecret({
      about: meter.username,
      text: `${meter.username} logs in at ${meter.broker}. Its password is shown only here:`,
      code: meter.password ?? "",
    });
    await refresh();
  }
  const list = await pagedTable("meters", path, columns, "No meter has a login.");
  return wideCard(
    "Meters",
    "A meter's login can send readings, and do nothing else. Its password works on the broker, and as a token for posting.",
    list,
    form(
      [
        textField("Meter's id", "id", { required: true }),
        stationField("It sends", stations, "All of the pool's loads"),
      ],
      "Make a login",
      add,
    ),
  );
}
