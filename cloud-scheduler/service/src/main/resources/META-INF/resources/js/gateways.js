/** The pool's gateways, and enrolling them. */
import { call, isOperator } from "./api.js";
import {
  banner,
  card,
  downloadLink,
  el,
  exportLink,
  heading,
  pagedTable,
  pill,
  showError,
  wide,
} from "./dom.js";
import { amount, localTime, several, words } from "./format.js";
import { choiceField, field, form, textField, when } from "./forms.js";
import { stationField, stationsOf } from "./stations.js";
import { tariffField, tariffsOf } from "./tariffs.js";

const ORDERS = {
  id: "Id",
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

/** @param {View} view @param {() => Promise<void>} onEnrolled */
export async function enrolmentForm(view, onEnrolled) {
  const { poolPath } = view;
  const stations = await stationsOf(view);
  const tariffs = await tariffsOf(view);
  const result = el("div");
  /** @param {Record<string, any>} values */
  async function enrol({ source, asset, name, station, tariff, file, list }) {
    const body =
      source === "one"
        ? { gateways: [{ asset, name, station, tariff }] }
        : (file ?? new Blob([list]));
    /** @type {Api<"Enrolments">} */
    const { items, zip } = await call("POST", `${poolPath}/enrolments`, body);
    result.append(
      banner(
        items.length === 1
          ? [
              `${items[0].asset} is enrolled. Its password is shown only here: `,
              downloadLink(items[0].config, "agent.toml"),
            ]
          : [
              `${items.length} gateways are enrolled. Their passwords are shown only here: `,
              downloadLink(
                Uint8Array.from(atob(zip), (char) => char.charCodeAt(0)),
                "gateways.zip",
              ),
            ],
        "good.in-use",
      ),
    );
    await onEnrolled();
  }
  return [
    form(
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
        when(
          "source",
          ["list"],
          field(
            "An id and a name on each line",
            el("textarea", { name: "list", rows: 5, cols: 40, value: "asset,name\n" }),
          ),
        ),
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
    ),
    result,
  ];
}

/** @param {View} view */
export async function gatewaysPage(view) {
  const path = `${view.poolPath}/gateways`;
  const list = el("div");
  const filters = el(
    "form.row",
    {
      onsubmit: () => false,
      oninput: () => load().catch(showError),
      onchange: () => load().catch(showError),
    },
    textField("Search", "search", { type: "search", placeholder: "Name, health, version…" }),
    choiceField("Sort by", "sort", ORDERS),
    choiceField("Show", "attention", { false: "All", true: "Those that need attention" }),
  );
  const chosen = () => String(new URLSearchParams(/** @type {any} */ (new FormData(filters))));
  /** @type {string | undefined} */
  let shown;
  async function load(anew = false) {
    const wanted = chosen();
    if (wanted === shown && !anew) return;
    shown = wanted;
    const found = await pagedTable(
      `${path}?${wanted}`,
      fleetColumns(view),
      "No gateway found.",
      15,
    );
    if (wanted === shown) list.replaceChildren(found);
  }
  await load();
  return [
    heading("Gateways", el("span.spacer"), exportLink(`${path}.csv`)),
    wide(
      card(
        "The fleet",
        "Delivered is a home's share of the pool's delivery, against its share of the promise.",
        filters,
        list,
      ),
    ),
    isOperator() &&
      wide(
        card(
          "Enrol gateways",
          "Each gets a file, agent.toml, for its installer.",
          await enrolmentForm(view, () => load(true)),
        ),
      ),
  ];
}
