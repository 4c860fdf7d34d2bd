/** Fields, and forms that hand their values over as the API spells them. */
import { action, el, nodes } from "./dom.js";

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => el("label", {}, label, control);

/** @param {string} label @param {string} name */
export const textField = (label, name, properties = {}) =>
  field(label, el("input", { name, ...properties }));

/** @param {string} label @param {string} name @param {number | null} [value] */
export const numberField = (label, name, value, properties = {}) =>
  textField(label, name, { type: "number", step: "any", value: value ?? "", ...properties });

/** @param {string} label @param {string} name @param {Record<string, string>} choices by value @param {string | null} [chosen] */
export const choiceField = (label, name, choices, chosen) =>
  field(
    label,
    el(
      "select",
      { name },
      Object.entries(choices).map(([value, text]) =>
        el("option", { value, selected: value === chosen }, text),
      ),
    ),
  );

/**
 * Fields that are there only while a choice of their form has one of some values.
 * @param {string} name @param {string[]} values @param {Child[]} fields
 */
export function when(name, values, ...fields) {
  const group = el("fieldset", {}, fields);
  Object.assign(group.dataset, { when: name, values: values.join(" ") });
  return group;
}

/**
 * A number field gives a number, a file field its file, and an empty field null.
 * @param {Child[]} fields
 * @param {string} label of its button
 * @param {(values: Record<string, any>) => Promise<unknown>} submit
 */
export function form(fields, label, submit) {
  const element = el("form.row", {}, fields, el("button.primary", {}, label));
  const controls = () =>
    /** @type {HTMLInputElement[]} */ ([...element.querySelectorAll("[name]:enabled")]);
  const valueOf = (/** @type {HTMLInputElement} */ control) =>
    control.value === ""
      ? null
      : control.type === "number"
        ? control.valueAsNumber
        : (control.files?.[0] ?? control.value);
  function showChosen() {
    for (const group of element.querySelectorAll("fieldset")) {
      const chosen = controls().find(({ name }) => name === group.dataset.when)?.value ?? "";
      group.hidden = group.disabled = !group.dataset.values?.split(" ").includes(chosen);
    }
  }
  element.addEventListener("change", showChosen);
  element.onsubmit = action(() =>
    submit(Object.fromEntries(controls().map((control) => [control.name, valueOf(control)]))),
  );
  showChosen();
  return element;
}

/** The options for a file that does not say enough by itself. */
export function fileOptions() {
  const told = (
    /** @type {string} */ label,
    /** @type {string} */ name,
    /** @type {Record<string, string>} */ choices,
  ) => choiceField(label, name, { "": "As the file says", ...choices });
  return el(
    "details",
    {},
    el("summary", {}, "If the file is not read as it should be"),
    el(
      "div.row",
      {},
      nodes([
        textField("Column", "column", { placeholder: "Part of its header" }),
        textField("Unit", "unit", { placeholder: "Such as kW or kWh-interval" }),
        told("Each time stamp is", "stamps", {
          start: "An interval's start",
          end: "An interval's end",
        }),
        told("Dates", "dates", { dmy: "Day first", mdy: "Month first" }),
        told("Decimal mark", "decimal", { point: "Point", comma: "Comma" }),
        textField("Time zone", "zone", { placeholder: "The pool's" }),
      ]),
    ),
  );
}

/** The values that were filled in, as a query. @param {Record<string, any>} values */
export const query = (values) =>
  new URLSearchParams(
    Object.entries(values).filter(([, value]) => value != null && !(value instanceof Blob)),
  );
