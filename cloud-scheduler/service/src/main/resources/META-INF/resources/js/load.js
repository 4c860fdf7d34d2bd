/** The measured load of the grid and of each station, its forecast, and what is done about it. */
import { call, get, isOperator } from "./api.js";
import { chart, clockAt, plus, slotOf } from "./charts.js";
import { dayPicker } from "./day.js";
import { banner, button, card, el, figure, heading, wideCard } from "./dom.js";
import { amount, count, dateText, localTime, several } from "./format.js";
import { fileOptions, form, query, textField } from "./forms.js";
import { refresh } from "./page.js";
import {
  byUrgency,
  deleteButton,
  measures,
  metersCard,
  stationColumns,
  stationForm,
  stationPill,
  stationsOf,
} from "./stations.js";
import { table } from "./tables.js";

/** The others have their charts on their own pages. */
const CHARTED_STATIONS = 4;

/** Nine slots in ten lie within so many standard errors of their forecast. */
const BAND_ERRORS = 1.645;

const LOAD_HINT =
  'The whole load of the grid, with the pool\'s heat pumps in it. Once a day of it is known, the objective "Cut the peak" is planned on its forecast.';

/** @param {string} path */
const loadForm = (path) =>
  form(
    [
      textField("The load's history, with the outdoor temperature if you have it", "file", {
        type: "file",
        required: true,
      }),
      fileOptions(),
    ],
    "Add the load",
    async (values) => {
      /** @type {Api<"LoadReceipt">} */
      const { taken } = await call("POST", `${path}?${query(values)}`, values.file);
      await refresh(
        `Took ${several(taken, "slot")} of the load. Its forecast follows in a moment.`,
      );
    },
  );

/** The times of the slots that have passed and have a quality, such as "03:00 to 09:15".
 * @param {View} view @param {Api<"LoadView">} load @param {string} wanted */
function timesOf({ day, pool }, { quality }, wanted) {
  const passed = Math.floor((Date.parse(pool.now) - Date.parse(day.start)) / 900_000);
  const is = (/** @type {number} */ slot) => slot < passed && quality[slot] === wanted;
  return [...quality.keys()]
    .filter((slot) => is(slot) && !is(slot - 1))
    .map((first) => {
      let end = first;
      while (is(end)) end++;
      return `${clockAt(day, first)} to ${clockAt(day, end)}`;
    });
}

/** @param {View} view @param {Api<"LoadView">} load */
function qualityCard(view, load) {
  const lines = Object.entries({
    missing: "Missing",
    frozen: "Frozen, and left out",
    absurd: "Absurd, and left out",
  })
    .map(([quality, label]) => ({ label, times: timesOf(view, load, quality) }))
    .filter(({ times }) => times.length > 0)
    .map(({ label, times }) => el("p", {}, `${label}: ${times.join(", ")}.`));
  return wideCard(
    "The readings of this day",
    `${count(load.late_readings)} came late, and ${count(load.repeated_readings)} came again.`,
    lines.length > 0 ? lines : el("p", {}, "No slot that has passed is missing, frozen or absurd."),
  );
}

/** @param {View} view */
const holidaysForm = ({ pool, poolPath }) =>
  form(
    [
      textField("Dates such as 2026-08-01, with spaces between", "holidays", {
        value: pool.holidays.join(" "),
        size: 30,
      }),
    ],
    "Set the holidays",
    ({ holidays }) =>
      call("PATCH", poolPath, { holidays: holidays?.match(/[^\s,]+/g) ?? null }).then(() =>
        refresh("Saved."),
      ),
  );

/** @param {View} view @param {Api<"LoadView">} load @param {Api<"StationView"> | undefined} station */
function notices({ pool, date }, load, station) {
  const { now } = load;
  const needsReadings = station?.limit_kw != null || now.latest;
  return [
    date >= pool.today &&
      !load.forecast_kw.some((kw) => kw != null) &&
      banner(
        `There is no forecast for this day. Today and tomorrow get one once each time of day has been measured.${
          station ? " Until then, plans hold the limit for the pool's homes alone." : ""
        }`,
      ),
    needsReadings &&
      !now.current &&
      banner(
        "Its readings are missing, too slow or not to be believed. Plans go on with a wider margin. Feedback needs a reading every five minutes.",
        now.stale ? "bad" : "warn",
      ),
    station?.homes === 0 &&
      banner("No home is behind this station, so nothing can hold its limit."),
  ];
}

/** @param {View} view @param {Api<"LoadView">} load */
function figures({ pool, day, date }, load) {
  const { now } = load;
  const done = measures(now.level, load.booked_kw[Math.floor(slotOf(day, pool.now))] ?? 0);
  return el(
    "div.figures.wide",
    {},
    figure(
      "Latest reading",
      amount(now.latest?.kw, "kW"),
      now.latest ? localTime(now.latest.time, pool.zone) : "none yet",
      load.limit_kw != null && (now.latest?.kw ?? 0) > load.limit_kw && "bad",
    ),
    date === pool.today &&
      figure(
        load.limit_kw == null ? "Held at" : "Limit",
        amount(load.limit_kw ?? now.hold_kw, "kW"),
        `being done: ${done}`,
      ),
    figure(
      "The month's peak so far",
      amount(load.month_peak_kw, "kW"),
      "its highest quarter of an hour",
    ),
    figure(
      "What it would have been",
      amount(load.unsteered_month_peak_kw, "kW"),
      "by the offered baselines",
    ),
  );
}

/** @param {View} view @param {Api<"LoadView">} load @param {number} height */
const loadChart = ({ day }, load, height) =>
  chart(
    day,
    [
      {
        label: "Low",
        values: plus(load.forecast_kw, load.error_kw, -BAND_ERRORS),
        colour: "grey",
        dashed: true,
      },
      {
        label: "High",
        values: plus(load.forecast_kw, load.error_kw, BAND_ERRORS),
        colour: "grey",
        dashed: true,
        fillTo: 0,
      },
      { label: "Forecast", values: load.forecast_kw, colour: "violet" },
      { label: "With the plan", values: plus(load.forecast_kw, load.booked_kw), colour: "down" },
      { label: "Without steering", values: load.unsteered_kw, colour: "up", dashed: true },
      {
        label: "Measured",
        values: load.measured_kw.map((kw, slot) => (load.quality[slot] === "absurd" ? null : kw)),
        colour: "blue",
      },
      ...(load.limit_kw == null
        ? []
        : [
            {
              label: "Limit",
              values: load.measured_kw.map(() => load.limit_kw ?? null),
              colour: "bad",
              dashed: true,
            },
          ]),
    ],
    { height },
  );

/** @param {View} view @param {Api<"LoadView">} load @param {Api<"StationView"> | undefined} station */
const details = (view, load, station) => [
  notices(view, load, station),
  figures(view, load),
  wideCard(
    "Measured and forecast",
    "In kW. The forecast is of the load without steering. Nine slots in ten should lie within its band.",
    loadChart(view, load, 300),
  ),
  load.feedback_level.some((level) => level) &&
    wideCard(
      "Feedback",
      "The highest share of the homes that were asked to lower, in percent. Each home decides for itself.",
      chart(
        view.day,
        [
          {
            label: "Asked to lower",
            values: load.feedback_level.map((level) => 100 * (level ?? 0)),
            colour: "down",
            filled: true,
          },
        ],
        { unit: "%", height: 130, fromZero: true },
      ),
    ),
  qualityCard(view, load),
];

/** @param {string} path where its readings go @param {string} hint @param {boolean} isKnown */
const historyCard = (path, hint, isKnown) =>
  wideCard(
    "History",
    [hint, " Live readings go to ", el("code", {}, `POST /api/v1/${path}`), "."],
    loadForm(path),
    isKnown &&
      button(
        "Forget the load",
        () => call("DELETE", path).then(() => refresh("The load is forgotten.")),
        { style: "danger", ask: "Forget all of this measured load?" },
      ),
  );

/** @param {View} view @param {string} [station] @returns {Promise<Api<"LoadView">>} */
const loadOf = (view, station) => get(`${view.dayPath}/load?${query({ station })}`);

/** @param {Api<"LoadView">} load */
const isKnown = (load) =>
  load.forecast_kw.some((kw) => kw != null) ||
  Boolean(load.now.latest) ||
  load.month_peak_kw != null;

/** @param {View} view @param {string} id */
async function stationPage(view, id) {
  /** @type {[Api<"StationView">, Api<"LoadView">]} */
  const [station, load] = await Promise.all([
    get(`${view.poolPath}/stations/${id}`),
    loadOf(view, id),
  ]);
  return [
    heading(
      `${station.name || id} on ${dateText(view.date, { dateStyle: "full" })}`,
      stationPill(station),
      dayPicker(view),
      el("span.spacer"),
      el(
        "span.soft",
        {},
        `${several(station.homes, "home")}; feedback lowered ${count(station.lowered_homes)} in the last slot`,
      ),
      el("a", { href: view.link("load") }, "All stations"),
    ),
    details(view, load, station),
    isOperator() && [
      wideCard(
        "The station",
        "Its limit holds for its whole load, with the pool's heat pumps in it.",
        stationForm(view, station),
        deleteButton(view, station),
      ),
      historyCard(
        `${view.poolPath}/stations/${id}/load`,
        "The station's whole load.",
        isKnown(load),
      ),
    ],
  ];
}

/** @param {View} view */
export async function loadPage(view) {
  if (view.more[0]) return stationPage(view, view.more[0]);
  const [load, all] = await Promise.all([loadOf(view), stationsOf(view)]);
  const stations = byUrgency(all);
  const charts = await Promise.all(
    stations
      .filter((each) => each.has_forecast || each.now.latest)
      .slice(0, CHARTED_STATIONS)
      .map(async ({ id, name }) =>
        card(name || id, "In kW, against its limit.", loadChart(view, await loadOf(view, id), 200)),
      ),
  );
  return [
    heading(`The grid's load on ${dateText(view.date, { dateStyle: "full" })}`, dayPicker(view)),
    stations.length > 0 && [
      wideCard(
        "Stations",
        "As they stand now. Those that need a look come first.",
        table(stationColumns(view), stations),
      ),
      charts,
    ],
    isKnown(load)
      ? details(view, load, undefined)
      : banner("No load is known for the whole grid in this month."),
    isOperator() && [
      historyCard(`${view.poolPath}/load`, LOAD_HINT, isKnown(load)),
      wideCard(
        "Add a station",
        "A station is a part of the grid with a limit of its own. One plan holds all limits.",
        stationForm(view, null),
      ),
      await metersCard(view, all),
      wideCard(
        "Holidays",
        "They are forecast as Sundays. Without any, those are 1 January, Good Friday, Easter Monday, and 25 and 26 December.",
        holidaysForm(view),
      ),
    ],
  ];
}
