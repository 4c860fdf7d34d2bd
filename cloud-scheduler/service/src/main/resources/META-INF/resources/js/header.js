/** The bar above every page. It takes nothing but the list of pools, so that no other call can take the stop away. */
import { go } from "./address.js";
import { call, isOperator, session } from "./api.js";
import { button, el, tab } from "./dom.js";
import { dateIn, mayOpen } from "./routes.js";
import { forgetSecrets } from "./secrets.js";
import { stopButton } from "./stop.js";

/** Each has its label, its page, and the other pages that belong to it. */
const POOL_TABS = [
  ["Day", "day", "request"],
  ["Load", "load"],
  ["Trends", "month", "week", "season"],
  ["Statement", "statement"],
  ["Gateways", "gateways", "building"],
  ["Grid", "grid"],
  ["Settings", "settings"],
  ["Log", "audit"],
];

/** @param {Api<"PoolView"> | undefined} pool @param {Api<"PoolView">[]} pools */
const poolChoice = (pool, pools) =>
  el(
    "select",
    {
      "aria-label": "Pool",
      value: pool?.id ?? "",
      onChange: (/** @type {{ currentTarget: HTMLSelectElement }} */ event) =>
        go(`#/${event.currentTarget.value}`),
    },
    !pool && el("option", { value: "" }, "Choose a pool…"),
    pools.map(({ id }) => el("option", { key: id, value: id }, id)),
    mayOpen("new") && el("option", { value: "//new" }, "New pool…"),
  );

async function logOut() {
  if (!forgetSecrets()) return;
  await call("DELETE", "session");
  location.replace("/login.html");
}

/** @param {Api<"PoolView"> | undefined} pool @param {Api<"PoolView">[]} pools @param {Address} at */
export function header(pool, pools, { date, page }) {
  const base = pool ? `#/${pool.id}/${dateIn(pool, date)}` : "#//";
  const tabs = [
    ...(pool ? POOL_TABS : []),
    ["Alerts", "alerts"],
    ["Access", "access"],
    [session.name ?? "", "account"],
  ];
  return el(
    "header",
    {},
    el(
      "a.brand",
      { href: pool ? `#/${pool.id}` : "#///pools" },
      el("img", { src: "/icon.svg", alt: "" }),
      "flexpool",
    ),
    pools.length > 0 && poolChoice(pool, pools),
    el(
      "nav",
      { "aria-label": "Pages" },
      tabs.map(
        ([label, ...pages]) =>
          mayOpen(pages[0]) && tab(`${base}/${pages[0]}`, label, pages.includes(page)),
      ),
    ),
    el("span.spacer"),
    pool && isOperator() && stopButton(pool),
    button("Log out", logOut),
  );
}
