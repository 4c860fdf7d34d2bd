/** The REST API, as the logged-in browser calls it. */

import { withFieldLabels } from "./format.js";

const UNREACHABLE =
  "The service cannot be reached. Check your connection, and that the service runs.";

/** @type {Partial<Api<"SessionView">>} */
export const session = {};

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body] a file, or what is sent as JSON
 * @param {number[]} [accept] statuses that are no failure
 * @returns {Promise<any>}
 */
export async function call(method, path, body, accept = []) {
  const isFile = body instanceof Blob;
  const response = await fetch(`/api/v1/${path}`, {
    method,
    headers: {
      "X-CSRF-Token": session.csrf_token ?? "",
      "Content-Type": isFile ? "application/octet-stream" : "application/json",
    },
    body: isFile || body === undefined ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error(
      method === "GET"
        ? UNREACHABLE
        : `${UNREACHABLE} It is not known whether your change was made.`,
    );
  });
  if (response.status === 401) location.replace("/login.html" + location.hash);
  const answer = await response.json().catch(() => null);
  if (response.ok || accept.includes(response.status)) return answer;
  throw new Error(
    answer?.detail
      ? withFieldLabels(answer.detail)
      : `The service is not working just now (status ${response.status}). Try again in a moment.`,
  );
}

/** @param {string} path */
export const get = (path) => call("GET", path);

export const isOperator = () => session.role === "operator";

export const isInstaller = () => session.role === "installer";

/** Whether this person may change what concerns every pool. */
export const runsService = () => isOperator() && session.pools == null;
