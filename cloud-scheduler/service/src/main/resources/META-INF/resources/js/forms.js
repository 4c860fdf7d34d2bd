/**
 * Fields, and forms that hand their values over as the API spells them.
 *
 * A field is given only its default. The browser follows a new default until the field is typed in,
 * and from then on keeps what was typed.
 */
import { setQuery } from "./address.js";
import { isOperator } from "./api.js";
import { el } from "./dom.js";
import { FILE_OPTIONS } from "./format.js";
import { attempt, refresh, visit } from "./page.js";
import { Component, h } from "./preact.js";

/** A search waits this long for the next key. */
const TYPING_MS = 200;

/** @param {string} label @param {string} name @param {Part} control */
const field = (label, name, control) => el("label", { key: name }, label, control);

/** @param {string} label @param {string} name @param {Record<string, any>} properties */
export const textField = (label, name, { value, ...properties } = {}) =>
  field(label, name, el("input", { name, defaultValue: value, ...properties }));

/** @param {string} label @param {string} name @param {string} value */
export const linesField = (label, name, value) =>
  field(label, name, el("textarea", { name, defaultValue: value, rows: 5, cols: 40 }));

/** @param {string} label @param {string} name @param {number | null} [value] */
export const numberField = (label, name, value, properties = {}) =>
  textField(label, name, { type: "number", step: "any", value: value ?? "", ...properties });

/** @param {string} label @param {string} name @param {Record<string, string>} choices by value @param {string | null} [chosen] */
export const choiceField = (label, name, choices, chosen, properties = {}) =>
  field(
    label,
    name,
    el(
      "select",
      { name, ...properties },
      Object.entries(choices).map(([value, text]) =>
        el("option", { key: value, value, defaultSelected: value === chosen }, text),
      ),
    ),
  );

/**
 * Fields that are there only while a choice of their form has one of some values.
 * @param {string} name @param {string[]} values @param {Child[]} fields
 */
export const when = (name, values, ...fields) =>
  el("fieldset", { "data-when": name, "data-values": values.join(" ") }, ...fields);

/** @param {Element} element */
const controlsOf = (element) =>
  /** @type {HTMLInputElement[]} */ ([...element.querySelectorAll("[name]:enabled")]);

/** A number field gives a number, a file field its file, and an empty field null. @param {Element} element */
const valuesOf = (element) =>
  Object.fromEntries(
    controlsOf(element).map((control) => [
      control.name,
      control.value === ""
        ? null
        : control.type === "number"
          ? control.valueAsNumber
          : (control.files?.[0] ?? control.value),
    ]),
  );

/**
 * @typedef {(values: Record<string, any>, clear: () => void) => Promise<unknown>} Submit
 * @typedef {object} FormOptions
 * @property {string} [id]
 * @property {boolean} [allowed] whether this person is shown it; operators are, unless it is given
 * @property {boolean} [keep] whether its values stay once it has worked
 * @property {(values: Record<string, any>) => void} [edited] hears of each change
 */

/** @extends {Component<FormOptions & { fields: Child[], label?: string, submit: Submit }, { busy?: boolean }>} */
class Form extends Component {
  /** As it was when the typing began, so that the service can tell if the page was stale. @type {{ during: object, submit: Submit } | undefined} */
  begun;

  get element() {
    return /** @type {HTMLFormElement} */ (this.base);
  }

  showChosen() {
    for (const group of this.element.querySelectorAll("fieldset")) {
      const chosen =
        controlsOf(this.element).find(({ name }) => name === group.dataset.when)?.value ?? "";
      group.hidden = group.disabled = !group.dataset.values?.split(" ").includes(chosen);
    }
  }

  componentDidMount() {
    this.showChosen();
  }

  componentDidUpdate() {
    this.showChosen();
  }

  edit = () => {
    if (this.begun?.during !== visit) this.begun = { during: visit, submit: this.props.submit };
    this.showChosen();
    this.props.edited?.(valuesOf(this.element));
  };

  clear = () => {
    this.element?.reset();
    this.forceUpdate();
  };

  /** @param {Event} event */
  send = async (event) => {
    event.preventDefault();
    if (this.state.busy) return;
    const { element, begun } = this;
    const { submit } = begun?.during === visit ? begun : this.props;
    this.begun = undefined;
    this.setState({ busy: true });
    if ((await attempt(() => submit(valuesOf(element), this.clear))) && !this.props.keep)
      this.clear();
    this.setState({ busy: false });
  };

  render() {
    const { id, fields, label } = this.props;
    return el(
      "form.row",
      { id, onInput: this.edit, onChange: this.edit, onSubmit: this.send },
      ...fields,
      label && el("button.primary", { "aria-disabled": this.state.busy }, label),
    );
  }
}

/** @param {Child[]} fields @param {string} label of its button @param {Submit} submit @param {FormOptions} options */
export const form = (fields, label, submit, { allowed = isOperator(), ...options } = {}) =>
  allowed && h(Form, { key: options.id ?? label, fields, label, submit, ...options });

let typing = 0;

/** Its values go into the address as they are typed. @param {string} list the name of the paged table that it filters @param {Child[]} fields */
export function filters(list, fields) {
  /** @param {Record<string, any>} values */
  function edited(values) {
    const before = location.hash;
    setQuery(values);
    if (location.hash === before) return;
    setQuery({ [list]: null });
    clearTimeout(typing);
    typing = setTimeout(refresh, TYPING_MS);
  }
  return h(Form, { fields, edited, keep: true, submit: () => refresh() });
}

/** The options for a file that does not say enough by itself. */
export function fileOptions() {
  const told = (
    /** @type {keyof FILE_OPTIONS} */ name,
    /** @type {Record<string, string>} */ choices,
  ) => choiceField(FILE_OPTIONS[name], name, { "": "As the file says", ...choices });
  return el(
    "details",
    {},
    el("summary", {}, "If the file is not read as it should be"),
    el(
      "div.row",
      {},
      textField(FILE_OPTIONS.column, "column", { placeholder: "Part of its header" }),
      textField(FILE_OPTIONS.unit, "unit", { placeholder: "Such as kW or kWh-interval" }),
      told("stamps", { start: "An interval's start", end: "An interval's end" }),
      told("dates", { dmy: "Day first", mdy: "Month first" }),
      told("decimal", { point: "Point", comma: "Comma" }),
      textField(FILE_OPTIONS.zone, "zone", { placeholder: "The pool's" }),
    ),
  );
}

/** The values that were filled in, as a query. @param {Record<string, any>} values */
export const query = (values) =>
  new URLSearchParams(
    Object.entries(values).filter(([, value]) => value != null && !(value instanceof Blob)),
  );
