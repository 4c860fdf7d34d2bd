/** The frame around every page. An address is #/pool/date/page/more. */
import { accessPage, accountPage } from "./access.js";
import { alertsPage } from "./alerts.js";
import { call, get, isOperator, session } from "./api.js";
import { buildingPage } from "./building.js";
import { gridPage } from "./contracts.js";
import { dayPage } from "./day.js";
import { banner, button, el, heading, nodes, showError } from "./dom.js";
import { gatewaysPage } from "./gateways.js";
import { loadPage } from "./load.js";
import { logPage } from "./log.js";
import { periodPage } from "./period.js";
import { requestPage } from "./request.js";
import { settingsPage } from "./settings.js";
import { newPoolPage, setupPage } from "./setup.js";
import { statementPage } from "./statement.js";
import { stopButton, stoppedBanner } from "./stop.js";

const REFRESH_MS = 15_000;
const PATIENCE_MS = 2000;

/** @type {Record<string, (view: View) => Promise<Child[]>>} */
const POOL_PAGES = {
  setup: setupPage,
  day: dayPage,
  request: requestPage,
  building: buildingPage,
  week: periodPage,
  month: periodPage,
  season: periodPage,
  statement: statementPage,
  load: loadPage,
  gateways: gatewaysPage,
  grid: gridPage,
  settings: settingsPage,
  audit: logPage,
};

/** @type {Record<string, (refresh: View["refresh"]) => Promise<Child[]>>} */
const OTHER_PAGES = {
  new: newPoolPage,
  alerts: alertsPage,
  access: accessPage,
  account: accountPage,
};

/** @param {Api<"PoolView">} pool @param {string} wanted */
const dateIn = (pool, wanted) => (/^\d{4}-\d\d-\d\d$/.test(wanted) ? wanted : pool.today);

/** It takes nothing but the list of pools, so that no other call can take the stop away.
 * @param {Api<"PoolView"> | undefined} pool @param {Api<"PoolView">[]} pools @param {string} date @param {string} page */
function header(pool, pools, date, page) {
  const tab = (/** @type {string} */ name, /** @type {string} */ label, also = [name]) =>
    el(
      "a",
      {
        href: pool ? `#/${pool.id}/${dateIn(pool, date)}/${name}` : `#///${name}`,
        ariaCurrent: also.includes(page) ? "page" : null,
      },
      label,
    );
  const choose = el(
    "select",
    {
      ariaLabel: "Pool",
      onchange: () => {
        location.hash = `#/${choose.value}`;
      },
    },
    pools.map(({ id }) => el("option", { value: id, selected: id === pool?.id }, id)),
    isOperator() && el("option", { value: "//new", selected: page === "new" }, "New pool…"),
  );
  return [
    el("a.brand", { href: "#" }, el("img", { src: "/icon.svg", alt: "" }), "flexpool"),
    pool && choose,
    el(
      "nav",
      { ariaLabel: "Pages" },
      pool && [
        tab("day", "Day", ["day", "request"]),
        tab("load", "Load"),
        tab("month", "Trends", ["week", "month", "season"]),
        tab("statement", "Statement"),
        tab("gateways", "Gateways", ["gateways", "building"]),
        tab("grid", "Grid"),
        isOperator() && tab("settings", "Settings"),
        tab("audit", "Log"),
      ],
      tab("alerts", "Alerts"),
      isOperator() && tab("access", "Access"),
      tab("account", session.name ?? ""),
    ),
    el("span.spacer"),
    pool && isOperator() && stopButton(pool, render),
    button("Log out", () => call("DELETE", "session").then(() => location.replace("/login.html"))),
  ];
}

/** @param {Api<"PoolView">} pool @param {string} wantedDate @param {string} wantedPage @param {string[]} more @returns {Promise<View>} */
async function viewOf(pool, wantedDate, wantedPage, more) {
  const date = dateIn(pool, wantedDate);
  const poolPath = `pools/${pool.id}`;
  const dayPath = `${poolPath}/days/${date}`;
  const link = (page = "day", day = date) => `#/${pool.id}/${day}/${page}`;
  const firstPage = async () =>
    isOperator() && !(await get(`${poolPath}/progress`)).planned ? "setup" : "day";
  return {
    pool,
    date,
    more,
    poolPath,
    dayPath,
    link,
    page: Object.hasOwn(POOL_PAGES, wantedPage) ? wantedPage : await firstPage(),
    day: { ...(await get(dayPath)), zone: pool.zone },
    buildingLink: (asset) => `${link("building")}/${asset}`,
    refresh: render,
  };
}

let renders = 0;
let isLive = false;

/** @type {Api<"PoolView">[]} */
let pools = [];

/** Without the database, the service still knows them. Without the service, the last list stays. @returns {Promise<Api<"PoolView">[]>} */
function loadPools() {
  const late = new Promise((_, reject) => setTimeout(reject, PATIENCE_MS));
  return Promise.race([get("pools?limit=1000"), late]).then(
    ({ items }) => items,
    () => get("status").then((status) => status.pools),
  );
}

/** @param {Api<"PoolView"> | undefined} pool @param {string} date @param {string} wantedPage @param {string[]} more */
async function pageOf(pool, date, wantedPage, more) {
  const view =
    pool && !Object.hasOwn(OTHER_PAGES, wantedPage)
      ? await viewOf(pool, date, wantedPage, more)
      : null;
  const page = view?.page ?? (Object.hasOwn(OTHER_PAGES, wantedPage) ? wantedPage : "new");
  return { page, content: await (view ? POOL_PAGES[page](view) : OTHER_PAGES[page](render)) };
}

/** @param {string} [notice] says what has just been done */
async function render(notice) {
  const turn = ++renders;
  const [, poolId, date, wantedPage, ...more] = location.hash.split("/");
  const trouble = await loadPools().then(
    (all) => {
      pools = all;
    },
    (failure) => failure,
  );
  const pool = pools.find(({ id }) => id === poolId) ?? pools[0];
  const drawHeader = (/** @type {string} */ page) =>
    document.querySelector("header")?.replaceChildren(...nodes(header(pool, pools, date, page)));
  if (turn !== renders) return;
  drawHeader(wantedPage);

  const { page, content, failure } = await (
    trouble ? Promise.reject(trouble) : pageOf(pool, date, wantedPage, more)
  ).then(
    (drawn) => ({ ...drawn, failure: null }),
    (cause) => ({
      page: wantedPage,
      content: heading(
        "This page could not be loaded",
        button("Try again", () => render()),
      ),
      failure: cause,
    }),
  );
  if (turn !== renders) return;
  if (page !== wantedPage) drawHeader(page);
  document
    .querySelector("main")
    ?.replaceChildren(
      ...nodes([
        notice && Object.assign(banner(notice, "good"), { id: "notice", role: "status" }),
        pool?.stopped && stoppedBanner(pool),
        content,
      ]),
    );
  document.title = `${document.querySelector("h1")?.textContent} · flexpool`;
  isLive = Boolean(failure) || ["day", "load", "building", "setup", "grid"].includes(page);
  showError(failure);
}

addEventListener("hashchange", () =>
  render()
    .then(() => scrollTo(0, 0))
    .catch(showError),
);
// What was typed, or is shown only once, must not be refreshed away.
addEventListener(
  "input",
  (event) =>
    event.target instanceof Element && event.target.closest("form")?.classList.add("in-use"),
);
setInterval(() => {
  if (
    isLive &&
    !document.hidden &&
    !document.querySelector(".in-use, details[open], :is(input, select):focus")
  )
    render().catch(showError);
}, REFRESH_MS);

function start() {
  get("session")
    .then((caller) => Object.assign(session, caller))
    .then(
      () => render(),
      (failure) => {
        showError(failure);
        setTimeout(start, PATIENCE_MS);
      },
    );
}
start();
