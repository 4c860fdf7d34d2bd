/**
 * The state of the page that is open, and the ways to change it.
 *
 * A page is a function that fetches what it needs and describes what to show. It is called again
 * for each refresh, and Preact changes only what differs. So the focus and what was typed stay.
 */
import { Component, h } from "./preact.js";

const NOTICE_MS = 15_000;

/** What lasts from the opening of a page until the next one is opened. */
class Visit {
  /** What has just been done. */
  notice = "";
  noticeEndsAt = 0;
  /** Why the last action failed. */
  error = "";
  /** The milliseconds until it is refreshed, if the page has asked for its own. @type {number | undefined} */
  refreshMs;
  /** @type {Map<string, Child>} */
  results = new Map();
}

export let visit = new Visit();

/** The frame sets these. */
export const frame = { load: async () => {}, draw: () => {} };

export function beginVisit() {
  visit = new Visit();
}

/** Loads the page again. @param {string} [notice] says what has just been done */
export async function refresh(notice) {
  const own = visit;
  await frame.load();
  if (notice) {
    own.notice = notice;
    own.noticeEndsAt = Date.now() + NOTICE_MS;
    frame.draw();
  }
}

/** Sets when this page is next refreshed. @param {number} milliseconds Infinity for never */
export function refreshIn(milliseconds) {
  visit.refreshMs = Math.min(visit.refreshMs ?? Infinity, milliseconds);
}

/** Does what a person has asked for, and shows why it failed. Returns whether it worked. @param {() => Promise<unknown>} work */
export async function attempt(work) {
  visit.notice = visit.error = "";
  frame.draw();
  try {
    await work();
    return true;
  } catch (failure) {
    visit.error = failure instanceof Error ? failure.message : String(failure);
    frame.draw();
    return false;
  }
}

/** @type {Set<Result>} */
const shown = new Set();

/** @extends {Component<{ read: () => Child }>} */
class Result extends Component {
  componentDidMount() {
    shown.add(this);
  }
  componentWillUnmount() {
    shown.delete(this);
  }
  render() {
    return this.props.read();
  }
}

/** A place on the page for the result of an action, such as a preview. It outlasts a refresh. @param {string} name */
export function result(name) {
  const { results } = visit;
  return {
    place: h(Result, { read: () => results.get(name) }),
    /** @param {Child[]} content */
    show(...content) {
      results.set(name, content);
      shown.forEach((each) => each.forceUpdate());
    },
  };
}
