/** Tables, whole or a page at a time. */
import { address, setQuery } from "./address.js";
import { get } from "./api.js";
import { button, el } from "./dom.js";
import { count } from "./format.js";
import { refresh } from "./page.js";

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
 * A table that fetches one page. The address holds its offset, under its `name`.
 * @template Item
 * @param {string} name
 * @param {string} path
 * @param {Column<Item>[]} columns
 * @param {string} whenEmpty
 */
export async function pagedTable(name, path, columns, whenEmpty, size = 12) {
  const fetchFrom = (/** @type {number} */ first) =>
    get(`${path}${path.includes("?") ? "&" : "?"}offset=${first}&limit=${size}`);
  let page = await fetchFrom(Math.max(parseInt(address().query.get(name) ?? "") || 0, 0));
  // The list has shrunk since that page was turned to.
  if (page.total > 0 && page.items.length === 0)
    page = await fetchFrom(size * Math.floor((page.total - 1) / size));

  const { total, offset, items } = page;
  const turn = (/** @type {string} */ label, /** @type {number} */ to) =>
    button(
      label,
      async () => {
        setQuery({ [name]: to > 0 ? to : null });
        await refresh();
      },
      { off: to <= -size || to >= total },
    );
  return el(
    "div.paged",
    {},
    total === 0 ? el("p", {}, whenEmpty) : table(columns, items),
    total > size &&
      el(
        "div.row.pager",
        {},
        el(
          "span.soft",
          {},
          `${count(offset + 1)}–${count(offset + items.length)} of ${count(total)}`,
        ),
        turn("Previous", offset - size),
        turn("Next", offset + size),
      ),
  );
}
