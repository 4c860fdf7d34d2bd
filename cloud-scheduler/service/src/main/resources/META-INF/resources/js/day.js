/** A pool's day at a glance. */
import { go } from "./address.js";
import { call, get, isOperator } from "./api.js";
import { attentionColumns, nameLink } from "./attention.js";
import { balanceFigures } from "./balance.js";
import { chart, plus } from "./charts.js";
import { contractNotices } from "./contracts.js";
import { banner, button, card, el, exportLink, figure, heading, pill, wideCard } from "./dom.js";
import { amount, count, dateText, localTime, plusDays, several, words } from "./format.js";
import { refresh } from "./page.js";
import { asks, kwh, peakLines, planLines, poolLine } from "./request-text.js";
import { pagedTable, table } from "./tables.js";
import { timeline } from "./timeline.js";

/** @type {Record<string, string>} */
const TONES = { met: "good", partly_met: "warn", not_met: "bad" };

/** Stays on its page while the date changes. @param {View} view */
export function dayPicker({ date, page, more, link }) {
  const goTo = (/** @type {string} */ to) => go([link(page, to), ...more].join("/"));
  const step = (
    /** @type {number} */ days,
    /** @type {string} */ label,
    /** @type {string} */ title,
  ) =>
    el("button", { title, "aria-label": title, onClick: () => goTo(plusDays(date, days)) }, label);
  const input = el("input", {
    type: "date",
    "aria-label": "Day",
    key: date,
    defaultValue: date,
    onChange: (/** @type {{ currentTarget: HTMLInputElement }} */ { currentTarget: { value } }) =>
      /^[2-9]/.test(value) && goTo(value),
  });
  return el(
    "div.picker",
    {},
    step(-1, "‹", "The day before"),
    input,
    step(1, "›", "The day after"),
  );
}

/** @param {View} view @param {Api<"Delivery">} delivery @param {Api<"RequestView">[]} requests @param {Api<"Progress">} progress */
function notices({ pool, day, link }, delivery, requests, progress) {
  const afterGate = Date.parse(pool.now) > Date.parse(day.gate);
  return [
    !progress.planned &&
      isOperator() &&
      banner([
        "This pool has no plan yet. ",
        el("a", { href: link("setup") }, "See what is left to set up"),
        ".",
      ]),
    day.at_risk_kwh > 0.05 &&
      banner(
        `${amount(day.at_risk_kwh, "kWh")} of the promise has no building to deliver it.`,
        "bad",
      ),
    requests
      .filter((each) => each.status === "not_met")
      .map((each) =>
        banner(
          `The ${each.standing ? "standing objective" : `request ${each.id}`} is not met: it falls short by ${amount(each.short_kwh, "kWh")}.`,
          "bad",
        ),
      ),
    day.time_ran_out &&
      banner(
        "The planner's time ran out. The plan holds, but a longer time limit may give a better one.",
      ),
    day.forecast_failure && banner(`No forecast yet: ${day.forecast_failure}`),
    day.prices_failure && banner(`No prices yet: ${day.prices_failure}`),
    day.request_pending &&
      !afterGate &&
      banner(`The request will be planned with its day, on ${localTime(day.gate, pool.zone)}.`),
    delivery.minutes_outside_comfort > 0 &&
      banner(
        `Homes spent ${count(delivery.minutes_outside_comfort)} minutes outside their comfort bands.`,
      ),
  ];
}

/** When the day was last planned and why, and what it still lacks. @param {View} view */
function planStatus({ pool, day, date, dayPath }) {
  const missing = date >= pool.today ? day.missing.map((each) => each.reason) : [];
  const waits =
    Date.parse(pool.now) < Date.parse(day.gate)
      ? ` It will be on ${localTime(day.gate, pool.zone)}.`
      : "";
  return el(
    "p.wide",
    { id: "planned" },
    day.planned_at
      ? `${day.plan_revision ? "Last planned" : "No plan came of the attempt"} on ${localTime(day.planned_at, pool.zone)}, because ${day.planned_because}. `
      : `This day has not been planned.${waits} `,
    missing.length > 0 && el("b", {}, `What is missing: ${missing.join("; ")}. `),
    day.offers > 0 && exportLink(`${dayPath}/schedule.csv`, "Export the pool's schedule"),
  );
}

/** @param {View} view @param {Api<"Delivery">} delivery */
const savingFigures = ({ day }, delivery) => [
  figure(
    "Expected saving",
    amount(day.expected_saving, day.saving_currency ?? "", 2),
    "with rooms as warm",
  ),
  figure(
    "Shifted",
    amount(kwh(delivery.slots.map((slot) => Math.min(slot.scheduled_kw, 0))), "kWh"),
    "out of the dear hours",
  ),
];

/** @param {View} view @param {Api<"Delivery">} delivery @param {Api<"Progress">} progress @param {Api<"ControlEstimate"> | false} control @param {boolean} savesOnly */
const figures = (view, delivery, progress, control, savesOnly) =>
  el(
    "div.figures.wide",
    {},
    (savesOnly || view.day.expected_saving != null) && savingFigures(view, delivery),
    !savesOnly && balanceFigures(delivery.balance),
    control &&
      figure(
        "Against the control group",
        amount(control.effect_kwh, "kWh"),
        `${several(control.assets.length, "home")} left alone`,
      ),
    delivery.peak_reduction_kw != null &&
      figure("Peak reduction", amount(delivery.peak_reduction_kw, "kW"), "measured, with rebound"),
    delivery.self_consumed != null &&
      figure(
        "Self-consumed",
        amount(100 * delivery.self_consumed, "%", 0),
        "of the production so far",
      ),
    figure(
      "Outside comfort",
      amount(delivery.comfort_violation_percent, "%", 2),
      `${several(delivery.stopped, "home")} ended early`,
    ),
    figure(
      "Offers",
      count(view.day.offers),
      `${count(progress.online)} of ${several(progress.enrolled, "gateway")} online`,
    ),
  );

/** @param {Api<"RequestView">} request */
const nameOf = (request) => (request.standing ? "Standing objective" : request.id);

/** @param {View} view @param {Api<"RequestView">[]} requests */
const requestsTable = (view, requests) =>
  table(
    [
      ["Name", nameOf],
      ["Asks for", (each) => asks(view.day, each)],
      ["Priority", (each) => count(each.priority), true],
      ["Status", (each) => pill(TONES[each.status] ?? "soft", words(each.status))],
      [
        "Promised",
        (each) => amount(each.prices_per_mwh ? null : kwh(each.promised_kw), "kWh"),
        true,
      ],
      ["Firm", (each) => amount(each.prices_per_mwh ? null : kwh(each.firm_kw), "kWh"), true],
      ["Not planned", (each) => amount(each.short_kwh > 0 ? each.short_kwh : null, "kWh"), true],
      [
        "",
        (each) =>
          isOperator() &&
          view.date >= view.pool.today &&
          !each.standing &&
          each.status !== "withdrawn" &&
          el(
            "div.row",
            {},
            el("a.button", { href: `${view.link("request")}/${each.id}` }, "Change"),
            button(
              "Withdraw",
              () =>
                call(
                  "DELETE",
                  `${view.dayPath}/requests/${each.id}?if_version=${each.version}`,
                ).then(() => refresh()),
              {
                style: "withdraw",
                ask: `Withdraw the request ${each.id}? What it was promised will not be delivered.`,
              },
            ),
          ),
      ],
    ],
    requests,
  );

/** @type {Column<Api<"BuildingDelivery">>[]} */
const PROMISE_COLUMNS = [
  ["Promised", (each) => amount(each.balance.promised_kwh, "kWh", 2), true],
  [
    "Delivered",
    (each) => amount(each.delivered_kwh == null ? null : each.balance.delivered_kwh, "kWh", 2),
    true,
  ],
];

/** @param {string} currency @returns {Column<Api<"BuildingDelivery">>[]} */
const savingColumns = (currency) => [
  [
    "Shifted",
    (each) => amount(each.delivered_kwh == null ? null : each.balance.shifted_kwh, "kWh", 2),
    true,
  ],
  [
    "Saved",
    (each) => amount(each.delivered_kwh == null ? null : each.balance.saving, currency, 2),
    true,
  ],
];

/** @param {View} view */
function planButton({ dayPath }) {
  return button("Plan now", async () => {
    /** @type {Api<"PlanView">} */
    const plan = await call("POST", `${dayPath}/plan`, undefined, [422]);
    if (plan.explanation) throw new Error(plan.explanation);
    await refresh("The day is planned, and the buildings are being told.");
  });
}

/** @param {View} view */
export async function dayPage(view) {
  const { pool, day, dayPath, poolPath } = view;
  /** @type {[Api<"RequestList">, Api<"FlexibilityView">, Api<"Delivery">, Api<"Timeline">, Api<"Progress">, Api<"PageContractView">, Api<"ControlEstimate"> | false]} */
  const [{ items: requests }, band, delivery, { bars }, progress, contracts, control] =
    await Promise.all([
      get(`${dayPath}/requests`),
      get(`${dayPath}/flexibility`),
      get(`${dayPath}/delivery`),
      get(`${dayPath}/timeline`),
      get(`${poolPath}/progress`),
      get(`${poolPath}/contracts`),
      pool.control_percent > 0 && get(`${dayPath}/control-group`),
    ]);
  const live = requests.filter((each) => each.status !== "withdrawn");
  const peak = live.find((each) => each.load_kw);
  const cost = live.find((each) => each.prices_per_mwh);
  const savesOnly = Boolean(cost) && delivery.balance.promised_kwh === 0;
  const [attentionTable, buildingsTable] = await Promise.all([
    pagedTable(
      "attention",
      `${poolPath}/gateways?attention=true&sort=health`,
      attentionColumns(view),
      progress.enrolled > 0
        ? "Every gateway is online, with nothing to report."
        : "No gateway is enrolled yet.",
      6,
    ),
    pagedTable(
      "buildings",
      `${dayPath}/buildings`,
      /** @type {Column<Api<"BuildingDelivery">>[]} */ ([
        ["Building", (each) => nameLink(view, each)],
        ...(savesOnly ? savingColumns(pool.currency) : PROMISE_COLUMNS),
        ["Ended by", (each) => words(each.stop_reason)],
      ]),
      "No building is activated on this day.",
      6,
    ),
  ]);

  const column = (/** @type {Exclude<keyof Api<"Slot">, "start">} */ name) =>
    delivery.slots.map((slot) => slot[name]);
  const plannedKw = day.plan_revision ? column("committed_kw") : null;
  // Where the meters have reported, homes that made no offer belong to the baseline too.
  const baselineKw = plus(column("measured_kw"), column("net_effect_kw"), -1).map(
    (kw, slot) => kw ?? band.baseline_kw[slot],
  );
  const isOpen = isOperator() && view.date >= pool.today;

  return [
    heading(
      dateText(view.date, { dateStyle: "full" }),
      dayPicker(view),
      el("span.spacer"),
      isOpen && el("a.button", { href: view.link("request") }, "Add a request"),
      isOpen && (!day.plan_revision || day.request_pending) && planButton(view),
    ),
    planStatus(view),
    contractNotices(view, contracts.items),
    notices(view, delivery, requests, progress),
    figures(view, delivery, progress, control, savesOnly),
    wideCard(
      "The pool's power",
      "In kW, at the heat pumps' meters. The baseline is what they would draw unsteered.",
      chart(
        day,
        [
          ...planLines(
            "Baseline",
            baselineKw,
            live.flatMap((each, index) => poolLine(each, nameOf(each), baselineKw, index)),
            plannedKw,
          ),
          { label: "Measured", values: column("measured_kw"), colour: "blue" },
        ],
        { height: 270, fromZero: true },
      ),
    ),
    peak?.load_kw &&
      wideCard(
        "The load whose peak is cut",
        "In kW. The load is a forecast; only the pool's effect on it is measured.",
        chart(day, [
          ...peakLines(peak.load_kw, peak.target_kw, plannedKw),
          {
            label: "With the measured effect",
            values: plus(peak.load_kw, column("net_effect_kw")),
            colour: "blue",
          },
        ]),
      ),
    cost?.prices_per_mwh &&
      wideCard(
        "Prices",
        `In ${cost.currency} for each MWh, without fees. The plan was made at these.`,
        chart(day, [{ label: "Price", values: cost.prices_per_mwh, colour: "violet" }], {
          unit: `${cost.currency}/MWh`,
          height: 170,
        }),
      ),
    requests.length > 0 &&
      wideCard(
        "Requests",
        "As the activations in force meet them. Limits and offsets come first.",
        requestsTable(view, requests),
      ),
    savesOnly &&
      card(
        "Plan and effect",
        ["In kW against the baselines; negative is less. ", exportLink(`${dayPath}/delivery.csv`)],
        chart(day, [
          { label: "Planned", values: column("scheduled_kw"), colour: "down", filled: true },
          { label: "Measured", values: column("net_effect_kw"), colour: "blue" },
        ]),
      ),
    !savesOnly &&
      card(
        "Promise and delivery",
        ["In kW against the baselines; negative is less. ", exportLink(`${dayPath}/delivery.csv`)],
        chart(day, [
          {
            label: "Side effects",
            values: plus(column("committed_kw"), column("balance_promised_kw"), -1),
            colour: "grey",
            filled: true,
          },
          {
            label: "Promised",
            values: column("balance_promised_kw"),
            colour: "down",
            filled: true,
          },
          { label: "Firm", values: column("firm_kw"), colour: "down", dashed: true },
          {
            label: "Delivered",
            values: delivery.slots.map((slot) =>
              slot.measured_kw == null ? null : slot.balance_delivered_kw,
            ),
            colour: "blue",
          },
        ]),
      ),
    card("Activations", "What each building is to do, and when.", timeline(view, bars)),
    card(
      "Flexibility",
      "The range of the pool's power in kW, if all buildings started in that slot.",
      chart(
        day,
        [
          { label: "Least", values: plus(band.baseline_kw, band.down_kw), colour: "down" },
          { label: "Most", values: plus(band.baseline_kw, band.up_kw), colour: "up", fillTo: 0 },
          { label: "Baseline", values: band.baseline_kw, colour: "grey", dashed: true },
        ],
        { fromZero: true },
      ),
    ),
    card(
      "Delivery by building",
      ["Each one's share of the figures above. ", exportLink(`${dayPath}/buildings.csv`)],
      buildingsTable,
    ),
    wideCard(
      "Gateways that need attention",
      "Offline, silent, opted out, or reporting a problem.",
      attentionTable,
    ),
  ];
}
