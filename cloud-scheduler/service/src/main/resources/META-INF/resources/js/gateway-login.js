/** Renews, replaces and ends a gateway's login. */
import { call, get } from "./api.js";
import { banner, button, el, wideCard } from "./dom.js";
import { localTime } from "./format.js";
import { refresh, refreshIn } from "./page.js";
import { keepSecret } from "./secrets.js";

const AWAITING_MS = 2000;

/** @type {Record<string, string>} */
const STATES = {
  sent: "The gateway has not answered yet.",
  trying: "The gateway has made a new password, and tries it until the broker takes it.",
};

/** @param {string} path @param {string} asset */
async function issue(path, asset) {
  /** @type {Api<"Enrolment">} */
  const made = await call("POST", `${path}/credentials`);
  keepSecret({
    about: made.username,
    text: `${asset} is left out of plans until it logs in with its new password, which is shown only here.`,
    file: { name: "agent.toml", text: made.config },
  });
  await refresh();
}

/** @param {View} view @param {Api<"GatewayRow">} gateway */
export async function loginCard({ pool, poolPath }, { asset, online, revoked, release }) {
  if (revoked && release !== "pending") return null;
  const path = `${poolPath}/gateways/${asset}`;
  /** @type {Api<"RenewalView">} */
  const {
    possible,
    state,
    asked_at: askedAt,
    renewed_at: renewedAt,
  } = await get(`${path}/renewal`);
  if (askedAt && online) refreshIn(AWAITING_MS);
  const send =
    (/** @type {string} */ method, below = "") =>
    () =>
      call(method, path + below).then(() => refresh());
  return wideCard(
    "Login",
    [
      "Renewing needs no visit. If others may know the password, rotate the credentials and install them on the gateway. Rotating and revoking first withdraw its activations.",
      renewedAt && ` Its password was last renewed on ${localTime(renewedAt, pool.zone)}.`,
    ],
    el(
      "div.row",
      {},
      revoked
        ? button("Lock out now", send("DELETE", "?immediately=true"), {
            style: "danger",
            ask: `${asset} may go on steering. Lock it out?`,
          })
        : [
            askedAt
              ? button("Give the renewal up", send("DELETE", "/renewal"))
              : possible && button("Renew the password", send("POST", "/renewal")),
            button("Rotate credentials", () => issue(path, asset), {
              ask: `Give ${asset} a new password? Someone must install it on the gateway.`,
            }),
            el("span.spacer"),
            button("Revoke", send("DELETE"), {
              style: "danger",
              ask: `Revoke ${asset}? It leaves the pool.`,
            }),
          ],
    ),
    askedAt &&
      banner(
        `A renewal was asked for on ${localTime(askedAt, pool.zone)}. ${STATES[state]} The old password holds.`,
      ),
  );
}
