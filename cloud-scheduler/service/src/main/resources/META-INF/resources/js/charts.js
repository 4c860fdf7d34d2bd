/** Charts over the slots of a day. The axis counts slots, so days of 92 and 100 need nothing special. */
import { amount, el } from "./dom.js";

const SLOT_MS = 900_000;
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const slotOf = (day, time) => (Date.parse(time) - Date.parse(day.start)) / SLOT_MS;

export const clockAt = (day, slot) =>
  new Date(Date.parse(day.start) + slot * SLOT_MS)
    .toLocaleTimeString("en-GB", { timeZone: day.zone, hour: "2-digit", minute: "2-digit" });

const ticks = (day, hours) =>
  [...Array(day.slots).keys()].filter((slot) => {
    const [hour, minute] = clockAt(day, slot).split(":").map(Number);
    return minute === 0 && hour % hours === 0;
  });

/** Each line is { label, values, colour } and optionally dashed, filled, or fillTo: an earlier line's index. */
export function chart(day, lines, { height = 230, fromZero = false } = {}) {
  const box = el("div");
  const axis = { stroke: colour("soft"), grid: { stroke: colour("line"), width: 1 }, ticks: { show: false } };
  const options = {
    height,
    padding: [10, 10, 0, 0],
    cursor: { y: false, drag: { x: false } },
    scales: {
      x: { time: false },
      y: { range: (_, low, high) => uPlot.rangeNum(fromZero ? Math.min(low, 0) : low, high === low ? high + 1 : high, 0.1, true) },
    },
    axes: [
      { ...axis, size: 26, splits: (plot) => ticks(day, plot.width > 560 ? 3 : 6), values: (_, slots) => slots.map((slot) => clockAt(day, slot)) },
      { ...axis, size: 54 },
    ],
    series: [
      { label: "Time", value: (_, slot) => (slot === null ? "" : clockAt(day, slot)) },
      ...lines.map((line) => ({
        label: line.label,
        stroke: colour(line.colour),
        width: line.filled ? 1 : 2,
        dash: line.dashed && [5, 5],
        fill: line.filled ? `${colour(line.colour)}2e` : undefined,
        points: { show: false },
        paths: uPlot.paths.stepped({ align: 1 }),
        value: (_, kw) => (kw === null || kw === undefined ? "" : amount(kw, "kW")),
      })),
    ],
    bands: lines.flatMap((line, index) =>
      line.fillTo === undefined ? [] : [{ series: [index + 1, line.fillTo + 1], fill: `${colour(line.colour)}24` }]),
  };
  // A last point at the day's end gives the last slot its width.
  const data = [[...Array(day.slots + 1).keys()], ...lines.map((line) => [...line.values, line.values.at(-1)])];
  let plot;
  const observer = new ResizeObserver(() => {
    if (!box.isConnected) {
      observer.disconnect();
      plot?.destroy();
    } else if (plot) {
      plot.setSize({ width: box.clientWidth, height });
    } else {
      plot = new uPlot({ ...options, width: box.clientWidth }, data, box);
    }
  });
  observer.observe(box);
  return box;
}

/** Bars from top to bottom in order of start, each as thick as its number of buildings. */
export function timeline(day, bars, linkTo) {
  const percent = (share) => `${100 * share}%`;
  const box = el("div.timeline");
  for (const slot of ticks(day, 3)) {
    box.appendChild(el("div.tick", {}, el("span", {}, clockAt(day, slot)))).style.left = percent(slot / day.slots);
  }
  const rows = Math.max(bars.reduce((sum, bar) => sum + bar.buildings, 0), 16);
  let row = 0;
  for (const bar of bars) {
    const [from, to] = [slotOf(day, bar.start), slotOf(day, bar.end)];
    const title = `${bar.asset ?? `${bar.buildings} buildings`}, ${clockAt(day, from)}–${clockAt(day, to)}, ` +
      `${amount(bar.kwh, "kWh")}${bar.withdrawn ? ", withdrawn" : ""}`;
    const tone = bar.withdrawn ? "withdrawn" : bar.up ? "warn" : "good";
    Object.assign(box.appendChild(el(`a.bar.${tone}`, bar.asset ? { title, href: linkTo(bar.asset) } : { title })).style, {
      left: percent(from / day.slots),
      width: percent((to - from) / day.slots),
      top: percent(row / rows),
      height: percent((bar.buildings - (bar.buildings === 1 ? 0.3 : 0)) / rows),
    });
    row += bar.buildings;
  }
  return box;
}

export const plus = (a, b) => a.map((value, slot) => (value === null || b[slot] === null ? null : value + b[slot]));

/** The lines that show what a request is about, and what a commitment does to it. */
export function requestLines(request, committedKw, baselineKw) {
  const baseKw = request?.load_kw ?? baselineKw;
  const lines = [{ label: request?.load_kw ? "Load" : "Baseline", values: baseKw, colour: "grey", filled: true }];
  if (request?.kind === "peak") {
    lines.push({ label: "Target", values: baseKw.map(() => request.target_kw), colour: "bad", dashed: true });
  } else if (request?.kind === "self_consumption") {
    lines.push({ label: "Production", values: request.production_kw, colour: "up", filled: true });
  } else if (request?.kind === "limit") {
    lines.push({ label: "Limit", values: request.limit_kw, colour: "bad", dashed: true });
  } else if (request?.kind === "follow") {
    lines.push({ label: "Requested", values: plus(baseKw, request.request_kw), colour: "bad", dashed: true });
  }
  return committedKw ? [...lines, { label: "Committed", values: plus(baseKw, committedKw), colour: "down" }] : lines;
}
