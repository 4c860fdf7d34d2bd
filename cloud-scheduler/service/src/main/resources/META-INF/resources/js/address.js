/** Reads and changes the address, which is #/pool/date/page/more?query. Filters and paging are in its query. */

export function address() {
  const [path, query] = location.hash.split("?");
  const [, pool = "", date = "", page = "", ...more] = path.split("/");
  return { pool, date, page, more, query: new URLSearchParams(query) };
}

/** @param {string} hash */
export function go(hash, { replace = false } = {}) {
  if (replace) location.replace(hash);
  else location.hash = hash;
}

/**
 * Changes the query without a new entry in the history, so that Back leaves the page.
 * @param {Record<string, unknown>} changes null removes a parameter
 */
export function setQuery(changes) {
  const { query } = address();
  for (const [name, value] of Object.entries(changes)) {
    if (value == null) query.delete(name);
    else query.set(name, String(value));
  }
  history.replaceState(
    null,
    "",
    [location.hash.split("?")[0] || "#", String(query)].filter(Boolean).join("?"),
  );
}
