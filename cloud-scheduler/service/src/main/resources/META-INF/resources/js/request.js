/** Upload a request, see what it would come to, and commit to it. */
import { call, get } from "./api.js";
import { chart, clockAt, requestLines } from "./charts.js";
import { action, amount, card, count, el, field, figure, table, wide } from "./dom.js";

const KINDS = {
  peak: "Cut the peak of a load",
  self_consumption: "Use a production",
  follow: "Follow requested offsets",
};

function preview(view, outcome, band) {
  const planned = outcome.status === "planned";
  const kwh = (values) => values.reduce((sum, kw) => sum + Math.abs(kw) / 4, 0);
  const commit = action(async () => {
    const plan = await call("POST", `${view.dayPath}/plan`, outcome.request, { accept: [422] });
    if (plan.status !== "planned") throw new Error(plan.explanation);
    location.hash = view.link();
  });
  return [
    planned
      ? el("div.figures.wide", {},
        figure("Would commit", amount(kwh(outcome.committed_kw), "kWh"), `of ${amount(kwh(outcome.wanted_kw), "kWh")} wanted`),
        figure("Activations", count(outcome.activations.length), `from ${count(outcome.offers)} offers`),
        outcome.unit === "kW" && figure("Peak", amount(outcome.objective, "kW"), `from ${amount(Math.max(...outcome.request.load_kw), "kW")}`),
        figure("Proved gap", amount(100 * outcome.gap, "%", 2), `in ${count(outcome.solve_ms)} ms`))
      : el("p.banner.bad.wide", {}, outcome.explanation),
    wide(card("Preview", "Nothing has been stored or sent.",
      chart(view.day, requestLines(outcome.request, outcome.committed_kw, band.baseline_kw)),
      planned && el("button.primary", { id: "commit", onclick: commit }, "Commit and send to the buildings"))),
    outcome.shortfalls.length > 0 && wide(card("Where it falls short", "", table([
      ["Time", (gap) => clockAt(view.day, gap.slot)],
      ["Wanted", (gap) => amount(gap.wanted_kw, "kW"), true],
      ["Short by", (gap) => amount(gap.short_kw, "kW"), true],
    ], outcome.shortfalls))),
  ];
}

export async function requestPage(view) {
  const kind = el("select", { name: "kind" }, Object.entries(KINDS).map(([value, text]) => el("option", { value }, text)));
  const file = el("input", { type: "file", id: "file", required: true });
  const target = field("Target, kW", el("input", { name: "target_kw", type: "number", step: "any" }));
  const partial = field("If it is too much", el("select", { name: "partial" },
    el("option", { value: "false" }, "Refuse"), el("option", { value: "true" }, "Give as much as possible")));
  let shown = [];
  function show(parts) {
    shown.forEach((part) => part.remove());
    shown = parts.filter(Boolean);
    section.after(...shown);
  }
  // A preview of other inputs must not stay there to be committed.
  function reset() {
    target.hidden = kind.value !== "peak";
    partial.hidden = kind.value !== "follow";
    show([]);
  }
  const submit = action(async () => {
    show([]);
    const query = new URLSearchParams(new FormData(form));
    const [outcome, band] = await Promise.all([
      call("POST", `${view.dayPath}/what-if?${query}`, file.files[0]),
      get(`${view.dayPath}/flexibility`),
    ]);
    show(preview(view, outcome, band));
  });
  const form = el("form.row", { onsubmit: submit, oninput: reset },
    field("Objective", kind), field("File of power over time", file), target, partial,
    el("button", { id: "preview" }, "Preview"));
  const section = wide(card(`Request for ${view.date}`, "A longer file is cut to this day. Negative offsets mean: consume less.", form));
  reset();
  return [section];
}
