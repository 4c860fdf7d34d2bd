/** Loads the page of the address, draws it in its frame, and keeps it current. */
import { address } from "./address.js";
import { get, isInstaller, session } from "./api.js";
import { button, el, heading } from "./dom.js";
import { header } from "./header.js";
import { beginVisit, frame, refresh, visit } from "./page.js";
import { Fragment, h, render } from "./preact.js";
import { contentOf, isStill } from "./routes.js";
import { secretsTray } from "./secrets.js";
import { stopOf, stoppedBanner } from "./stop.js";

const REFRESH_MS = 15_000;
const TICK_MS = 2000;
const PATIENCE_MS = 2000;

/** @type {Api<"PoolView">[]} */
let pools = [];

/** Who has confirmed the stop of the pool that is shown. @type {StopState} */
let stop = null;

/** What is on the screen. Its forms begin anew with each `key`. */
let shown = { at: address(), key: 0, visit, content: /** @type {Child} */ (null) };

/** Why the last load failed. */
let failure = "";

let loads = 0;
let dueAt = Infinity;

const currentPool = () => pools.find(({ id }) => id === address().pool);

function draw() {
  const at = address();
  const pool = currentPool();
  const error = visit.error || failure;
  render(
    h(
      Fragment,
      {},
      header(pool, pools, at),
      el(
        "div.notices",
        {},
        error && el("p.banner.bad", { id: "error", role: "alert" }, error),
        visit.notice && el("p.banner.good", { id: "notice", role: "status" }, visit.notice),
        secretsTray(),
      ),
      el(
        "main",
        {},
        pool?.stopped && !isInstaller() && stoppedBanner(pool, stop),
        // One pool's page must never stand under another's name.
        shown.at.pool === at.pool && h(Fragment, { key: shown.key }, shown.content),
      ),
    ),
    document.body,
  );
  document.title = [document.querySelector("h1")?.textContent, "flexpool"]
    .filter(Boolean)
    .join(" · ");
}

/** Without the database, the service still knows them. @returns {Promise<Api<"PoolView">[]>} */
function fetchPools() {
  const late = new Promise((_, reject) => setTimeout(reject, PATIENCE_MS));
  return Promise.race([get("pools?limit=1000"), late]).then(
    ({ items }) => items,
    () => get("status").then((status) => status.pools),
  );
}

async function loadStop() {
  const pool = currentPool();
  const state = pool?.stopped && !isInstaller() ? await stopOf(pool) : null;
  if (pool?.id === currentPool()?.id) stop = state;
  draw();
}

/** @param {Address} at @param {Child} content */
function show(at, content) {
  const isNew = shown.visit !== visit;
  // Another day of the same page keeps the focus and what was typed.
  const isAnotherDay =
    shown.at.date !== at.date &&
    String([shown.at.page, shown.at.more]) === String([at.page, at.more]) &&
    shown.at.pool === at.pool;
  shown = { at, visit, content, key: shown.key + (isNew && !isAnotherDay ? 1 : 0) };
  draw();
  if (isNew) scrollTo(0, 0);
}

/** Of two loads side by side, the later one counts. A page that fails to refresh stays as it was. */
async function load() {
  const turn = ++loads;
  const at = address();
  dueAt = Infinity;
  visit.refreshMs = undefined;
  try {
    const fetched = await fetchPools();
    if (turn !== loads) return;
    pools = fetched;
    loadStop();
    const content = await contentOf(at, pools);
    if (turn !== loads) return;
    failure = "";
    dueAt = Date.now() + (visit.refreshMs ?? (isStill(at.page) ? Infinity : REFRESH_MS));
    show(at, content);
  } catch (cause) {
    if (turn !== loads) return;
    const isShown = shown.visit === visit && shown.content;
    failure = `${isShown ? "This page may be out of date. " : ""}${/** @type {Error} */ (cause).message}`;
    dueAt = Date.now() + 2 * TICK_MS;
    show(
      at,
      isShown
        ? shown.content
        : heading(
            "This page could not be loaded",
            button("Try again", () => refresh()),
          ),
    );
  }
}

function tick() {
  if (document.hidden) return;
  if (visit.notice && Date.now() >= visit.noticeEndsAt) {
    visit.notice = "";
    draw();
  }
  if (Date.now() >= dueAt) load();
  else if (currentPool()?.stopped) loadStop();
}

async function start() {
  try {
    Object.assign(session, await get("session"));
  } catch (cause) {
    render(
      el("p.banner.bad", { id: "error", role: "alert" }, /** @type {Error} */ (cause).message),
      document.body,
    );
    setTimeout(start, PATIENCE_MS);
    return;
  }
  Object.assign(frame, { load, draw });
  addEventListener("hashchange", () => {
    beginVisit();
    failure = "";
    stop = null;
    draw();
    load();
  });
  setInterval(tick, TICK_MS);
  await load();
}
start();
