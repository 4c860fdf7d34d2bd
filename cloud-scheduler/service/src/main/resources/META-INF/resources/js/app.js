/** The frame around every page. An address is #/pool/date/page/asset. */
import { call, get, isOperator, session } from "./api.js";
import { buildingPage } from "./building.js";
import { dayPage } from "./day.js";
import { action, card, el, field, localTime, pagedTable, showError, wide } from "./dom.js";
import { gatewaysPage } from "./gateways.js";
import { requestPage } from "./request.js";

const REFRESH_MS = 15_000;

const auditPage = async ({ pool }) => [
  wide(card("Audit trail", "Who asked for what.", await pagedTable(`audit?pool=${pool.id}`, [
    ["When", (entry) => localTime(entry.at, pool.zone)],
    ["Who", (entry) => entry.actor],
    ["Action", (entry) => entry.action],
    ["Detail", (entry) => entry.detail],
  ], "Nothing yet.", 12))),
];

const PAGES = { day: dayPage, request: requestPage, gateways: gatewaysPage, audit: auditPage, building: buildingPage };

function firstPoolPage() {
  const id = el("input", { required: true });
  const zone = el("input", { required: true, value: Intl.DateTimeFormat().resolvedOptions().timeZone });
  const create = action(async () => {
    await call("PUT", `pools/${encodeURIComponent(id.value)}`, { zone: zone.value });
    await render();
  });
  return [wide(card("There is no pool yet", "A pool is a group of buildings that is planned as one.",
    isOperator() && el("form.row", { onsubmit: create }, field("Id", id), field("Time zone", zone), el("button.primary", {}, "Create"))))];
}

function stopButton(pool) {
  const toggle = action(async () => {
    if (!pool.stopped && !confirm(`Release every building of ${pool.id} now? Its commitments will not be delivered.`)) return;
    await call(pool.stopped ? "DELETE" : "POST", `pools/${pool.id}/stop`);
    await render();
  });
  return el(pool.stopped ? "button.primary" : "button.danger", { id: "stop", onclick: toggle }, pool.stopped ? "Resume" : "Emergency stop");
}

function controls(view, pools) {
  const { pool, date, page, asset } = view;
  const goTo = (to) => { location.hash = ["#", pool.id, to, page, asset].filter(Boolean).join("/"); };
  const step = (days, label, title) => el("button", {
    title, ariaLabel: title, onclick: () => goTo(new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10)),
  }, label);
  const tab = (name, label) => el("a", { href: view.link(name), ariaCurrent: name === page ? "page" : null }, label);
  return [
    el("select", { ariaLabel: "Pool", onchange: (event) => { location.hash = `#/${event.target.value}`; } },
      pools.map(({ id }) => el("option", { selected: id === pool.id }, id))),
    el("nav", {}, step(-1, "‹", "The day before"),
      el("input", { type: "date", ariaLabel: "Day", value: date, onchange: (event) => event.target.value && goTo(event.target.value) }),
      step(1, "›", "The day after")),
    el("nav", {}, tab("day", "Day"), isOperator() && tab("request", "Request"), tab("gateways", "Gateways"), tab("audit", "Audit")),
    el("span.spacer"),
    isOperator() && stopButton(pool),
  ];
}

async function viewOf(pools) {
  const [, poolId, wantedDate, wantedPage, asset] = location.hash.split("/");
  const pool = pools.find(({ id }) => id === poolId) ?? pools[0];
  const date = /^\d{4}-\d\d-\d\d$/.test(wantedDate) ? wantedDate : pool.today;
  const dayPath = `pools/${pool.id}/days/${date}`;
  const link = (page = "day") => `#/${pool.id}/${date}/${page}`;
  return {
    pool, date, asset, dayPath, link,
    page: Object.hasOwn(PAGES, wantedPage) ? wantedPage : "day",
    day: { ...(await get(dayPath)), zone: pool.zone },
    buildingLink: (id) => `${link("building")}/${id}`,
    refresh: render,
  };
}

let renders = 0;
let isLive = false;

async function render() {
  const turn = ++renders;
  const { items: pools } = await get("pools?limit=1000");
  const view = pools.length ? await viewOf(pools) : null;
  const content = view ? await PAGES[view.page](view) : firstPoolPage();
  if (turn !== renders) return;
  const logOut = action(async () => {
    await call("DELETE", "session");
    location.replace("/login.html");
  });
  const fill = (selector, parts) => document.querySelector(selector).replaceChildren(...parts.filter(Boolean));
  fill("header", [
    el("a.brand", { href: "#" }, el("img", { src: "/icon.svg", alt: "" }), "flexpool"),
    ...(view ? controls(view, pools) : [el("span.spacer")]),
    el("button", { onclick: logOut, title: `${session.name}, ${session.role}` }, "Log out"),
  ]);
  fill("main", [
    view?.pool.stopped && el("p.banner.bad.wide", { id: "stopped" }, "This pool is stopped. Its buildings are released, and nothing is planned."),
    ...content,
  ]);
  isLive = ["day", "building"].includes(view?.page);
  showError(null);
}

addEventListener("hashchange", () => render().catch(showError));
setInterval(() => {
  if (isLive && !document.hidden && !document.querySelector(".in-use, header :is(input, select):focus")) render().catch(showError);
}, REFRESH_MS);
get("session").then((caller) => Object.assign(session, caller)).then(render).catch(showError);
