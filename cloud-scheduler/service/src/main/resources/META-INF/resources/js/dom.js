/** Describes elements. Text only ever becomes text nodes, never markup. */
import { attempt } from "./page.js";
import { Component, h } from "./preact.js";

/**
 * el("a.pill", { href }, "text")
 * @param {string} selector
 * @param {object} properties
 * @param {Child[]} children
 * @returns {Part}
 */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  return h(tag, { class: classes.join(" ") || undefined, ...properties }, ...children);
}

/** @param {string} selector @returns {(title: Child, hint: Child, ...content: Child[]) => Part} */
const section =
  (selector) =>
  (title, hint, ...content) =>
    el(
      selector,
      { key: [title].flat()[0] },
      el("h2", {}, title),
      el("p.soft", {}, hint),
      ...content,
    );

export const card = section("section.card");

export const wideCard = section("section.card.wide");

/** @param {string} title @param {Child[]} beside */
export const heading = (title, ...beside) =>
  el("div.row.wide", {}, el("h1.title", {}, title), ...beside);

/** @param {Child} text */
export const banner = (text, tone = "warn") => el(`p.banner.wide.${tone}`, {}, text);

/** @param {string} tone @param {string} text */
export const pill = (tone, text) => el(`span.pill.${tone}`, {}, text);

/** @param {string} label @param {string} value @param {string} hint @param {string | false} [tone] */
export const figure = (label, value, hint, tone) =>
  el(
    "div.card",
    {},
    el("p.soft", {}, label),
    el(tone ? `b.${tone}` : "b", {}, value),
    el("p.soft", {}, hint),
  );

/** @param {string} path */
export const exportLink = (path, text = "Export CSV") =>
  el("a.screen", { href: `/api/v1/${path}`, download: "" }, text);

/** @param {string} href @param {string} label @param {boolean} isCurrent */
export const tab = (href, label, isCurrent) =>
  el("a", { href, "aria-current": isCurrent ? "page" : undefined }, label);

/** @typedef {{ ask?: string, style?: string, id?: string, off?: boolean }} ButtonOptions */

/** It rests while it works, but keeps the focus. @extends {Component<ButtonOptions & { label: string, work: () => Promise<unknown> }, { busy?: boolean }>} */
class Button extends Component {
  press = async () => {
    const { ask, work, off } = this.props;
    if (off || this.state.busy || (ask && !confirm(ask))) return;
    this.setState({ busy: true });
    await attempt(work);
    this.setState({ busy: false });
  };
  render() {
    const { label, style, id, off } = this.props;
    return el(
      style ? `button.${style}` : "button",
      { type: "button", id, "aria-disabled": off || this.state.busy, onClick: this.press },
      label,
    );
  }
}

/**
 * @param {string} label
 * @param {() => Promise<unknown>} work
 * @param {ButtonOptions} options `ask` is a question that must be confirmed first, and `style` a class
 */
export const button = (label, work, options = {}) => h(Button, { label, work, ...options });

/** Brings what follows it into sight, once. */
export const scrollHere = () =>
  el("span.anchor", { ref: (/** @type {Element | null} */ anchor) => anchor?.scrollIntoView() });
