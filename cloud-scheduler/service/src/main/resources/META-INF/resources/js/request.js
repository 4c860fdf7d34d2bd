/** Upload a request, see what it would come to, and commit to it. */
import { call, get } from "./api.js";
import { chart, clockAt, requestLines } from "./charts.js";
import { action, amount, card, count, el, field, figure, table, wide } from "./dom.js";

const KINDS = {
  peak: "Cut the peak of a load",
  self_consumption: "Use a production",
  follow: "Follow requested offsets",
  limit: "Stay under a limit",
  cost: "Pay the least at these prices",
};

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

function choice(name, ...values) {
  return el("select", { name }, el("option", { value: "" }, "As the file says"), values.map((value) => el("option", { value }, value)));
}

function preview(view, outcome, band, query) {
  const planned = outcome.status === "planned";
  const kwh = (values) => values.reduce((sum, kw) => sum + Math.abs(kw) / 4, 0);
  const commit = action(async () => {
    const plan = await call("POST", `${view.dayPath}/plan?${query}`, outcome.request, { accept: [422] });
    if (plan.status !== "planned") throw new Error(plan.explanation);
    location.hash = view.link();
  });
  return [
    planned
      ? el("div.figures.wide", {},
        figure("Would commit", amount(kwh(outcome.committed_kw) - kwh(outcome.side_effects_kw), "kWh"), `of ${amount(kwh(outcome.wanted_kw), "kWh")} wanted`),
        figure("Of that, firm", amount(kwh(outcome.firm_kw), "kWh"), `delivered with ${amount(100 * outcome.confidence, "", 0)}% confidence`),
        figure("Side effects", amount(kwh(outcome.side_effects_kw), "kWh"), "pre-heating and rebound"),
        figure("Activations", count(outcome.activations.length), `from ${count(outcome.offers)} offers`),
        outcome.request.kind === "cost" && outcome.unit === outcome.request.currency && figure("Saving", amount(-outcome.objective, outcome.unit, 2), "with rooms as warm"),
        outcome.unit === "kW" && outcome.request.kind === "peak" && figure("Peak", amount(outcome.objective, "kW"), `from ${amount(Math.max(...outcome.request.load_kw), "kW")}`),
        figure("Proved gap", amount(100 * outcome.gap, "%", 2), `in ${count(outcome.solve_ms)} ms`))
      : el("p.banner.bad.wide", {}, outcome.explanation),
    ...outcome.requests.filter((each) => planned && each.status === "not_met").map((each) =>
      el("p.banner.bad.wide", {}, `The request ${each.id} would fall short by ${amount(each.short_kwh, "kWh")}.`)),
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
  const tariff = [["Fee per kWh", "fee_per_kwh"], ["Charge per kW of peak", "peak_charge_per_kw"], ["Peak paid anyway, kW", "paid_peak_kw"]]
    .map(([label, name]) => field(label, el("input", { name, type: "number", step: "any" })));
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
    tariff.forEach((each) => { each.hidden = kind.value !== "cost"; });
    show([]);
  }
  const submit = action(async () => {
    show([]);
    const query = new URLSearchParams(new FormData(form));
    const read = understood(view, await call("POST", `${view.dayPath}/inspect?${query}`, file.files[0]));
    show([read]);
    const [outcome, band] = await Promise.all([
      call("POST", `${view.dayPath}/what-if?${query}`, file.files[0]),
      get(`${view.dayPath}/flexibility`),
    ]);
    show([read, ...preview(view, outcome, band, query)]);
  });
  const form = el("form.row", { onsubmit: submit, oninput: reset },
    field("Objective", kind), field("File of power or prices", file), target, partial, ...tariff,
    field("Name", el("input", { name: "id", placeholder: "main" })),
    field("Priority, 0 first", el("input", { name: "priority", type: "number", min: 0, max: 1000, placeholder: "100" })),
    field("Column", el("input", { name: "column", placeholder: "Part of its header" })),
    field("Unit", choice("unit", "W", "kW", "MW", "Wh-interval", "kWh-interval", "MWh-interval", "Wh-total", "kWh-total")),
    field("Stamps", choice("stamps", "start", "end")),
    field("Dates", choice("dates", "dmy", "mdy")),
    field("Decimal", choice("decimal", "point", "comma")),
    field("Zone", el("input", { name: "zone", placeholder: "The pool's" })),
    el("button", { id: "preview" }, "Preview"));
  const section = wide(card(`Request for ${view.date}`, "A longer file is cut to this day. Negative offsets mean: consume less. A new name adds a request; a known one changes it.", form));
  reset();
  return [section];
}
