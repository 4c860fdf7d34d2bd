/** Builds elements. Text only ever becomes text nodes, never markup. */
import { get } from "./api.js";
import { count } from "./format.js";

/** @param {Child[]} children @returns {(Node | string)[]} */
export const nodes = (children) =>
  children.flatMap((child) => (Array.isArray(child) ? nodes(child) : child || []));

/**
 * el("a.pill", { href }, "text")
 * @template {string} Selector
 * @param {Selector} selector
 * @param {object} properties
 * @param {Child[]} children
 * @returns {(Selector extends `${infer Tag}.${string}` ? Tag : Selector) extends infer Name extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Name] : HTMLElement}
 */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes);
  element.append(...nodes(children));
  return /** @type {any} */ (element);
}

/** @param {string} title @param {Child} hint @param {Child[]} content */
export const card = (title, hint, ...content) =>
  el("section.card", {}, el("h2", {}, title), el("p.soft", {}, hint), content);

/** @param {HTMLElement} element */
export function wide(element) {
  element.classList.add("wide");
  return element;
}

/** @param {string} title @param {Child[]} beside */
export const heading = (title, ...beside) =>
  el("div.row.wide", {}, el("h1.title", {}, title), beside);

/** @param {Child} text */
export const banner = (text, tone = "warn") => el(`p.banner.wide.${tone}`, {}, text);

/** @param {string} tone @param {string} text */
export const pill = (tone, text) => el(`span.pill.${tone}`, {}, text);

/** @param {string} label @param {string} value @param {string} hint @param {string | false} [tone] */
export const figure = (label, value, hint, tone) =>
  el(
    "div.card",
    {},
    el("p.soft", {}, label),
    el(tone ? `b.${tone}` : "b", {}, value),
    el("p.soft", {}, hint),
  );

/** @param {string} path */
export const exportLink = (path, text = "Export CSV") =>
  el("a.screen", { href: `/api/v1/${path}`, download: "" }, text);

/** @param {BlobPart} content @param {string} name */
export const downloadLink = (content, name) =>
  el("a", { href: URL.createObjectURL(new Blob([content])), download: name }, `download ${name}`);

/** @param {unknown} failure null hides the last one */
export function showError(failure) {
  const alert = /** @type {HTMLElement} */ (document.querySelector("#error"));
  alert.textContent = failure instanceof Error ? failure.message : "";
  alert.hidden = !failure;
}

/**
 * An event handler whose failure is shown, and whose button rests while it works.
 * @param {() => Promise<unknown>} work
 * @returns {(event: Event) => Promise<void>}
 */
export const action = (work) => async (event) => {
  event.preventDefault();
  const source = /** @type {HTMLButtonElement} */ (
    (event instanceof SubmitEvent && event.submitter) || event.currentTarget
  );
  source.disabled = true;
  try {
    showError(null);
    await work();
  } catch (failure) {
    showError(failure);
  } finally {
    source.disabled = false;
  }
};

/**
 * @param {string} label
 * @param {() => Promise<unknown>} work
 * @param {{ ask?: string, style?: string }} options a question that must be confirmed first, and a class
 */
export const button = (label, work, { ask, style } = {}) =>
  el(
    style ? `button.${style}` : "button",
    { type: "button", onclick: action(async () => (!ask || confirm(ask)) && work()) },
    label,
  );

/**
 * @template Item
 * @param {Column<Item>[]} columns
 * @param {Item[]} items
 * @param {Item[]} sums rows below the others
 */
export function table(columns, items, sums = []) {
  const cell = (
    /** @type {string} */ tag,
    /** @type {Column<Item>} */ column,
    /** @type {Child} */ content,
  ) => el(column[2] ? `${tag}.number` : tag, {}, content);
  const row = (/** @type {Item} */ item) =>
    el(
      "tr",
      {},
      columns.map((column) => cell("td", column, column[1](item))),
    );
  return el(
    "div.scroll",
    { tabIndex: 0 },
    el(
      "table",
      {},
      el(
        "thead",
        {},
        el(
          "tr",
          {},
          columns.map((column) => cell(column[0] ? "th" : "td", column, column[0])),
        ),
      ),
      el("tbody", {}, items.map(row)),
      sums.length > 0 && el("tfoot", {}, sums.map(row)),
    ),
  );
}

/**
 * A table that fetches one page at a time.
 * @template Item
 * @param {string} path
 * @param {Column<Item>[]} columns
 * @param {string} whenEmpty
 */
export async function pagedTable(path, columns, whenEmpty, size = 12) {
  const box = el("div");
  /** @param {number} offset */
  async function show(offset) {
    const { total, items } = await get(
      `${path}${path.includes("?") ? "&" : "?"}offset=${offset}&limit=${size}`,
    );
    const turn = (/** @type {string} */ label, /** @type {number} */ to) =>
      Object.assign(
        button(label, () => show(to)),
        { disabled: to < 0 || to >= total },
      );
    const pager = el(
      "div.row.pager",
      {},
      el(
        "span.soft",
        {},
        `${count(offset + 1)}–${count(offset + items.length)} of ${count(total)}`,
      ),
      turn("Previous", offset - size),
      turn("Next", offset + size),
    );
    box.classList.toggle("in-use", offset > 0);
    box.replaceChildren(
      total === 0 ? el("p", {}, whenEmpty) : table(columns, items),
      total > size ? pager : "",
    );
  }
  await show(0);
  return box;
}
