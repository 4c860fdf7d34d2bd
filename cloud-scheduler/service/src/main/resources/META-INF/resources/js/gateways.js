/** The pool's gateways, and enrolling them. */
import { address } from "./address.js";
import { call, isOperator } from "./api.js";
import { el, exportLink, heading, pill, wideCard } from "./dom.js";
import { amount, localTime, several, words } from "./format.js";
import { choiceField, filters, form, linesField, query, textField, when } from "./forms.js";
import { refresh } from "./page.js";
import { keepSecret } from "./secrets.js";
import { stationField, stationsOf } from "./stations.js";
import { pagedTable } from "./tables.js";
import { tariffField, tariffsOf } from "./tariffs.js";

const ORDERS = {
  "": "Id",
  name: "Name",
  health: "Health, worst first",
  version: "Version, oldest first",
  delivery: "Delivery, lowest first",
};

/** @param {View} view @param {{ asset: string, name: string }} building */
export const nameLink = (view, { asset, name }) =>
  el("a", { href: view.buildingLink(asset), title: asset }, name || asset);

/** @param {Api<"GatewayRow">} gateway */
export function statePill(gateway) {
  if (gateway.release === "pending") return pill("warn", "being released");
  if (gateway.steered_until) return pill("bad", "release not confirmed");
  if (gateway.revoked) return pill("soft", "revoked");
  if (!gateway.online)
    return pill("bad", gateway.silent ? "silent" : gateway.since ? "offline" : "never connected");
  if (gateway.opted_out) return pill("warn", "opted out");
  return gateway.days_left > 0
    ? pill("warn", `${gateway.phase}, ${several(gateway.days_left, "day")} left`)
    : pill("good", gateway.phase);
}

/** @param {View} view @param {Api<"GatewayRow">} gateway */
export function remark({ pool }, { steered_until: until, release, revoked, note }) {
  if (!until) return revoked ? "" : note;
  const risk = `It may steer its heat pump until ${localTime(until, pool.zone)}`;
  return release === "pending"
    ? `${risk}, unless it confirms its release.`
    : `${risk}, and the emergency stop cannot reach it. Call the household.`;
}

/** @param {View} view @returns {Column<Api<"GatewayRow">>[]} */
export const attentionColumns = (view) => [
  ["Building", (gateway) => nameLink(view, gateway)],
  ["State", statePill],
  ["Note", (gateway) => el("span.note", {}, remark(view, gateway))],
];

/** @param {View} view @returns {Column<Api<"GatewayRow">>[]} */
const fleetColumns = (view) => [
  ...attentionColumns(view).slice(0, 2),
  [
    "Station",
    ({ station }) => station && el("a", { href: `${view.link("load")}/${station}` }, station),
  ],
  ["Since", (gateway) => gateway.since && localTime(gateway.since, view.pool.zone)],
  [
    "Health",
    (gateway) =>
      gateway.health &&
      el(
        gateway.health === "ok" ? "span" : "span.warn",
        { title: gateway.note },
        words(gateway.health),
      ),
  ],
  ["Version", (gateway) => gateway.agent_version],
  ["Heat pump", (gateway) => el("span", { title: words(gateway.drive) }, gateway.profile)],
  ["Delivered, 30 days", (gateway) => amount(gateway.delivered_percent, "%", 0), true],
];

/** @param {View} view */
export async function enrolmentForm(view) {
  const { poolPath } = view;
  const stations = await stationsOf(view);
  const tariffs = await tariffsOf(view);
  /** @param {Record<string, any>} values */
  async function enrol({ source, asset, name, station, tariff, file, list }) {
    const body =
      source === "one"
        ? { gateways: [{ asset, name, station, tariff }] }
        : (file ?? new Blob([list]));
    /** @type {Api<"Enrolments">} */
    const { items, zip } = await call("POST", `${poolPath}/enrolments`, body);
    const about = items.map((each) => each.username).join(" ");
    keepSecret(
      items.length === 1
        ? {
            about,
            text: `${items[0].asset} is enrolled. Its password is shown only here.`,
            file: { name: "agent.toml", text: items[0].config },
          }
        : {
            about,
            text: `${items.length} gateways are enrolled. Their passwords are shown only here.`,
            file: { name: "gateways.zip", base64: zip },
          },
    );
    await refresh();
  }
  return form(
    [
      choiceField("Enrol", "source", {
        one: "One gateway",
        list: "A list, typed or pasted",
        file: "A list from a file",
      }),
      when(
        "source",
        ["one"],
        textField("Id: letters, digits, - and _", "asset", { required: true }),
        textField("Name", "name", { maxLength: 100 }),
        stationField("Station", stations, "None"),
        tariffField(tariffs),
      ),
      when("source", ["list"], linesField("An id and a name on each line", "list", "asset,name\n")),
      when(
        "source",
        ["file"],
        textField("CSV or xlsx, with the columns asset, name, station and tariff", "file", {
          type: "file",
          required: true,
        }),
      ),
    ],
    "Enrol",
    enrol,
  );
}

/** @param {View} view */
export async function gatewaysPage(view) {
  const path = `${view.poolPath}/gateways`;
  const { search, sort, attention } = Object.fromEntries(address().query);
  const chosen = query({ search, sort, attention });
  const list = await pagedTable(
    "offset",
    `${path}?${chosen}`,
    fleetColumns(view),
    "No gateway found.",
    15,
  );
  const choices = filters("offset", [
    textField("Search", "search", {
      type: "search",
      value: search ?? "",
      placeholder: "Name, health, version…",
    }),
    choiceField("Sort by", "sort", ORDERS, sort),
    choiceField("Show", "attention", { "": "All", true: "Those that need attention" }, attention),
  ]);
  return [
    heading("Gateways", el("span.spacer"), exportLink(`${path}.csv?${chosen}`)),
    wideCard(
      "The fleet",
      "Delivered is a home's share of the pool's delivery, against its share of the promise.",
      choices,
      list,
    ),
    isOperator() &&
      wideCard(
        "Enrol gateways",
        "Each gets a file, agent.toml, for its installer.",
        await enrolmentForm(view),
      ),
  ];
}
