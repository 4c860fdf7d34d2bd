/** The audit trail, and what the service has refused. */
import { session } from "./api.js";
import { el, heading, wideCard } from "./dom.js";
import { localTime, words } from "./format.js";
import { pagedTable } from "./tables.js";

const LONGEST_DETAIL = 240;

/** A long one, such as a request with all its slots, opens on a click. @param {string} text */
const detail = (text) =>
  text.length <= LONGEST_DETAIL
    ? el("span.note", {}, text)
    : el("details.note", {}, el("summary", {}, `${text.slice(0, 80)}…`), text);

/** @param {View} view */
export async function logPage({ pool }) {
  /** @type {Column<Api<"AuditView">>[]} */
  const entries = [
    ["When", (entry) => localTime(entry.at, pool.zone)],
    ["Who", (entry) => entry.actor],
    ["Action", (entry) => words(entry.action)],
    ["Detail", (entry) => detail(entry.detail)],
  ];
  /** @type {Column<Api<"RefusalView">>[]} */
  const refusals = [
    ["When", (entry) => localTime(entry.at, pool.zone)],
    ["Topic or route", (entry) => entry.place],
    ["Why", (entry) => el("span.note", {}, entry.detail)],
  ];
  const [own, refused, all] = await Promise.all([
    pagedTable("own", `audit?pool=${pool.id}`, entries, "Nothing yet."),
    pagedTable("refused", "refusals", refusals, "Nothing was refused.", 6),
    pagedTable(
      "all",
      "audit",
      [...entries.slice(0, 2), ["Pool", (entry) => entry.pool], ...entries.slice(2)],
      "Nothing yet.",
      6,
    ),
  ]);
  return [
    heading("Log"),
    wideCard(`Audit trail of ${pool.id}`, "Who asked for what.", own),
    wideCard(
      "Refused",
      "Messages and calls that the service could not take, in any pool that you may see.",
      refused,
    ),
    session.pools == null
      ? wideCard("Audit trail of the service", "All pools, users, tokens and logins.", all)
      : session.pools.length > 1 &&
        wideCard("Audit trail of your pools", session.pools.join(", "), all),
  ];
}
