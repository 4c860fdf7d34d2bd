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

/** Such as "3 Jan 2027 to 5 Jan 2027, and 9 Jan 2027". @param {string[]} dates in order */
export function dayRanges(dates) {
  const firsts = dates.filter((date) => !dates.includes(plusDays(date, -1)));
  const lasts = dates.filter((date) => !dates.includes(plusDays(date, 1)));
  return new Intl.ListFormat("en").format(
    firsts.map((first, i) =>
      first === lasts[i] ? dateText(first) : `${dateText(first)} to ${dateText(lasts[i])}`,
    ),
  );
}

/** The labels of the options for reading a file, by the API's name. */
export const FILE_OPTIONS = {
  column: "Column",
  unit: "Unit",
  stamps: "Each time stamp is",
  dates: "Dates",
  decimal: "Decimal mark",
  zone: "Time zone",
};

/** The service's advice names the API's parameters, where a page has fields. @param {string} advice */
export const withFieldLabels = (advice) =>
  Object.entries(FILE_OPTIONS).reduce(
    (text, [name, label]) =>
      text
        .replaceAll(`the parameter ${name}`, `the option “${label}”`)
        .replaceAll(new RegExp(`(?<![\\w?&])${name}=`, "g"), `the option “${label}”: `),
    advice,
  );
