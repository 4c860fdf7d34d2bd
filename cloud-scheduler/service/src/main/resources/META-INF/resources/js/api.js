/** The REST API, as the logged-in browser calls it. */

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
  });
  if (response.status === 401) location.replace("/login.html" + location.hash);
  const answer = await response.json().catch(() => null);
  if (response.ok || accept.includes(response.status)) return answer;
  throw new Error(answer?.detail ?? `The service answered ${response.status}.`);
}

/** @param {string} path */
export const get = (path) => call("GET", path);

export const isOperator = () => session.role === "operator";
