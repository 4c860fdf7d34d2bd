/** A home's comfort band and daily limits. */
import { call, get, isOperator } from "./api.js";
import { banner, button, el, wideCard } from "./dom.js";
import { localTime } from "./format.js";
import { form, numberField } from "./forms.js";
import { refresh, refreshIn } from "./page.js";
import { table } from "./tables.js";

const AWAITING_MS = 2000;
const HINT =
  "More comfort holds as soon as the gateway has it. Less comfort waits until the household agrees on its page.";

/** Each has its tone and its words. @type {Record<string, [string, string]>} */
const STATES = {
  sent: [
    "warn",
    "The gateway has not confirmed it yet. One that is offline gets it when it is back.",
  ],
  applied: ["good", "The gateway has confirmed it."],
  waiting: ["warn", "It waits for the household to agree. What gives more comfort holds already."],
  agreed: ["good", "The household has agreed to it."],
  declined: ["bad", "The household has declined what gives less comfort."],
  refused: ["bad", "The gateway has refused it, as it does not fit the gateway's config."],
};

/** @type {Record<string, string>} */
const SOURCES = { config: "the installer", operator: "an operator", household: "the household" };

/** @param {{ comfort_min_c: number, comfort_max_c: number }} band */
const bandText = (band) => `${band.comfort_min_c} to ${band.comfort_max_c} °C`;

/** @param {number | null | undefined} kelvin */
const distanceText = (kelvin) => (kelvin == null ? "no limit" : `${kelvin} K`);

/** @param {Api<"TermsBody">} terms */
const inWords = (terms) => [
  ["Comfort band", bandText(terms)],
  ...terms.periods.map((each) => [`From ${each.from} to ${each.until}`, bandText(each)]),
  ["Cooler than usual by", distanceText(terms.comfort_below_k)],
  ["Warmer than usual by", distanceText(terms.comfort_above_k)],
  ["Activations a day", String(terms.max_activations_per_day)],
  ["Minutes of feedback a day", String(terms.max_feedback_minutes_per_day)],
];

/** @param {Api<"TermsBody">} inForce @param {Api<"TermsBody"> | null | undefined} wanted */
function termsTable(inForce, wanted) {
  const asked = new Map(wanted ? inWords(wanted).map(([name, text]) => [name, text]) : []);
  /** @type {Column<string[]>[]} */
  const columns = [
    ["Setting", ([name]) => name],
    ["In force", ([, text]) => text],
  ];
  if (wanted)
    columns.push(["Asked for", ([name, text]) => asked.get(name) !== text && asked.get(name)]);
  return table(columns, inWords(inForce));
}

/** @param {string} path with the version that is shown @param {Api<"TermsBody">} terms */
function termsForm(path, terms) {
  const required = true;
  return form(
    [
      numberField("Lowest, °C", "comfort_min_c", terms.comfort_min_c, { required }),
      numberField("Highest, °C", "comfort_max_c", terms.comfort_max_c, { required }),
      terms.periods.map((each, i) => [
        numberField(`Lowest from ${each.from}, °C`, `min_${i}`, each.comfort_min_c, { required }),
        numberField(`Highest from ${each.from}, °C`, `max_${i}`, each.comfort_max_c, { required }),
      ]),
      numberField("Cooler by, K", "comfort_below_k", terms.comfort_below_k, {
        min: 0,
        max: 20,
        placeholder: "No limit",
      }),
      numberField("Warmer by, K", "comfort_above_k", terms.comfort_above_k, {
        min: 0,
        max: 20,
        placeholder: "No limit",
      }),
      numberField("Activations a day", "max_activations_per_day", terms.max_activations_per_day, {
        required,
        min: 1,
        step: 1,
      }),
      numberField(
        "Feedback a day, min",
        "max_feedback_minutes_per_day",
        terms.max_feedback_minutes_per_day,
        { required, min: 0, max: 720, step: 1 },
      ),
    ],
    "Change the terms",
    async (values) => {
      const periods = terms.periods.map((each, i) => ({
        ...each,
        comfort_min_c: values[`min_${i}`],
        comfort_max_c: values[`max_${i}`],
      }));
      const others = Object.entries(values).filter(([name]) => name in terms);
      await call("PATCH", path, { ...Object.fromEntries(others), periods }).finally(refresh);
    },
    { id: "terms-form" },
  );
}

/** @param {View} view @param {Api<"GatewayRow">} gateway */
export async function termsCard({ pool, poolPath }, { asset, revoked }) {
  const path = `${poolPath}/gateways/${asset}/terms`;
  /** @type {Api<"TermsView">} */
  const {
    in_force: inForce,
    wanted,
    state,
    asked_at: askedAt,
    set_by: setBy,
    has_page: hasPage,
    version,
  } = await get(path);
  if (!inForce)
    return wideCard(
      "Comfort and limits",
      "Its agent has not said what they are. It has not connected yet, or is too old to say.",
    );
  if (state === "sent") refreshIn(AWAITING_MS);
  const [tone, outcome] = STATES[state] ?? [];
  const withdraw = () => call("DELETE", `${path}/wanted?if_version=${version}`).finally(refresh);
  return wideCard(
    "Comfort and limits",
    [
      HINT,
      setBy && ` They were last set by ${SOURCES[setBy]}.`,
      !hasPage && " This household has no page, so it cannot agree to less.",
    ],
    el(
      "div",
      { id: "terms" },
      termsTable(inForce, wanted),
      outcome &&
        askedAt &&
        banner(`A change was asked for on ${localTime(askedAt, pool.zone)}. ${outcome}`, tone),
      !revoked && [
        termsForm(`${path}?if_version=${version}`, wanted ?? inForce),
        wanted && isOperator() && button("Withdraw what waits", withdraw),
      ],
    ),
  );
}
