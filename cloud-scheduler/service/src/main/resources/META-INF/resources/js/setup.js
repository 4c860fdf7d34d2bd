/** Leads a new pool through its first steps. */
import { go } from "./address.js";
import { call, get } from "./api.js";
import { el, heading, pill, wideCard } from "./dom.js";
import { enrolmentForm } from "./enrolment.js";
import { count, localTime, plusDays, several } from "./format.js";
import { form, textField } from "./forms.js";
import { WEATHER_HINT, objectiveForm, weatherCoverage, weatherForm } from "./settings.js";

/** @param {string} title @param {boolean | "optional"} done @param {Child} hint @param {Child[]} content */
const step = (title, done, hint, ...content) =>
  wideCard(
    [title, " ", done === true ? pill("good", "done") : pill("soft", done || "to do")],
    hint,
    ...content,
  );

export async function newPoolPage() {
  /** @param {Record<string, any>} values */
  async function create({ id, ...settings }) {
    /** @type {Api<"PagePoolView">} */
    const { items } = await get("pools?limit=1000");
    if (items.some((pool) => pool.id === id)) throw new Error(`There is a pool ${id} already.`);
    await call("PUT", `pools/${encodeURIComponent(id)}`, settings);
    go(`#/${id}//setup`);
  }
  return [
    heading("Set up a pool"),
    step(
      "1. The pool",
      false,
      "A pool is a group of homes that is planned as one. Its time zone cannot be changed later.",
      form(
        [
          textField("Id: letters, digits, - and _", "id", { required: true }),
          textField("Time zone", "zone", {
            required: true,
            value: Intl.DateTimeFormat().resolvedOptions().timeZone,
          }),
          textField("Currency", "currency", { required: true, value: "EUR", size: 4 }),
        ],
        "Create the pool",
        create,
      ),
    ),
    el(
      "p.soft.wide",
      {},
      "Then come its location and weather, its objective, its first gateways and its first plan.",
    ),
  ];
}

/** @param {View} view */
export async function setupPage(view) {
  const { pool, poolPath, link } = view;
  const tomorrow = plusDays(pool.today, 1);
  /** @type {[Api<"Progress">, Api<"DayView">, Api<"Coverage">]} */
  const [progress, day, coverage] = await Promise.all([
    get(`${poolPath}/progress`),
    get(`${poolPath}/days/${tomorrow}`),
    get(`${poolPath}/coverage`),
  ]);
  const { enrolled, online, offering } = progress;

  return [
    heading(`Set up ${pool.id}`),
    step("1. The pool", true, `Its days are those of ${pool.zone}.`),
    step(
      "2. Location and weather",
      progress.weather,
      WEATHER_HINT,
      weatherCoverage(coverage),
      weatherForm(view, coverage),
    ),
    step(
      "3. Objective",
      progress.objective || "optional",
      "What the pool does each day. Without one, it only serves the requests that you add.",
      objectiveForm(view, progress),
      el(
        "p",
        {},
        ...(progress.load
          ? [
              "The grid and its stations are on ",
              el("a", { href: link("load") }, "the page Load"),
              ".",
            ]
          : [
              "To cut a grid's peak or to hold a station's limit, also ",
              el("a", { href: link("load") }, "add its measured load"),
              " and its stations.",
            ]),
      ),
    ),
    step(
      "4. First gateways",
      progress.enrolled > 0,
      "Each gets a file, agent.toml, for its installer. A gateway learns its home for 11 days or more before it offers.",
      el(
        "p",
        {},
        `${several(enrolled, "gateway")} enrolled, ${count(online)} online, ${count(offering)} ready to offer.`,
      ),
      await enrolmentForm(view),
    ),
    step(
      "5. First plan",
      progress.planned,
      `Tomorrow is planned on ${localTime(day.gate, pool.zone)}. Its weather goes out some hours before, and gateways answer with offers.`,
      el(
        "p",
        {},
        day.forecast_failure
          ? `No weather yet: ${day.forecast_failure}`
          : day.forecast_published
            ? `The weather has gone out, and ${several(day.offers, "offer")} came back.`
            : "The weather has not gone out yet.",
      ),
      el(
        "div.row",
        {},
        el("a.button", { href: link("day", tomorrow) }, "See tomorrow"),
        el("a.button", { href: link("request", tomorrow) }, "Add a request for tomorrow"),
      ),
    ),
  ];
}
