/** Numbers, dates and codes as people read them. */

/** @param {number | null | undefined} value */
export function amount(value, unit = "", digits = Math.abs(value ?? 0) >= 1000 ? 0 : 1) {
  if (value == null) return "–";
  const text = value.toLocaleString("en", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return `${text.replace(/^-(0\.?0*)$/, "$1")} ${unit}`.trim();
}

/** @param {number | null | undefined} value */
export const count = (value) => amount(value, "", 0);

/** @param {number} number @param {string} noun */
export const several = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {string | null | undefined} code */
export const words = (code) => (code ?? "").replaceAll("_", " ");

/** @param {string} time @param {string} zone */
export const localTime = (time, zone) =>
  new Date(time).toLocaleString("en-GB", {
    timeZone: zone,
    dateStyle: "medium",
    timeStyle: "short",
  });

/** @param {string | number} time @param {string} zone */
export const clock = (time, zone) =>
  new Date(time).toLocaleTimeString("en-GB", {
    timeZone: zone,
    hour: "2-digit",
    minute: "2-digit",
  });

/** @param {string} date @param {Intl.DateTimeFormatOptions} [style] */
export const dateText = (date, style = { dateStyle: "medium" }) =>
  new Date(date).toLocaleDateString("en-GB", { ...style, timeZone: "UTC" });

/** @param {string} date @param {number} days */
export const plusDays = (date, days) =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/** The first day of the month that lies some months from a date. @param {string} date */
export function monthStart(date, months = 0) {
  const day = new Date(date);
  return new Date(Date.UTC(day.getUTCFullYear(), day.getUTCMonth() + months))
    .toISOString()
    .slice(0, 10);
}

/** @param {string} date */
export const monthEnd = (date) => plusDays(monthStart(date, 1), -1);
