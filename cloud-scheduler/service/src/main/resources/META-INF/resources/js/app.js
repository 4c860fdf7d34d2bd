/** The frame around every page. An address is #/pool/date/page/more. */
import { accessPage, accountPage } from "./access.js";
import { call, get, isOperator, session } from "./api.js";
import { buildingPage } from "./building.js";
import { gridPage } from "./contracts.js";
import { dayPage } from "./day.js";
import { banner, button, el, nodes, showError } from "./dom.js";
import { gatewaysPage } from "./gateways.js";
import { logPage } from "./log.js";
import { periodPage } from "./period.js";
import { requestPage } from "./request.js";
import { settingsPage } from "./settings.js";
import { newPoolPage, setupPage } from "./setup.js";
import { statementPage } from "./statement.js";

const REFRESH_MS = 15_000;

/** @type {Record<string, (view: View) => Promise<Child[]>>} */
const POOL_PAGES = {
  setup: setupPage, day: dayPage, request: requestPage, building: buildingPage,
  week: periodPage, month: periodPage, season: periodPage, statement: statementPage,
  gateways: gatewaysPage, grid: gridPage, settings: settingsPage, audit: logPage,
};

/** @type {Record<string, (refresh: View["refresh"]) => Promise<Child[]>>} */
const OTHER_PAGES = { new: newPoolPage, access: accessPage, account: accountPage };

/** @param {Api<"PoolView">} pool */
function stopButton({ id, stopped }) {
  const toggle = () => call(stopped ? "DELETE" : "POST", `pools/${id}/stop`).then(() => render());
  return Object.assign(stopped
    ? button("Resume", toggle, { style: "primary" })
    : button("Emergency stop", toggle, { style: "danger", ask: `Release every building of ${id} now? Its promises will not be kept.` }), { id: "stop" });
}

/** @param {View | null} view @param {Api<"PoolView">[]} pools @param {string} page */
function header(view, pools, page) {
  const tab = (/** @type {string} */ name, /** @type {string} */ label, also = [name]) =>
    el("a", { href: view?.link(name) ?? `#///${name}`, ariaCurrent: also.includes(page) ? "page" : null }, label);
  const choose = el("select", { ariaLabel: "Pool", onchange: () => { location.hash = `#/${choose.value}`; } },
    pools.map(({ id }) => el("option", { value: id, selected: id === view?.pool.id }, id)),
    isOperator() && el("option", { value: "//new", selected: page === "new" }, "New pool…"));
  return [
    el("a.brand", { href: "#" }, el("img", { src: "/icon.svg", alt: "" }), "flexpool"),
    view && choose,
    el("nav", { ariaLabel: "Pages" },
      view && [
        tab("day", "Day", ["day", "request"]), tab("month", "Trends", ["week", "month", "season"]), tab("statement", "Statement"),
        tab("gateways", "Gateways", ["gateways", "building"]), tab("grid", "Grid"), isOperator() && tab("settings", "Settings"), tab("audit", "Log"),
      ],
      isOperator() && tab("access", "Access"), tab("account", session.name ?? "")),
    el("span.spacer"),
    view && isOperator() && stopButton(view.pool),
    button("Log out", () => call("DELETE", "session").then(() => location.replace("/login.html"))),
  ];
}

/** @param {Api<"PoolView">} pool @param {string} wantedDate @param {string} wantedPage @param {string[]} more @returns {Promise<View>} */
async function viewOf(pool, wantedDate, wantedPage, more) {
  const date = /^\d{4}-\d\d-\d\d$/.test(wantedDate) ? wantedDate : pool.today;
  const poolPath = `pools/${pool.id}`;
  const dayPath = `${poolPath}/days/${date}`;
  const link = (page = "day", day = date) => `#/${pool.id}/${day}/${page}`;
  const firstPage = async () => (isOperator() && !(await get(`${poolPath}/progress`)).planned ? "setup" : "day");
  return {
    pool, date, more, poolPath, dayPath, link,
    page: Object.hasOwn({ ...POOL_PAGES, ...OTHER_PAGES }, wantedPage) ? wantedPage : await firstPage(),
    day: { ...(await get(dayPath)), zone: pool.zone },
    buildingLink: (asset) => `${link("building")}/${asset}`,
    refresh: render,
  };
}

let renders = 0;
let isLive = false;

/** @param {string} [notice] says what has just been done */
async function render(notice) {
  const turn = ++renders;
  const [, poolId, date, wantedPage, ...more] = location.hash.split("/");
  /** @type {Api<"PagePoolView">} */
  const { items: pools } = await get("pools?limit=1000");
  const view = pools.length ? await viewOf(pools.find(({ id }) => id === poolId) ?? pools[0], date, wantedPage, more) : null;
  const page = view?.page ?? (Object.hasOwn(OTHER_PAGES, wantedPage) ? wantedPage : "new");
  const content = await (view && page in POOL_PAGES ? POOL_PAGES[page](view) : OTHER_PAGES[page](render));
  if (turn !== renders) return;

  document.querySelector("header")?.replaceChildren(...nodes(header(view, pools, page)));
  document.querySelector("main")?.replaceChildren(...nodes([
    notice && Object.assign(banner(notice, "good"), { id: "notice", role: "status" }),
    view?.pool.stopped && Object.assign(banner("This pool is stopped. Its buildings are released, and nothing is planned.", "bad"), { id: "stopped" }),
    content,
  ]));
  document.title = `${document.querySelector("h1")?.textContent} · flexpool`;
  isLive = ["day", "building", "setup"].includes(page);
  showError(null);
}

addEventListener("hashchange", () => render().then(() => scrollTo(0, 0)).catch(showError));
// What was typed, or is shown only once, must not be refreshed away.
addEventListener("input", (event) => event.target instanceof Element && event.target.closest("form")?.classList.add("in-use"));
setInterval(() => {
  if (isLive && !document.hidden && !document.querySelector(".in-use, :is(input, select):focus")) render().catch(showError);
}, REFRESH_MS);
get("session").then((caller) => Object.assign(session, caller)).then(() => render()).catch(showError);
