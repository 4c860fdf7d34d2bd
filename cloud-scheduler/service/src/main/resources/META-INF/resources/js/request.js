/** Type or upload a request, see what it would come to, and commit to it. */
import { go } from "./address.js";
import { call, get } from "./api.js";
import { chart, clockAt } from "./charts.js";
import { dayPicker } from "./day.js";
import { banner, button, el, figure, heading, scrollHere, wideCard } from "./dom.js";
import { amount, count, dateText, localTime, several } from "./format.js";
import { choiceField, fileOptions, form, numberField, query, textField, when } from "./forms.js";
import { result } from "./page.js";
import { asks, kwh, peakLines, planLines, poolLine, runsOf } from "./request-text.js";
import { stationField, stationsOf } from "./stations.js";
import { table } from "./tables.js";

const TYPED = { less: "less", more: "more", most: "at most, for all of the homes" };
const KINDS = {
  peak: "Cut the peak of a load",
  self_consumption: "Use a production",
  follow: "Follow offsets; negative is less",
  limit: "Stay under a limit",
  cost: "Pay the least at these prices",
};

/** @param {Api<"RequestView"> | null} old */
const partial = (old) =>
  choiceField(
    "If it is too much",
    "partial",
    { false: "Refuse", true: "Give as much as possible" },
    String(old?.partial),
  );

/** @param {string} name what it is called unless the operator says otherwise @param {Api<"RequestView"> | null} old @param {Api<"StationView">[]} stations */
const naming = (name, old, stations) => [
  stationField("Where", stations, "The whole pool", old?.station),
  textField("Name", "id", old ? { value: old.id, readOnly: true } : { placeholder: name }),
  numberField("Priority, 0 first", "priority", old?.priority, {
    min: 0,
    max: 1000,
    step: 1,
    placeholder: "100",
  }),
];

/** @param {View} view @param {Api<"InspectionView">} file */
function understood(view, file) {
  const minutes = amount(file.step_seconds / 60, "min");
  return wideCard(
    "How the file was read",
    `Its columns: ${file.columns.map((column) => column.name).join(" · ")}`,
    table(
      [
        ["Column", () => file.column],
        ["Unit", () => `${file.file_unit}, ${file.form}`],
        ["Step", () => (file.regular ? minutes : `irregular, about ${minutes}`)],
        ["Zone", () => (file.zone === "Z" ? "UTC" : file.zone)],
        ["Range", () => `${file.first} to ${file.last}`],
        [
          `Gaps on ${view.date}`,
          () =>
            file.gaps
              .map((gap) => `${gap.start.slice(11, 16)}–${gap.end.slice(11, 16)}`)
              .join(", ") || "none",
        ],
      ],
      [file],
    ),
  );
}

/** @param {Api<"PlanView">} outcome @param {Api<"RequestVerdict"> | undefined} own */
function planFigures({ request, objective, unit, ...plan }, own) {
  return el(
    "div.figures.wide",
    {},
    !request?.prices_per_mwh && [
      figure(
        "Would promise",
        amount(kwh(own?.promised_kw), "kWh"),
        `of ${amount(kwh(own?.wanted_kw), "kWh")} that this request wants`,
      ),
      figure(
        "Of that, firm",
        amount(kwh(own?.firm_kw), "kWh"),
        `holds with ${amount(100 * (plan.confidence ?? 0), "", 0)}% confidence`,
      ),
    ],
    !request?.prices_per_mwh &&
      figure("Side effects", amount(kwh(plan.side_effects_kw), "kWh"), "of the whole plan"),
    figure("Activations", count(plan.activations?.length), `from ${several(plan.offers, "offer")}`),
    objective != null &&
      unit === request?.currency &&
      figure("Saving", amount(-objective, unit, 2), "with rooms as warm"),
    unit === "kW" &&
      request?.load_kw &&
      figure(
        "Peak",
        amount(objective, "kW"),
        `from ${amount(Math.max(...request.load_kw.map(Number)), "kW")}`,
      ),
  );
}

/**
 * @param {View} view @param {Api<"PlanView">} outcome @param {Values} baselineKw
 * @param {{ id: string, priority: number | null, station?: string, version?: string }} name with the version that is being changed
 */
function preview(view, outcome, baselineKw, { id, priority, station, version }) {
  const { dayPath, day, pool } = view;
  const asked = /** @type {Api<"RequestBody">} */ ({ ...outcome.request, station });
  const own = outcome.requests.find((each) => each.id === id);
  // Offsets to follow in full are refused, even if the day's other requests get a plan.
  const refused = asked.kind === "follow" && !asked.partial && own?.status === "not_met";
  const planned = outcome.status === "planned" && !refused;
  const shortfalls = own?.shortfalls ?? [];
  const request = { ...asked, priority };
  async function commit() {
    /** @type {Api<"PlanView">} */
    const plan = await call(
      "POST",
      `${dayPath}/plan?${query({ id, if_version: version })}`,
      request,
      [422],
    );
    if (plan.explanation) throw new Error(plan.explanation);
    go(view.link());
  }
  async function keep() {
    await call(
      "PUT",
      `${dayPath}/requests/${encodeURIComponent(id)}?${query({ if_version: version })}`,
      request,
    );
    go(view.link());
  }
  const beforeGate = Date.parse(pool.now) < Date.parse(day.gate);
  return [
    planned
      ? planFigures(outcome, own)
      : banner(
          outcome.explanation ??
            `The request ${id} cannot be met: it falls short by ${amount(own?.short_kwh, "kWh")}.`,
          "bad",
        ),
    outcome.requests
      .filter((each) => planned && each.status === "not_met")
      .map((each) =>
        banner(
          `The request ${each.id} would fall short by ${amount(each.short_kwh, "kWh")}.`,
          "bad",
        ),
      ),
    wideCard(
      "Preview",
      `It asks for ${asks(day, asked)}. In kW, from ${several(outcome.offers, "offer")}. Nothing has been stored or sent.`,
      chart(
        day,
        asked.load_kw
          ? peakLines(asked.load_kw, asked.target_kw, outcome.committed_kw)
          : planLines(
              "Baseline",
              baselineKw,
              poolLine(asked, id, baselineKw),
              planned ? outcome.committed_kw : null,
            ),
      ),
      el(
        "div.row",
        {},
        planned &&
          button("Commit and send to the buildings", commit, { id: "commit", style: "primary" }),
        beforeGate &&
          !day.plan_revision &&
          button(`Plan it with its day, on ${localTime(day.gate, pool.zone)}`, keep),
      ),
    ),
    shortfalls.length > 0 &&
      wideCard(
        "Where it falls short",
        "",
        table(
          [
            ["Time", (gap) => clockAt(day, gap.slot)],
            ["Wanted", (gap) => amount(gap.wanted_kw, "kW"), true],
            ["Short by", (gap) => amount(gap.short_kw, "kW"), true],
          ],
          shortfalls,
        ),
      ),
  ];
}

/** @param {View} view */
export async function requestPage(view) {
  /** @type {Api<"RequestView"> | null} */
  const old = view.more[0] ? await get(`${view.dayPath}/requests/${view.more[0]}`) : null;
  const stations = await stationsOf(view);
  const runs = old ? runsOf(old) : [];
  const run = runs.length === 1 ? runs[0] : null;
  const { place, show } = result("preview");
  // A preview of other inputs must not stay there to be committed.
  const previewing = { keep: true, edited: () => show() };
  /** @param {object} body @param {Record<string, any>} options */
  async function previewOf(body, options) {
    /** @type {[Api<"PlanView">, Api<"FlexibilityView">]} */
    const [outcome, band] = await Promise.all([
      call("POST", `${view.dayPath}/what-if?${query(options)}`, body),
      get(`${view.dayPath}/flexibility`),
    ]);
    return preview(view, outcome, band.baseline_kw, {
      id: options.id ?? "main",
      priority: options.priority,
      station: options.station,
      version: old?.version,
    });
  }

  const time = { type: "time", step: 900, required: true };
  const typed = form(
    [
      numberField("kW", "kw", run && Math.abs(run.kw), { min: 0, required: true }),
      choiceField(
        "Draw",
        "way",
        TYPED,
        old?.limit_kw ? "most" : run && run.kw > 0 ? "more" : "less",
      ),
      textField("From", "from", { ...time, value: run ? clockAt(view.day, run.from) : "17:00" }),
      textField("Until", "until", { ...time, value: run ? clockAt(view.day, run.until) : "19:00" }),
      when("way", ["less", "more"], partial(old)),
      naming("By its time", old, stations),
    ],
    "Preview",
    async ({ kw, way, from, until, id, priority, station, ...rest }) => {
      // What the form does not show of a request stays as it is.
      const request =
        way === "most"
          ? { kind: "limit", kw, from, until, other_load_kw: old?.limit_kw && old.other_load_kw }
          : {
              kind: "follow",
              kw: way === "less" ? -kw : kw,
              from,
              until,
              partial: rest.partial === "true",
              margin_kw: old?.margin_kw,
              steer_margin: old?.steer_margin,
            };
      show(
        scrollHere(),
        await previewOf(request, {
          id: id ?? [station, way, from, until].filter(Boolean).join("-").replaceAll(":", ""),
          priority,
          station,
        }),
      );
    },
    { id: "typed", ...previewing },
  );

  const uploaded = form(
    [
      choiceField("Objective", "kind", KINDS, old?.kind),
      textField("File of power or prices", "file", { type: "file", id: "file", required: true }),
      when(
        "kind",
        ["peak"],
        numberField("Target, kW", "target_kw", old?.target_kw, { required: true }),
      ),
      when("kind", ["follow"], partial(old), numberField("Spare, kW", "margin_kw", old?.margin_kw)),
      when(
        "kind",
        ["cost"],
        numberField("Fee per kWh", "fee_per_kwh", old?.fee_per_kwh),
        numberField("Charge per kW of peak", "peak_charge_per_kw", old?.peak_charge_per_kw),
        numberField("Peak paid anyway, kW", "paid_peak_kw", old?.paid_peak_kw),
      ),
      naming("main", old, stations),
      fileOptions(),
    ],
    "Preview the file",
    async (values) => {
      const read = understood(
        view,
        await call("POST", `${view.dayPath}/inspect?${query(values)}`, values.file),
      );
      show(scrollHere(), read);
      show(scrollHere(), read, await previewOf(values.file, values));
    },
    { id: "uploaded", ...previewing },
  );

  return [
    old
      ? heading(`Change ${old.id} on ${dateText(view.date)}`)
      : heading(`A request for ${dateText(view.date)}`, dayPicker(view)),
    old && el("p.wide", {}, `It now asks for ${asks(view.day, old)}.`),
    wideCard(
      "Type it",
      "Such as 20 kW less from 17:00 until 19:00. A new name adds a request; a known one changes it.",
      typed,
    ),
    wideCard(
      "Or upload it",
      "A longer file is cut to this day. The request called main takes the place of the standing objective.",
      uploaded,
    ),
    place,
  ];
}
