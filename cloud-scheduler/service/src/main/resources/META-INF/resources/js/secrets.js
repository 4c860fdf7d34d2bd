/**
 * Passwords and tokens that the service shows only once. They stay at the top of every page, and
 * outlast a reload of this tab, until the person says that they are saved.
 */
import { session } from "./api.js";
import { button, el } from "./dom.js";
import { frame } from "./page.js";

/**
 * @typedef {object} Secret
 * @property {string} about what it opens; a newer one for the same thing replaces it
 * @property {string} text
 * @property {string} [code] to copy
 * @property {{ name: string, text?: string, base64?: string }} [file] to download
 * @property {boolean} [downloaded]
 */

const storageKey = () => `secrets of ${session.name}`;

/** @type {Secret[] | undefined} */
let known;

/** @returns {Secret[]} */
const all = () => (known ??= JSON.parse(sessionStorage.getItem(storageKey()) ?? "[]"));

/** @param {Secret[]} secrets */
function store(secrets) {
  known = secrets;
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify(secrets));
    onbeforeunload = null;
  } catch {
    // They are too large for the browser's storage, so leaving the page would lose them.
    onbeforeunload = (event) => event.preventDefault();
  }
  frame.draw();
}

/** @param {Secret} secret */
export const keepSecret = (secret) =>
  store([secret, ...all().filter(({ about }) => about !== secret.about)]);

/** Asks first if any is unsaved. Returns whether they are gone. */
export function forgetSecrets() {
  if (
    all().length > 0 &&
    !confirm("The passwords at the top of the page are lost if you log out. Log out?")
  )
    return false;
  store([]);
  return true;
}

/** @param {Secret} secret @param {NonNullable<Secret["file"]>} file */
async function download(secret, { name, text, base64 }) {
  const content = text ?? Uint8Array.from(atob(base64 ?? ""), (char) => char.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  store(all().map((each) => (each === secret ? { ...secret, downloaded: true } : each)));
}

/** @param {Secret} secret */
function line(secret) {
  const { about, text, code, file, downloaded } = secret;
  return el(
    "div.row",
    { key: about },
    el("span", {}, text, " ", code && el("code", {}, code)),
    file && button(`Download ${file.name}`, () => download(secret, file), { style: "primary" }),
    button("I have saved it", async () => store(all().filter((each) => each !== secret)), {
      ask:
        file && !downloaded
          ? "It has not been downloaded, and cannot be shown again. Discard it?"
          : undefined,
    }),
  );
}

export const secretsTray = () =>
  all().length > 0 &&
  el("section.banner.good", { id: "secrets", "aria-label": "Passwords to save" }, all().map(line));
