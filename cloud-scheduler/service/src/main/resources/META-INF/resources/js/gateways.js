/** The pool's gateways. */
import { address } from "./address.js";
import { call, isInstaller, isOperator } from "./api.js";
import { attentionColumns } from "./attention.js";
import { button, el, exportLink, heading, pill, wideCard } from "./dom.js";
import { enrolmentForm, mayEnrol } from "./enrolment.js";
import { amount, count, several, words } from "./format.js";
import { choiceField, filters, query, textField } from "./forms.js";
import { refresh } from "./page.js";
import { pagedTable } from "./tables.js";

const ORDERS = {
  "": "Id",
  name: "Name",
  health: "Health, worst first",
  version: "Version, oldest first",
  delivery: "Delivery, lowest first",
};

/** @param {Api<"GatewayRow">} gateway */
export const versionOf = ({ agent_version: version, behind }) => [
  version,
  behind && [" ", pill("warn", "behind")],
];

/** @param {View} view @returns {Column<Api<"GatewayRow">>[]} */
const fleetColumns = (view) => [
  ...attentionColumns(view),
  ["Waits for", ({ waits_for: awaited }) => awaited],
  [
    "Station",
    ({ station }) =>
      station &&
      (isInstaller() ? station : el("a", { href: `${view.link("load")}/${station}` }, station)),
  ],
  ["Version", versionOf],
  ["Heat pump", (gateway) => el("span", { title: words(gateway.drive) }, gateway.profile)],
  ["Delivered, 30 days", (gateway) => amount(gateway.delivered_percent, "%", 0), true],
];

/** @param {View} view */
async function renewAll({ poolPath }) {
  /** @type {Api<"Renewals">} */
  const { asked, others } = await call("POST", `${poolPath}/renewals`);
  await refresh(
    `Asked ${several(asked, "gateway")} to renew.${others > 0 ? ` The other ${count(others)} cannot, or were asked before.` : ""}`,
  );
}

/** @param {View} view */
export async function gatewaysPage(view) {
  const path = `${view.poolPath}/gateways`;
  const { search, sort, attention, behind } = Object.fromEntries(address().query);
  const chosen = query({ search, sort, attention, behind });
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
      placeholder: "Name, state, version…",
    }),
    choiceField("Sort by", "sort", ORDERS, sort),
    choiceField("Show", "attention", { "": "All", true: "Those that need attention" }, attention),
    choiceField("Versions", "behind", { "": "All", true: "Those that are behind" }, behind),
  ]);
  return [
    heading("Gateways", el("span.spacer"), !isInstaller() && exportLink(`${path}.csv?${chosen}`)),
    wideCard(
      "The fleet",
      "Delivered is a home's share of the pool's delivery, against its share of the promise.",
      choices,
      list,
    ),
    mayEnrol() &&
      wideCard(
        "Enrol gateways",
        "Each gets a file, agent.toml, for its installer.",
        await enrolmentForm(view),
      ),
    isOperator() &&
      wideCard(
        "Passwords",
        "Each gateway makes itself a new password. Its old one holds until the new one has worked.",
        button("Renew all passwords", () => renewAll(view), {
          ask: `Have every gateway of ${view.pool.id} renew its password?`,
        }),
      ),
  ];
}
