/** The REST API, as the logged-in browser calls it. */

export const session = {};

export async function call(method, path, body, { accept = [] } = {}) {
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

export const get = (path) => call("GET", path);

/** Null where there is none yet. */
export async function getIfAny(path) {
  const answer = await call("GET", path, undefined, { accept: [404] });
  return answer?.status === 404 ? null : answer;
}

export const isOperator = () => session.role === "operator";
