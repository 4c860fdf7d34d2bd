/** Says what a request asks, and draws it. */
import { clockAt, plus } from "./charts.js";
import { amount } from "./format.js";

const COLOURS = ["bad", "violet", "olive", "up"];
const MAX_RUNS = 3;

/** @param {Values | null | undefined} kw */
export const kwh = (kw) =>
  (kw ?? []).reduce((/** @type {number} */ sum, each) => sum + Math.abs(each ?? 0) / 4, 0);

/** The runs of slots in which offsets or a limit ask for one power. @param {Api<"RequestBody">} request */
export function runsOf({ request_kw: offsets, limit_kw: limit }) {
  /** @type {{ kw: number, from: number, until: number }[]} */
  const runs = [];
  (offsets ?? limit ?? []).forEach((kw, slot) => {
    const last = runs.at(-1);
    if (kw == null || (offsets && kw === 0)) return;
    if (last?.until === slot && last.kw === kw) last.until++;
    else runs.push({ kw, from: slot, until: slot + 1 });
  });
  return runs;
}

/** Such as "20.0 kW less, 17:00–19:00". @param {View["day"]} day @param {Api<"RequestBody">} request */
export const asks = (day, request) =>
  asksOfHomes(day, request) + (request.station ? `, at ${request.station}` : "");

/** @param {View["day"]} day @param {Api<"RequestBody">} request */
function asksOfHomes(day, request) {
  const span = (/** @type {number} */ from, /** @type {number} */ until) =>
    `${clockAt(day, from)}–${until < day.slots ? clockAt(day, until) : "24:00"}`;
  const power = (/** @type {number} */ kw) =>
    request.limit_kw
      ? `at most ${amount(kw, "kW")}`
      : `${amount(Math.abs(kw), "kW")} ${kw < 0 ? "less" : "more"}`;
  if (request.load_kw)
    return `a peak of ${amount(request.target_kw, "kW")}, from ${amount(Math.max(...request.load_kw.map(Number)), "kW")}`;
  if (request.production_kw)
    return `use ${amount(kwh(request.production_kw), "kWh")} of production`;
  if (request.prices_per_mwh) return "the lowest cost";

  const runs = runsOf(request);
  const other = kwh(request.other_load_kw) > 0 ? ", with the other load" : "";
  if (runs.length === 0) return "nothing";
  if (runs.length <= MAX_RUNS)
    return runs.map((run) => `${power(run.kw)}, ${span(run.from, run.until)}`).join("; ") + other;
  const powers = runs.map((run) => run.kw);
  return `${amount(Math.min(...powers))} to ${amount(Math.max(...powers), "kW")}, ${span(runs[0].from, runs[runs.length - 1].until)}${other}`;
}

/**
 * The pool's power that a request asks for, only where it asks. A peak and a cost have charts of their own, and so has a station.
 * @param {Api<"RequestBody">} request @param {string} label @param {Values} baselineKw
 * @returns {Line[]}
 */
export function poolLine(request, label, baselineKw, index = 0) {
  const {
    production_kw: production,
    limit_kw: limit,
    request_kw: offsets,
    other_load_kw: other,
  } = request;
  if (request.station) return [];
  if (production) return [{ label, values: production, colour: "up", filled: true }];
  const values = limit
    ? plus(limit, other ?? limit.map(() => 0), -1)
    : offsets &&
      plus(
        baselineKw,
        offsets.map((kw) => kw || null),
      );
  return values ? [{ label, values, colour: COLOURS[index % COLOURS.length], dashed: true }] : [];
}

/**
 * A baseline, what is asked of it, and what a plan makes of it.
 * @param {string} label @param {Values} baseKw @param {Line[]} asked @param {Values | null | undefined} plannedKw offsets
 * @returns {Line[]}
 */
export const planLines = (label, baseKw, asked, plannedKw) => [
  { label, values: baseKw, colour: "grey", filled: true },
  ...asked,
  ...(plannedKw ? [{ label: "Planned", values: plus(baseKw, plannedKw), colour: "down" }] : []),
];

/** @param {Values} loadKw @param {number | null | undefined} targetKw @param {Values | null | undefined} plannedKw */
export const peakLines = (loadKw, targetKw, plannedKw) =>
  planLines(
    "Load",
    loadKw,
    [{ label: "Target", values: loadKw.map(() => targetKw ?? null), colour: "bad", dashed: true }],
    plannedKw,
  );
