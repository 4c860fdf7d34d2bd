/** The grid's measured load, and its forecast. */
import { call, get, isOperator } from "./api.js";
import { chart, clockAt, plus } from "./charts.js";
import { dayPicker } from "./day.js";
import { banner, button, card, el, figure, heading, wide } from "./dom.js";
import { amount, count, dateText, localTime, several } from "./format.js";
import { fileOptions, form, query, textField } from "./forms.js";

/** Nine slots in ten lie within so many standard errors of their forecast. */
const BAND_ERRORS = 1.645;

const LOAD_HINT = "The whole load of the grid, with the pool's heat pumps in it. Once a day of it is known, the objective \"Cut the daily peak\" is planned on its forecast.";

/** @param {View} view */
const loadForm = ({ poolPath, refresh }) => form([
  textField("The load's history, with the outdoor temperature if you have it", "file", { type: "file", required: true }), fileOptions(),
], "Add the load", async (values) => {
  /** @type {Api<"LoadReceipt">} */
  const { taken } = await call("POST", `${poolPath}/load?${query(values)}`, values.file);
  await refresh(`Took ${several(taken, "slot")} of the load. Its forecast follows in a moment.`);
});

/** The times of the slots that have passed and have a quality, such as "03:00 to 09:15".
 * @param {View} view @param {Api<"LoadView">} load @param {string} wanted */
function timesOf({ day, pool }, { quality }, wanted) {
  const passed = Math.floor((Date.parse(pool.now) - Date.parse(day.start)) / 900_000);
  const is = (/** @type {number} */ slot) => slot < passed && quality[slot] === wanted;
  return [...quality.keys()].filter((slot) => is(slot) && !is(slot - 1)).map((first) => {
    let end = first;
    while (is(end)) end++;
    return `${clockAt(day, first)} to ${clockAt(day, end)}`;
  });
}

/** @param {View} view @param {Api<"LoadView">} load */
function qualityCard(view, load) {
  const lines = Object.entries({ missing: "Missing", frozen: "Frozen, and left out", absurd: "Absurd, and left out" })
    .map(([quality, label]) => ({ label, times: timesOf(view, load, quality) }))
    .filter(({ times }) => times.length > 0)
    .map(({ label, times }) => el("p", {}, `${label}: ${times.join(", ")}.`));
  return wide(card("The readings of this day", `${count(load.late_readings)} came late, and ${count(load.repeated_readings)} came again.`,
    lines.length > 0 ? lines : el("p", {}, "No slot that has passed is missing, frozen or absurd.")));
}

/** @param {View} view */
const holidaysForm = ({ pool, poolPath, refresh }) => form([
  textField("Dates such as 2026-08-01, with spaces between", "holidays", { value: pool.holidays.join(" "), size: 30 }),
], "Set the holidays", ({ holidays }) => call("PATCH", poolPath, { holidays: holidays?.match(/[^\s,]+/g) ?? null }).then(() => refresh("Saved.")));

/** @param {View} view */
export async function loadPage(view) {
  const { pool, poolPath, day, date } = view;
  /** @type {Api<"LoadView">} */
  const load = await get(`${view.dayPath}/load`);
  const hasForecast = load.forecast_kw.some((kw) => kw != null);
  const isKnown = hasForecast || Boolean(load.latest) || load.month_peak_kw != null;
  return [
    heading(`The grid's load on ${dateText(date, { dateStyle: "full" })}`, dayPicker(view)),
    !isKnown && banner("No load is known for this month."),
    isKnown && [
      !hasForecast && date >= pool.today && banner("There is no forecast for this day. Today and tomorrow get one once each time of day has been measured."),
      el("div.figures.wide", {},
        figure("Latest reading", amount(load.latest?.kw, "kW"), load.latest ? localTime(load.latest.time, pool.zone) : "none in the last week"),
        figure("The month's peak so far", amount(load.month_peak_kw, "kW"), "its highest quarter of an hour"),
        figure("What it would have been", amount(load.unsteered_month_peak_kw, "kW"), "by the offered baselines")),
      wide(card("Measured and forecast", "In kW. The forecast is of the load without steering. Nine slots in ten should lie within its band.", chart(day, [
        { label: "Low", values: plus(load.forecast_kw, load.error_kw, -BAND_ERRORS), colour: "grey", dashed: true },
        { label: "High", values: plus(load.forecast_kw, load.error_kw, BAND_ERRORS), colour: "grey", dashed: true, fillTo: 0 },
        { label: "Forecast", values: load.forecast_kw, colour: "violet" },
        { label: "Without steering", values: load.unsteered_kw, colour: "up", dashed: true },
        { label: "Measured", values: load.measured_kw.map((kw, slot) => (load.quality[slot] === "absurd" ? null : kw)), colour: "blue" },
      ], { height: 300 }))),
      qualityCard(view, load),
    ],
    isOperator() && [
      wide(card("History", [LOAD_HINT, " Live readings go to ", el("code", {}, `POST /api/v1/${poolPath}/load`), "."], loadForm(view),
        isKnown && button("Forget the load", () => call("DELETE", `${poolPath}/load`).then(() => view.refresh("The load is forgotten.")),
          { style: "danger", ask: `Forget all of the measured load of ${pool.id}?` }))),
      wide(card("Holidays", "They are forecast as Sundays. Without any, those are 1 January, Good Friday, Easter Monday, and 25 and 26 December.", holidaysForm(view))),
    ],
  ];
}
