/** Enrols gateways. A list is shown as it was read before any of it is stored. */
import { call, get, isInstaller, isOperator } from "./api.js";
import { banner, button, el, pill } from "./dom.js";
import { several } from "./format.js";
import { choiceField, form, linesField, query, textField, when } from "./forms.js";
import { refresh, result } from "./page.js";
import { keepSecret } from "./secrets.js";
import { stationField } from "./stations.js";
import { table } from "./tables.js";
import { tariffField } from "./tariffs.js";

/**
 * @typedef {object} List
 * @property {object} body a file, or one gateway
 * @property {string} [column] the header of the names
 * @property {() => void} clear empties the form that it came from
 */

export const mayEnrol = () => isOperator() || isInstaller();

/** @param {Api<"Enrolments">} made */
function keepPasswords({ items, zip }) {
  const about = items.map((each) => each.username).join(" ");
  keepSecret(
    items.length === 1
      ? {
          about,
          text: `${items[0].asset} is enrolled. Its password is shown only here.`,
          file: { name: "agent.toml", text: items[0].config },
        }
      : {
          about,
          text: `${items.length} gateways are enrolled. Their passwords are shown only here.`,
          file: { name: "gateways.zip", base64: zip },
        },
  );
}

/** @param {View} view @param {List} list */
async function enrol({ poolPath }, { body, column, clear }, sameHousehold = false) {
  const options = query({ column, same_household: sameHousehold || null });
  keepPasswords(await call("POST", `${poolPath}/enrolments?${options}`, body));
  result("enrolment").show();
  clear();
  await refresh();
}

/** @type {Column<Api<"PlannedEnrolment">>[]} */
const PLANNED = [
  ["Id", ({ asset }) => asset],
  ["Name", ({ name }) => name],
  ["Station", ({ station }) => station],
  ["Tariff", ({ tariff }) => tariff],
  [
    "Remark",
    ({ problem, revoked }) =>
      problem ? pill("bad", problem) : revoked && pill("warn", "was revoked"),
  ],
];

/** @param {View} view @param {List} list @param {Api<"EnrolmentPreview">} preview */
function columnChoice(view, list, { name_column: taken, other_columns: others }) {
  const take = (/** @type {string} */ column) => () => showPreview(view, { ...list, column });
  return (
    (taken || others.length > 0) &&
    el(
      "div.row.actions",
      {},
      el(
        "span",
        {},
        taken ? `The names are those under “${taken}”.` : "No column is taken for the names.",
        others.length > 0 && ` Left out: ${others.map((each) => `“${each}”`).join(", ")}.`,
      ),
      others.map((each) => button(`Take the names from “${each}”`, take(each))),
      taken && button("Take no names", take("none")),
    )
  );
}

/** @param {View} view @param {List} list @param {Api<"PlannedEnrolment">[]} items */
function decision(view, list, items) {
  const faulty = items.filter(({ problem }) => problem).length;
  const reused = items.filter(({ revoked }) => revoked).length;
  return [
    faulty > 0
      ? banner(
          `${several(faulty, "gateway")} cannot be enrolled, so none is. Correct the list first.`,
          "bad",
        )
      : reused > 0 &&
        banner(
          "An id that was revoked goes to a new household. The former household's data stay apart, under the id with “-former” after it.",
        ),
    el(
      "div.row.actions",
      {},
      faulty === 0 && [
        button(`Enrol ${several(items.length, "gateway")}`, () => enrol(view, list), {
          style: "primary",
        }),
        reused > 0 &&
          isOperator() &&
          button("Enrol as the same household", () => enrol(view, list, true), {
            ask: "Whoever has the gateway will count as the former household, with its readings and statements. Go on?",
          }),
      ],
      button("Cancel", async () => result("enrolment").show()),
    ),
  ];
}

/** One new gateway that was typed in needs no second look.
 * @param {View} view @param {List} list @returns {Promise<void>} */
async function showPreview(view, list) {
  const { show } = result("enrolment");
  /** @type {Api<"EnrolmentPreview">} */
  const preview = await call(
    "POST",
    `${view.poolPath}/enrolments/preview?${query({ column: list.column })}`,
    list.body,
  );
  const doubtful = preview.items.filter(({ problem, revoked }) => problem || revoked);
  if (!(list.body instanceof Blob) && doubtful.length === 0) return enrol(view, list);
  return show(
    el(
      "div",
      { id: "enrolment-preview" },
      columnChoice(view, list, preview),
      table(PLANNED, [...new Set([...doubtful, ...preview.items])]),
      decision(view, list, preview.items),
    ),
  );
}

/** A file is copied, so that what is enrolled is what was shown. @param {Record<string, any>} values */
const bodyOf = async ({ source, file, list, ...gateway }) =>
  source === "one"
    ? { gateways: [gateway] }
    : new Blob([file ? await file.arrayBuffer() : (list ?? "")]);

/** @param {View} view */
export async function enrolmentForm(view) {
  /** @type {Api<"EnrolmentChoices">} */
  const { stations, tariffs } = await get(`${view.poolPath}/enrolments/choices`);
  const preview = result("enrolment");
  return [
    form(
      [
        choiceField("Enrol", "source", {
          one: "One gateway",
          list: "A list, typed or pasted",
          file: "A list from a file",
        }),
        when(
          "source",
          ["one"],
          textField("Id: letters, digits, - and _", "asset", { required: true }),
          textField("Name", "name", { maxLength: 100 }),
          stationField("Station", stations, "None"),
          tariffField(tariffs),
        ),
        when(
          "source",
          ["list"],
          linesField("An id and a name on each line", "list", "asset,name\n"),
        ),
        when(
          "source",
          ["file"],
          textField("CSV or xlsx, with the columns asset, name, station and tariff", "file", {
            type: "file",
            required: true,
          }),
        ),
      ],
      "Enrol",
      async (values, clear) => showPreview(view, { body: await bodyOf(values), clear }),
      { allowed: mayEnrol(), keep: true, edited: () => preview.show() },
    ),
    el("div", { "aria-live": "polite" }, preview.place),
  ];
}
