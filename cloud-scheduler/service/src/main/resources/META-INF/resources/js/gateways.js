/** The pool's gateways, and enrolling one. */
import { call, isOperator } from "./api.js";
import { action, card, el, exportLink, field, localTime, pagedTable, showError, wide } from "./dom.js";

export const nameLink = (view, { asset, name }) => el("a", { href: view.buildingLink(asset), title: asset }, name || asset);

export function statePill(gateway) {
  const pill = (tone, text) => el(`span.pill.${tone}`, {}, text);
  if (gateway.revoked) return pill("bad", "revoked");
  if (!gateway.online) return pill("bad", gateway.since ? "offline" : "never connected");
  if (gateway.opted_out) return pill("warn", "opted out");
  return gateway.days_left > 0 ? pill("warn", `${gateway.phase}, ${gateway.days_left} days left`) : pill("good", gateway.phase);
}

export const gatewayColumns = (view) => [
  ["Building", (gateway) => nameLink(view, gateway)],
  ["State", statePill],
  ["Note", (gateway) => gateway.note],
  ["Since", (gateway) => gateway.since && localTime(gateway.since, view.pool.zone)],
];

function enrolment(path, onEnrolled) {
  const asset = el("input", { name: "asset", required: true });
  const name = el("input", { name: "name", maxLength: 100 });
  const result = el("div");
  const enrol = action(async () => {
    const made = await call("POST", path, { asset: asset.value, name: name.value });
    const href = URL.createObjectURL(new Blob([made.config]));
    result.replaceChildren(el("p.banner.good", {},
      `${made.asset} is enrolled. Its password is shown only here: `,
      el("a", { href, download: "agent.toml" }, "download agent.toml")));
    await onEnrolled();
  });
  return card("Enrol a gateway", "The id is its name on the broker: letters, digits, - and _.",
    el("form.row", { onsubmit: enrol }, field("Id", asset), field("Name", name), el("button.primary", {}, "Enrol")), result);
}

export async function gatewaysPage(view) {
  const path = `pools/${view.pool.id}/gateways`;
  const list = el("div");
  const search = el("input", { type: "search", oninput: () => load().catch(showError) });
  async function load() {
    const text = search.value;
    const found = await pagedTable(`${path}?search=${encodeURIComponent(text)}`, gatewayColumns(view), "No gateway found.", 12);
    if (text === search.value) list.replaceChildren(found);
  }
  await load();
  return [
    wide(card("Gateways", exportLink(`${path}.csv`), el("div.row", {}, field("Search", search)), list)),
    isOperator() && wide(enrolment(path, load)),
  ];
}
