/** The audit trail, and what the service has refused. */
import { card, el, heading, pagedTable, wide } from "./dom.js";
import { localTime, words } from "./format.js";

/** @param {View} view */
export async function logPage({ pool }) {
  /** @type {Column<Api<"AuditView">>[]} */
  const entries = [
    ["When", (entry) => localTime(entry.at, pool.zone)],
    ["Who", (entry) => entry.actor],
    ["Action", (entry) => words(entry.action)],
    ["Detail", (entry) => el("span", { title: entry.detail }, entry.detail)],
  ];
  /** @type {Column<Api<"RefusalView">>[]} */
  const refusals = [
    ["When", (entry) => localTime(entry.at, pool.zone)],
    ["Topic or route", (entry) => entry.place],
    ["Why", (entry) => el("span.note", {}, entry.detail)],
  ];
  const [own, refused, all] = await Promise.all([
    pagedTable(`audit?pool=${pool.id}`, entries, "Nothing yet."),
    pagedTable("refusals", refusals, "Nothing was refused.", 6),
    pagedTable(
      "audit",
      [...entries.slice(0, 2), ["Pool", (entry) => entry.pool], ...entries.slice(2)],
      "Nothing yet.",
      6,
    ),
  ]);
  return [
    heading("Log"),
    wide(card(`Audit trail of ${pool.id}`, "Who asked for what.", own)),
    wide(
      card("Refused", "Messages and calls that the service could not take, in any pool.", refused),
    ),
    wide(card("Audit trail of the service", "All pools, users and tokens.", all)),
  ];
}
