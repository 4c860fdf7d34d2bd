/** All that can be set of a pool. The set-up uses the same forms. */
import { go } from "./address.js";
import { call, get, runsService } from "./api.js";
import { banner, button, el, heading, wideCard } from "./dom.js";
import { dayRanges, localTime, several } from "./format.js";
import { choiceField, fileOptions, form, numberField, query, textField, when } from "./forms.js";
import { refresh } from "./page.js";
import { tariffsCard } from "./tariffs.js";

const OBJECTIVES = {
  none: "None: only requests",
  peak: "Cut the peak",
  cost: "Pay the least",
  self_consumption: "Use solar power",
};

/** @param {View} view @param {object} changes */
const save = ({ poolPath }, changes) =>
  call("PATCH", poolPath, changes).then(() => refresh("Saved."));

/** @param {View} view @param {"weather" | "prices"} what @param {Record<string, any>} values */
async function upload({ poolPath }, what, values) {
  /** @type {Api<"KeptDays">} */
  const { days } = await call("PUT", `${poolPath}/${what}?${query(values)}`, values.file);
  await refresh(
    `Took the ${what} of ${several(days.length, "day")}, from ${days[0]} to ${days.at(-1)}.`,
  );
}

/** @param {Api<"Coverage">} coverage */
export const weatherCoverage = ({ uploaded_weather: uploaded, fetched_weather: fetched }) =>
  el(
    "p",
    { id: "weather-coverage" },
    uploaded.length > 0 && `Weather from a file covers ${dayRanges(uploaded)}. `,
    fetched.length > 0 && `Weather from Open-Meteo covers ${dayRanges(fetched)}.`,
    uploaded.length + fetched.length === 0 && "No coming day has weather yet.",
  );

/** @param {View} view @param {Api<"Coverage">} coverage */
export function weatherForm(view, { uploaded_weather: uploaded }) {
  const { pool } = view;
  const file = textField("Outdoor temperature and irradiance", "file", {
    type: "file",
    required: true,
  });
  return form(
    [
      choiceField(
        "Weather comes from",
        "source",
        {
          open_meteo: "Open-Meteo",
          file: "A file of the coming days",
          now: "A file for one day, sent at once",
        },
        uploaded.length === 0 && (pool.open_meteo || pool.latitude == null) ? "open_meteo" : "file",
      ),
      when(
        "source",
        ["open_meteo"],
        numberField("Latitude", "latitude", pool.latitude, { required: true, min: -90, max: 90 }),
        numberField("Longitude", "longitude", pool.longitude, {
          required: true,
          min: -180,
          max: 180,
        }),
      ),
      when(
        "source",
        ["now"],
        textField("Day", "day", { type: "date", required: true, value: view.date }),
      ),
      when("source", ["file", "now"], file, fileOptions()),
    ],
    "Set the weather",
    async ({ source, day, ...values }) => {
      if (source === "open_meteo") return save(view, { ...values, open_meteo: true });
      if (source === "file") return upload(view, "weather", values);
      await call("PUT", `${view.poolPath}/days/${day}/forecast?${query(values)}`, values.file);
      return refresh(`The gateways were asked for their offers for ${day}.`);
    },
  );
}

export const WEATHER_HINT =
  "Gateways need tomorrow's weather to make an offer. Open-Meteo's free host is for non-commercial use; any other needs its key in FLEXPOOL_OPEN_METEO_KEY.";

/** @param {View} view @param {Api<"Progress">} progress */
export function objectiveForm(view, progress) {
  const { objective } = view.pool;
  const withoutLoad =
    objective?.billing_period === "month"
      ? "it cannot follow the month's peak"
      : objective?.kind === "peak" &&
        !objective.other_load_kw?.length &&
        "it cuts only the peak of its own heat pumps";
  return [
    !progress.load &&
      withoutLoad &&
      banner([
        `This pool has no measured load yet, so ${withoutLoad}. `,
        el("a", { href: view.link("load") }, "Add the grid's load"),
        ".",
      ]),
    objectiveFields(view),
  ];
}

/** @param {View} view */
function objectiveFields(view) {
  const { objective } = view.pool;
  return form(
    [
      choiceField("Each day", "kind", OBJECTIVES, objective?.kind),
      when(
        "kind",
        ["peak"],
        numberField("Target, kW", "target_kw", objective?.target_kw),
        numberField("Or times the day's mean", "target_factor", objective?.target_factor, {
          placeholder: "1.05",
        }),
      ),
      when(
        "kind",
        ["self_consumption"],
        numberField("Installed PV, kWp", "pv_kwp", objective?.pv_kwp, { required: true, min: 0 }),
      ),
      when(
        "kind",
        ["cost"],
        numberField("Fee per kWh", "fee_per_kwh", objective?.fee_per_kwh),
        numberField("Charge per kW of peak", "peak_charge_per_kw", objective?.peak_charge_per_kw),
        numberField("Peak paid anyway, kW", "paid_peak_kw", objective?.paid_peak_kw),
      ),
      when(
        "kind",
        ["peak", "cost"],
        choiceField(
          "The peak that is paid for",
          "billing_period",
          { "": "Each day's", month: "Each month's; needs the measured load" },
          objective?.billing_period,
        ),
        textField("Other load, kW: 1, 24 or 96 numbers with spaces between", "other_load_kw", {
          value: objective?.other_load_kw?.join(" ") ?? "",
        }),
      ),
    ],
    "Set the objective",
    async (values) => {
      const other = values.other_load_kw
        ?.trim()
        .split(/\s+/)
        .map((/** @type {string} */ text) => (Number.isFinite(Number(text)) ? Number(text) : text));
      await save(view, {
        objective: values.kind === "none" ? null : { ...values, other_load_kw: other },
      });
    },
  );
}

/** @param {View} view @param {Api<"Coverage">} coverage */
const pricesForm = (view, { prices }) =>
  form(
    [
      choiceField(
        "Prices come from",
        "source",
        {
          none: "Nowhere",
          energy_charts: "Energy-Charts",
          entsoe: "ENTSO-E",
          file: "A file of the coming days",
        },
        view.pool.price_source ?? (prices.length > 0 ? "file" : "none"),
      ),
      when(
        "source",
        ["energy_charts", "entsoe"],
        textField("Bidding zone, such as DE-LU; for ENTSO-E, its EIC code", "bidding_zone", {
          required: true,
          value: view.pool.bidding_zone ?? "",
        }),
        view.pool.currency !== "EUR" &&
          numberField(`A euro is worth, in ${view.pool.currency}`, "eur_rate", view.pool.eur_rate, {
            min: 0.01,
          }),
      ),
      when(
        "source",
        ["file"],
        textField("Prices", "file", { type: "file", required: true }),
        fileOptions(),
      ),
    ],
    "Set the prices",
    ({ source, ...values }) =>
      source === "file"
        ? upload(view, "prices", values)
        : save(view, { price_source: source === "none" ? null : source, ...values }),
  );

/** @param {View} view */
const planningForm = (view) =>
  form(
    [
      textField("Gate time", "gate_time", {
        type: "time",
        required: true,
        value: view.pool.gate_time,
      }),
      numberField("Confidence, 0.5 to 0.999", "confidence", view.pool.confidence, {
        min: 0.5,
        max: 0.999,
      }),
      numberField("Control group, %", "control_percent", view.pool.control_percent, {
        min: 0,
        max: 50,
      }),
      textField("Currency", "currency", { value: view.pool.currency, size: 4, required: true }),
    ],
    "Save",
    (values) => save(view, values),
  );

/** @param {View} view */
const statementsForm = (view) =>
  form(
    [
      textField("Issued by", "issuer", {
        value: view.pool.issuer,
        maxLength: 300,
        size: 40,
        placeholder: "Your name and address",
      }),
      choiceField(
        "A household's loss from steering",
        "losses",
        { borne: "Is its own", made_up: "Is made up before payments are shared" },
        view.pool.make_up_losses ? "made_up" : "borne",
      ),
    ],
    "Save for statements",
    ({ issuer, losses }) =>
      save(view, { issuer: issuer ?? "", make_up_losses: losses === "made_up" }),
  );

/** @param {View} view @param {string} now */
const clockCard = ({ pool }, now) =>
  wideCard(
    "Simulated clock",
    `It stands at ${localTime(now, pool.zone)}, and moves only when it is set.`,
    form(
      [textField("Time, with its offset", "now", { value: now, required: true })],
      "Set the clock",
      (values) => call("PUT", "clock", values).then(() => refresh("The clock is set.")),
    ),
  );

/** @param {View} view */
function deletionCard({ pool, poolPath }) {
  return wideCard(
    "Delete the pool",
    "Its gateways are locked out, and its reports and statements are gone for good. Stop it first.",
    pool.stopped &&
      form(
        [
          textField(`Type ${pool.id} to confirm`, "id", {
            required: true,
            pattern: pool.id.replaceAll("-", "\\-"),
          }),
          choiceField("Gateways that have not confirmed the stop", "immediately", {
            false: "Wait for them",
            true: "Lock them out anyway",
          }),
        ],
        "Delete the pool",
        async ({ immediately }) => {
          await call("DELETE", `${poolPath}?${query({ immediately })}`);
          go("#///pools");
        },
      ),
  );
}

/** @param {View} view */
export async function settingsPage(view) {
  const { pool } = view;
  /** @type {[Api<"ClockView">, Api<"Coverage">, Api<"Progress">]} */
  const [{ now, simulated }, coverage, progress] = await Promise.all([
    get("clock"),
    get(`${view.poolPath}/coverage`),
    get(`${view.poolPath}/progress`),
  ]);
  return [
    heading(
      `Settings of ${pool.id}`,
      el("span.soft", {}, pool.zone),
      el("span.spacer"),
      el("a", { href: view.link("setup") }, "The steps of its set-up"),
    ),
    wideCard(
      "Objective",
      "What the pool does with the flexibility that no request takes.",
      objectiveForm(view, progress),
    ),
    wideCard(
      "Weather",
      WEATHER_HINT,
      weatherCoverage(coverage),
      weatherForm(view, coverage),
      pool.open_meteo && button("Stop using Open-Meteo", () => save(view, { open_meteo: false })),
    ),
    wideCard(
      "Prices",
      "For planning at the lowest cost, and for households that pay day-ahead prices.",
      el(
        "p",
        { id: "price-coverage" },
        coverage.prices.length > 0
          ? `Prices cover ${dayRanges(coverage.prices)}.`
          : "No coming day has prices yet.",
      ),
      pricesForm(view, coverage),
    ),
    await tariffsCard(view),
    wideCard(
      "Statements",
      "Steering takes a little more energy, which households pay for. A closed month keeps the choice that it was closed with.",
      statementsForm(view),
    ),
    wideCard(
      "Planning",
      "Each day is planned on the day before, at a time that is called the gate. A higher confidence makes less of a promise firm. A control group is left alone, to show how good the baselines are.",
      planningForm(view),
    ),
    simulated && runsService() && clockCard(view, now),
    deletionCard(view),
  ];
}
