/** Charts over the slots of a day, or over days. The axis counts steps, so days of 92 and 100 slots need nothing special. */
import { el } from "./dom.js";
import { amount, clock, dateText } from "./format.js";
import { Component, h } from "./preact.js";

const SLOT_MS = 900_000;

/** @param {string} name */
const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @param {View["day"]} day @param {string} time */
export const slotOf = (day, time) => (Date.parse(time) - Date.parse(day.start)) / SLOT_MS;

/** @param {View["day"]} day @param {number} slot */
export const clockAt = (day, slot) => clock(Date.parse(day.start) + slot * SLOT_MS, day.zone);

/** @param {View["day"]} day @param {number} hours */
export const ticks = (day, hours) =>
  [...Array(day.slots).keys()].filter((slot) => {
    const [hour, minute] = clockAt(day, slot).split(":").map(Number);
    return minute === 0 && hour % hours === 0;
  });

/**
 * A plot as wide as its box. It is drawn anew only when its data change.
 * @extends {Component<{ options: Omit<import("uplot").Options, "width">, data: import("uplot").AlignedData, identity: string }>}
 */
class Plot extends Component {
  /** @type {import("uplot") | undefined} */
  plot;
  observer = new ResizeObserver(() => this.fit());

  fit() {
    const box = /** @type {HTMLElement} */ (this.base);
    const { options, data } = this.props;
    if (this.plot) this.plot.setSize({ width: box.clientWidth, height: options.height });
    else this.plot = new uPlot({ ...options, width: box.clientWidth }, data, box);
  }
  componentDidMount() {
    this.observer.observe(/** @type {HTMLElement} */ (this.base));
  }
  /** @param {Plot["props"]} before */
  componentDidUpdate(before) {
    if (before.identity === this.props.identity) return;
    this.plot?.destroy();
    this.plot = undefined;
    this.fit();
  }
  componentWillUnmount() {
    this.observer.disconnect();
    this.plot?.destroy();
  }
  render() {
    return el("div");
  }
}

/**
 * @param {{ steps: number, name: string, unit: string, label: (step: number) => string, ticks: (width: number) => number[] }} scale
 * @param {Line[]} lines
 */
function stepChart(scale, lines, { height = 230, fromZero = false } = {}) {
  const axis = {
    stroke: () => colour("soft"),
    grid: { stroke: () => colour("line"), width: 1 },
    ticks: { show: false },
  };
  /** @type {Omit<import("uplot").Options, "width">} */
  const options = {
    height,
    padding: [10, 20, 0, 0],
    legend: { markers: { dash: (_, index) => (lines[index - 1]?.dashed ? "dashed" : "solid") } },
    cursor: { y: false, drag: { x: false } },
    scales: {
      x: { time: false },
      y: {
        range: (_, low, high) =>
          uPlot.rangeNum(
            fromZero ? Math.min(low, 0) : low,
            high === low ? high + 1 : high,
            0.1,
            true,
          ),
      },
    },
    axes: [
      {
        ...axis,
        size: 26,
        splits: (plot) => scale.ticks(plot.width),
        values: (_, steps) => steps.map(scale.label),
      },
      { ...axis, size: 54 },
    ],
    series: [
      {
        label: scale.name,
        value: (_, step) => (step === null ? "" : scale.label(Math.floor(step))),
      },
      ...lines.map((line) => ({
        label: line.label,
        stroke: () => colour(line.colour),
        width: line.filled ? 1 : 2,
        dash: line.dashed ? [5, 5] : undefined,
        fill: line.filled ? `${colour(line.colour)}2e` : undefined,
        points: { show: false },
        value: (/** @type {unknown} */ _, /** @type {number | null} */ value) =>
          value == null ? "" : amount(value, scale.unit),
      })),
    ],
    bands: lines.flatMap((line, index) =>
      line.fillTo === undefined
        ? []
        : [{ series: [index + 1, line.fillTo + 1], fill: `${colour(line.colour)}24` }],
    ),
  };
  // Each step has a point at its start and one just before its end, so that a lone value shows too.
  const steps = [...Array(scale.steps).keys()].flatMap((step) => [step, step + 0.999]);
  const series = lines.map((line) => steps.map((step) => line.values[Math.floor(step)] ?? null));
  return h(Plot, {
    options,
    data: [steps, ...series],
    identity: JSON.stringify([lines, scale.ticks(1000).map(scale.label), scale.steps]),
  });
}

/** @param {View["day"]} day @param {Line[]} lines */
export const chart = (day, lines, { unit = "kW", height = 230, fromZero = false } = {}) =>
  stepChart(
    {
      steps: day.slots,
      name: "Time",
      unit,
      label: (slot) => clockAt(day, slot),
      ticks: (width) => ticks(day, width > 560 ? 3 : 6),
    },
    lines,
    { height, fromZero },
  );

/** In kWh. @param {string[]} dates @param {Line[]} lines */
export const daysChart = (dates, lines) =>
  stepChart(
    {
      steps: dates.length,
      name: "Day",
      unit: "kWh",
      label: (step) => dateText(dates[step], { day: "numeric", month: "short" }),
      ticks: (width) =>
        [...dates.keys()].filter((step) => step % Math.ceil((80 * dates.length) / width) === 0),
    },
    lines,
    { height: 280, fromZero: true },
  );

/** Missing where either is. @param {Values} a @param {Values} b */
export const plus = (a, b, sign = 1) =>
  a.map((value, slot) => {
    const other = b[slot];
    return value == null || other == null ? null : value + sign * other;
  });
