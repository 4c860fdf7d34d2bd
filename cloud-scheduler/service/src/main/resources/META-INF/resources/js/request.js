/** Type or upload a request, see what it would come to, and commit to it. */
import { call, get } from "./api.js";
import { chart, clockAt, requestLines } from "./charts.js";
import { dayPicker } from "./day.js";
import { banner, button, card, el, figure, heading, nodes, table, wide } from "./dom.js";
import { amount, count, dateText, localTime, several } from "./format.js";
import { choiceField, fileOptions, form, numberField, query, textField, when } from "./forms.js";

const TYPED = { less: "less", more: "more", most: "at most, for the whole pool" };
const KINDS = {
  peak: "Cut the peak of a load",
  self_consumption: "Use a production",
  follow: "Follow offsets; negative is less",
  limit: "Stay under a limit",
  cost: "Pay the least at these prices",
};

const partial = () => choiceField("If it is too much", "partial", { false: "Refuse", true: "Give as much as possible" });

/** @param {string} name what it is called unless the operator says otherwise */
const naming = (name) => [
  textField("Name", "id", { placeholder: name }),
  numberField("Priority, 0 first", "priority", null, { min: 0, max: 1000, step: 1, placeholder: "100" }),
];

/** @param {View} view @param {Api<"InspectionView">} file */
function understood(view, file) {
  const minutes = amount(file.step_seconds / 60, "min");
  return wide(card("How the file was read", `Its columns: ${file.columns.map((column) => column.name).join(" · ")}`, table([
    ["Column", () => file.column],
    ["Unit", () => `${file.file_unit}, ${file.form}`],
    ["Step", () => (file.regular ? minutes : `irregular, about ${minutes}`)],
    ["Zone", () => (file.zone === "Z" ? "UTC" : file.zone)],
    ["Range", () => `${file.first} to ${file.last}`],
    [`Gaps on ${view.date}`, () => file.gaps.map((gap) => `${gap.start.slice(11, 16)}–${gap.end.slice(11, 16)}`).join(", ") || "none"],
  ], [file])));
}

/** @param {Api<"PlanView">} outcome */
function planFigures({ request, objective, unit, ...plan }) {
  const kwh = (/** @type {Values | null | undefined} */ values) => (values ?? []).reduce((/** @type {number} */ sum, kw) => sum + Math.abs(kw ?? 0) / 4, 0);
  return el("div.figures.wide", {},
    figure("Would promise", amount(kwh(plan.committed_kw) - kwh(plan.side_effects_kw), "kWh"), `of ${amount(kwh(plan.wanted_kw), "kWh")} wanted on this day`),
    figure("Of that, firm", amount(kwh(plan.firm_kw), "kWh"), `holds with ${amount(100 * (plan.confidence ?? 0), "", 0)}% confidence`),
    figure("Side effects", amount(kwh(plan.side_effects_kw), "kWh"), "pre-heating and rebound"),
    figure("Activations", count(plan.activations?.length), `from ${several(plan.offers, "offer")}`),
    objective != null && unit === request?.currency && figure("Saving", amount(-objective, unit, 2), "with rooms as warm"),
    unit === "kW" && request?.load_kw && figure("Peak", amount(objective, "kW"), `from ${amount(Math.max(...request.load_kw.map(Number)), "kW")}`));
}

/** @param {View} view @param {Api<"PlanView">} outcome @param {Values} baselineKw @param {string} id @param {number | null} priority */
function preview(view, outcome, baselineKw, id, priority) {
  const { dayPath, day, pool } = view;
  const planned = outcome.status === "planned";
  const request = { ...outcome.request, priority };
  async function commit() {
    /** @type {Api<"PlanView">} */
    const plan = await call("POST", `${dayPath}/plan?${query({ id })}`, request, [422]);
    if (plan.explanation) throw new Error(plan.explanation);
    location.hash = view.link();
  }
  async function keep() {
    await call("PUT", `${dayPath}/requests/${encodeURIComponent(id)}`, request);
    location.hash = view.link();
  }
  const beforeGate = Date.parse(pool.now) < Date.parse(day.gate);
  return [
    planned ? planFigures(outcome) : banner(outcome.explanation, "bad"),
    outcome.requests.filter((each) => planned && each.status === "not_met").map((each) =>
      banner(`The request ${each.id} would fall short by ${amount(each.short_kwh, "kWh")}.`, "bad")),
    wide(card("Preview", `In kW, from ${several(outcome.offers, "offer")}. Nothing has been stored or sent.`,
      chart(day, requestLines(outcome.request, outcome.committed_kw, baselineKw)),
      el("div.row", {},
        planned && Object.assign(button("Commit and send to the buildings", commit, { style: "primary" }), { id: "commit" }),
        beforeGate && button(`Keep it for the gate, ${localTime(day.gate, pool.zone)}`, keep)))),
    outcome.shortfalls.length > 0 && wide(card("Where it falls short", "", table([
      ["Time", (gap) => clockAt(day, gap.slot)],
      ["Wanted", (gap) => amount(gap.wanted_kw, "kW"), true],
      ["Short by", (gap) => amount(gap.short_kw, "kW"), true],
    ], outcome.shortfalls))),
  ];
}

/** @param {View} view */
export async function requestPage(view) {
  const result = el("div.parts");
  /** @param {Child[]} parts */
  function show(...parts) {
    result.replaceChildren(...nodes(parts));
    result.firstElementChild?.scrollIntoView({ behavior: "instant" });
  }
  /** @param {object} body @param {Record<string, any>} options */
  async function previewOf(body, options) {
    /** @type {[Api<"PlanView">, Api<"FlexibilityView">]} */
    const [outcome, band] = await Promise.all([call("POST", `${view.dayPath}/what-if?${query(options)}`, body), get(`${view.dayPath}/flexibility`)]);
    return preview(view, outcome, band.baseline_kw, options.id ?? "main", options.priority);
  }

  const time = { type: "time", step: 900, required: true };
  const typed = form([
    numberField("kW", "kw", null, { min: 0, required: true }), choiceField("Draw", "way", TYPED),
    textField("From", "from", { ...time, value: "17:00" }), textField("Until", "until", { ...time, value: "19:00" }),
    when("way", ["less", "more"], partial()), naming("By its time"),
  ], "Preview", async ({ kw, way, from, until, id, priority, ...rest }) => {
    const request = { kind: way === "most" ? "limit" : "follow", kw: way === "less" ? -kw : kw, from, until, partial: rest.partial === "true" };
    show(await previewOf(request, { id: id ?? `${way}-${from}-${until}`.replaceAll(":", ""), priority }));
  });

  const uploaded = form([
    choiceField("Objective", "kind", KINDS), textField("File of power or prices", "file", { type: "file", id: "file", required: true }),
    when("kind", ["peak"], numberField("Target, kW", "target_kw", null, { required: true })),
    when("kind", ["follow"], partial(), numberField("Spare, kW", "margin_kw")),
    when("kind", ["cost"], numberField("Fee per kWh", "fee_per_kwh"), numberField("Charge per kW of peak", "peak_charge_per_kw"), numberField("Peak paid anyway, kW", "paid_peak_kw")),
    naming("main"), fileOptions(),
  ], "Preview the file", async (values) => {
    const read = understood(view, await call("POST", `${view.dayPath}/inspect?${query(values)}`, values.file));
    show(read);
    show(read, await previewOf(values.file, values));
  });

  // A preview of other inputs must not stay there to be committed.
  for (const each of [typed, uploaded]) each.addEventListener("input", () => show());
  return [
    heading(`A request for ${dateText(view.date)}`, dayPicker(view)),
    wide(card("Type it", "Such as 20 kW less from 17:00 until 19:00. A new name adds a request; a known one changes it.", Object.assign(typed, { id: "typed" }))),
    wide(card("Or upload it", "A longer file is cut to this day. The request called main takes the place of the standing objective.", Object.assign(uploaded, { id: "uploaded" }))),
    result,
  ];
}
