/** What households pay for their energy. */
import { call, get } from "./api.js";
import { button, el, wideCard } from "./dom.js";
import { count, dateText, monthStart } from "./format.js";
import { choiceField, form, numberField, query, textField, when } from "./forms.js";
import { refresh } from "./page.js";
import { table } from "./tables.js";

const KINDS = {
  flat: "One price",
  time_of_use: "By time of use",
  day_ahead: "Day-ahead price plus a fee",
};
const DAYS = { all: "Every day", weekdays: "Weekdays", weekends: "Weekends" };
const PERIODS = [1, 2, 3];

/** @param {View} view @returns {Promise<Api<"TariffView">[]>} */
export const tariffsOf = ({ poolPath }) =>
  get(`${poolPath}/tariffs?limit=1000`).then(({ items }) => items);

/** Nothing in a pool whose homes have no choice. @param {{ id: string }[]} tariffs @param {string | null} [chosen] */
export function tariffField(tariffs, chosen) {
  const own = tariffs.filter(({ id }) => id !== "default");
  const usual = own.length < tariffs.length ? "The default" : "Not known";
  return (
    own.length > 0 &&
    choiceField(
      "Tariff",
      "tariff",
      { "": usual, ...Object.fromEntries(own.map(({ id }) => [id, id])) },
      chosen ?? "",
    )
  );
}

/** @param {number} n @param {string} currency */
const periodFields = (n, currency) =>
  when(
    "kind",
    ["time_of_use"],
    choiceField(`Period ${n}`, `days${n}`, DAYS),
    textField(`Hours of period ${n}`, `hours${n}`, { placeholder: "22:00-06:00" }),
    numberField(`${currency} per kWh in period ${n}`, `price${n}`, null, {
      min: 0,
      required: n === 1,
    }),
  );

/** @param {View} view @param {boolean} isFirst */
function tariffForm({ pool, poolPath }, isFirst) {
  return form(
    [
      textField("Name", "id", { required: true, value: isFirst ? "default" : "" }),
      textField("From", "from", {
        type: "date",
        required: true,
        value: isFirst ? monthStart(pool.today) : pool.today,
      }),
      choiceField("Kind", "kind", KINDS),
      when(
        "kind",
        ["flat", "time_of_use"],
        numberField(`${pool.currency} per kWh`, "price_per_kwh", null, { required: true, min: 0 }),
      ),
      when(
        "kind",
        ["day_ahead"],
        numberField(`Fee, ${pool.currency} per kWh`, "fee_per_kwh", null, { required: true }),
      ),
      PERIODS.map((n) => periodFields(n, pool.currency)),
    ],
    "Save the tariff",
    async ({ id, from, kind, price_per_kwh, fee_per_kwh, ...rest }) => {
      const periods = PERIODS.map((n) => ({
        days: rest[`days${n}`],
        hours: rest[`hours${n}`],
        price_per_kwh: rest[`price${n}`],
      })).filter((period) => period.price_per_kwh != null || period.hours != null);
      await call("PUT", `${poolPath}/tariffs/${encodeURIComponent(id)}`, {
        from,
        kind,
        price_per_kwh,
        fee_per_kwh,
        periods: periods.length ? periods : null,
      });
      await refresh("The tariff is saved.");
    },
  );
}

/** @param {View} view */
export async function tariffsCard(view) {
  const tariffs = await tariffsOf(view);
  const versions = tariffs.flatMap(({ id, homes, versions: all }) =>
    all.map((version, i) => ({ id, homes: i === 0 ? homes : null, ...version })),
  );
  const remove = (/** @type {string} */ id, /** @type {string} */ from) =>
    button(
      "Delete",
      () =>
        call("DELETE", `${view.poolPath}/tariffs/${id}?${query({ from })}`).then(() =>
          refresh("The tariff is deleted."),
        ),
      { ask: `Delete the prices of ${id} from ${dateText(from)} on?` },
    );
  return wideCard(
    "Households' tariffs",
    "What households pay, with all fees and taxes. Plans and statements count it. The tariff named default holds for every home that has no other. To change prices, save the same name from a later day.",
    versions.length > 0 &&
      table(
        [
          ["Tariff", (each) => each.id],
          ["From", (each) => dateText(each.from)],
          ["Prices", (each) => el("span.note", {}, each.text)],
          ["Homes", (each) => each.homes != null && count(each.homes), true],
          ["", (each) => remove(each.id, each.from)],
        ],
        versions,
      ),
    tariffForm(view, tariffs.length === 0),
  );
}
