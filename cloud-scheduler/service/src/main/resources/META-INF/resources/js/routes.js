/** Which page an address leads to, who may open it, and whether it refreshes by itself. */
import { accessPage, accountPage } from "./access.js";
import { go } from "./address.js";
import { alertsPage } from "./alerts.js";
import { get, isInstaller, isOperator, runsService } from "./api.js";
import { buildingPage } from "./building.js";
import { gridPage } from "./contracts.js";
import { dayPage } from "./day.js";
import { banner, heading } from "./dom.js";
import { gatewaysPage } from "./gateways.js";
import { loadPage } from "./load.js";
import { logPage } from "./log.js";
import { periodPage } from "./period.js";
import { poolsPage } from "./pools.js";
import { requestPage } from "./request.js";
import { settingsPage } from "./settings.js";
import { newPoolPage, setupPage } from "./setup.js";
import { statementPage } from "./statement.js";

/**
 * @template Subject
 * @typedef {object} Route
 * @property {(subject: Subject) => Promise<Child[]>} show
 * @property {() => boolean} may whether this person may open it
 * @property {boolean} [still] whether it is refreshed only by what is done on it
 */

const anyone = () => true;
const readers = () => !isInstaller();

/** @type {Record<string, Route<View>>} */
const POOL_PAGES = {
  setup: { show: setupPage, may: isOperator },
  day: { show: dayPage, may: readers },
  request: { show: requestPage, may: isOperator, still: true },
  building: { show: buildingPage, may: anyone },
  week: { show: periodPage, may: readers, still: true },
  month: { show: periodPage, may: readers, still: true },
  season: { show: periodPage, may: readers, still: true },
  statement: { show: statementPage, may: readers, still: true },
  load: { show: loadPage, may: readers },
  gateways: { show: gatewaysPage, may: anyone },
  grid: { show: gridPage, may: readers },
  settings: { show: settingsPage, may: isOperator },
  audit: { show: logPage, may: readers },
};

/** @type {Record<string, Route<Api<"PoolView">[]>>} */
const OTHER_PAGES = {
  pools: { show: poolsPage, may: anyone },
  new: { show: newPoolPage, may: runsService },
  alerts: { show: alertsPage, may: readers },
  access: { show: accessPage, may: runsService },
  account: { show: accountPage, may: anyone, still: true },
};

const ROUTES = new Map(Object.entries({ ...POOL_PAGES, ...OTHER_PAGES }));

/** @param {string} page */
export const mayOpen = (page) => Boolean(ROUTES.get(page)?.may());

/** @param {string} page */
export const isStill = (page) => Boolean(ROUTES.get(page)?.still);

/** @param {Api<"PoolView">} pool @param {string} wanted */
export const dateIn = (pool, wanted) => (/^\d{4}-\d\d-\d\d$/.test(wanted) ? wanted : pool.today);

/** The page for an address that names none. @param {Api<"PoolView"> | undefined} pool @param {Api<"PoolView">[]} pools */
async function firstPage(pool, pools) {
  if (pool && isInstaller()) return `#/${pool.id}//gateways`;
  if (pool)
    return isOperator() && !(await get(`pools/${pool.id}/progress`)).planned
      ? `#/${pool.id}//setup`
      : `#/${pool.id}//day`;
  if (pools.length === 1) return `#/${pools[0].id}`;
  return pools.length === 0 && mayOpen("new") ? "#///new" : "#///pools";
}

/** @param {Api<"PoolView">} pool @param {Address} wanted @returns {Promise<View>} */
async function viewOf(pool, { date: wantedDate, page, more }) {
  const date = dateIn(pool, wantedDate);
  const poolPath = `pools/${pool.id}`;
  const dayPath = `${poolPath}/days/${date}`;
  const link = (to = "day", day = date) => `#/${pool.id}/${day}/${to}`;
  return {
    pool,
    date,
    page,
    more,
    poolPath,
    dayPath,
    link,
    day: { ...(isInstaller() ? null : await get(dayPath)), zone: pool.zone },
    buildingLink: (asset) => `${link("building")}/${asset}`,
  };
}

/** Fetches and describes a page. No pool ever stands in for the one that was asked for.
 * @param {Address} wanted @param {Api<"PoolView">[]} pools @returns {Promise<Child[]>} */
export async function contentOf(wanted, pools) {
  const { page } = wanted;
  const pool = pools.find(({ id }) => id === wanted.pool);
  const isOther = Object.hasOwn(OTHER_PAGES, page);
  if (wanted.pool && !pool) {
    return [
      banner(`There is no pool ${wanted.pool} that you may open. It may have been deleted.`, "bad"),
      await poolsPage(pools),
    ];
  }
  if (!isOther && !(pool && ROUTES.has(page))) {
    const before = location.hash;
    const first = await firstPage(pool, pools);
    if (location.hash === before) go(first, { replace: true });
    return [];
  }
  if (!mayOpen(page)) return [heading("This page is not for your role")];
  return pool && !isOther
    ? POOL_PAGES[page].show(await viewOf(pool, wanted))
    : OTHER_PAGES[page].show(pools);
}
