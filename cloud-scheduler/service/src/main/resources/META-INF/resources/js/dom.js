/** Builds elements. Text only ever becomes text nodes, never markup. */
import { get } from "./api.js";

const PAGE = 10;

/** el("a.pill", { href }, "text") */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes);
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const card = (title, hint, ...content) =>
  el("section.card", {}, el("h2", {}, title), el("p.soft", {}, hint), ...content);

export function wide(element) {
  element.classList.add("wide");
  return element;
}

export const figure = (label, value, hint, tone) =>
  el("div.card", {}, el("p.soft", {}, label), el(tone ? `b.${tone}` : "b", {}, value), el("p.soft", {}, hint));

export const field = (label, input) => el("label", {}, label, input);

export const exportLink = (path) => el("a", { href: `/api/v1/${path}`, download: "" }, "Export CSV");

export function amount(value, unit = "", digits = Math.abs(value) >= 1000 ? 0 : 1) {
  if (value === null || value === undefined) return "–";
  const text = value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `${text.replace(/^-(0\.?0*)$/, "$1")} ${unit}`.trim();
}

export const count = (value) => amount(value, "", 0);

export const words = (code) => (code ?? "").replaceAll("_", " ");

export const localTime = (time, zone) =>
  new Date(time).toLocaleString("en-GB", { timeZone: zone, dateStyle: "medium", timeStyle: "short" });

export function showError(failure) {
  const banner = document.querySelector("#error");
  banner.textContent = failure?.message ?? "";
  banner.hidden = !failure;
}

/** An event handler whose failure is shown, and whose button rests while it works. */
export const action = (work) => async (event) => {
  event.preventDefault();
  const button = event.submitter ?? event.currentTarget;
  button.disabled = true;
  try {
    showError(null);
    await work();
  } catch (failure) {
    showError(failure);
  } finally {
    button.disabled = false;
  }
};

/** Each column is [heading, cell of an item, whether it holds numbers]. */
export function table(columns, items) {
  const cell = (tag, column, content) => el(column[2] ? `${tag}.number` : tag, {}, content);
  return el("div.scroll", {}, el("table", {},
    el("thead", {}, el("tr", {}, columns.map((column) => cell("th", column, column[0])))),
    el("tbody", {}, items.map((item) => el("tr", {}, columns.map((column) => cell("td", column, column[1](item))))))));
}

/** A table that fetches one page at a time. */
export async function pagedTable(path, columns, whenEmpty, size = PAGE) {
  const box = el("div");
  async function show(offset) {
    const { total, items } = await get(`${path}${path.includes("?") ? "&" : "?"}offset=${offset}&limit=${size}`);
    const turn = (label, to) =>
      el("button", { disabled: to < 0 || to >= total, onclick: action(() => show(to)) }, label);
    const pager = el("div.row.pager", {},
      el("span.soft", {}, `${count(offset + 1)}–${count(offset + items.length)} of ${count(total)}`),
      turn("Previous", offset - size), turn("Next", offset + size));
    box.classList.toggle("in-use", offset > 0);
    box.replaceChildren(total === 0 ? el("p", {}, whenEmpty) : table(columns, items), total > size ? pager : "");
  }
  await show(0);
  return box;
}
