/** Incidents, and the channels over which people hear of them. */
import { address, setQuery } from "./address.js";
import { call, get, runsService } from "./api.js";
import { banner, button, el, heading, pill, wideCard } from "./dom.js";
import { localTime } from "./format.js";
import { choiceField, form, numberField, textField, when } from "./forms.js";
import { refresh, result } from "./page.js";
import { pagedTable, table } from "./tables.js";

const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

/** @type {Column<Api<"IncidentView">>[]} */
const INCIDENTS = [
  ["State", ({ ended_at: end }) => (end ? pill("good", "ended") : pill("bad", "lasts"))],
  [
    "What",
    ({ summary, advice, topics, ended_at: end }) =>
      el(
        "span.note",
        {},
        `${summary}. `,
        !end && advice,
        topics.map((topic) => [" ", el("code", {}, topic)]),
      ),
  ],
  ["Pool", ({ pool }) => pool],
  ["Began", ({ began_at: start }) => localTime(start, ZONE)],
  ["Ended", ({ ended_at: end }) => end && localTime(end, ZONE)],
];

/** @param {Api<"ChannelView"> | null} old @param {(name: string, settings: object) => Promise<unknown>} save */
function channelForm(old, save) {
  const email = old?.settings.email;
  return form(
    [
      textField("Name", "name", {
        required: true,
        value: old?.name ?? "",
        readOnly: Boolean(old),
        placeholder: "duty",
      }),
      choiceField(
        "By",
        "kind",
        { email: "E-mail", webhook: "Webhook" },
        old?.settings.url ? "webhook" : "email",
      ),
      when(
        "kind",
        ["webhook"],
        textField("URL", "url", { type: "url", required: true, size: 30, autocomplete: "off" }),
      ),
      when(
        "kind",
        ["email"],
        textField("To", "to", {
          required: true,
          value: email?.to ?? "",
          placeholder: "With commas between",
        }),
        textField("From", "from", { required: true, value: email?.from ?? "" }),
        textField("Mail server", "host", { required: true, value: email?.host ?? "" }),
        choiceField(
          "Encryption",
          "security",
          { starttls: "STARTTLS (port 587)", tls: "TLS (port 465)", none: "None (port 25)" },
          email?.security,
        ),
        numberField("Another port", "port", email?.port, { step: 1 }),
        textField("Username", "username", { value: email?.username ?? "", autocomplete: "off" }),
        textField("Password", "password", {
          type: "password",
          autocomplete: "new-password",
          placeholder: email?.username ? "As it is" : "",
        }),
      ),
    ],
    old ? "Save and try" : "Add and try",
    ({ name, kind, url, ...mail }) =>
      save(name, {
        allow_unencrypted: old?.settings.allow_unencrypted,
        ...(kind === "email" ? { email: mail } : { url }),
      }),
    { id: `channel-${old?.name ?? ""}` },
  );
}

async function channelsCard() {
  /** @type {Api<"PageChannelView">} */
  const { items: channels } = await get("alert-channels");
  const edited = channels.find(({ name }) => name === address().query.get("change")) ?? null;
  const tested = result("test");
  const path = (/** @type {string} */ name) => `alert-channels/${encodeURIComponent(name)}`;

  /** @param {string} name */
  async function test(name) {
    tested.show(banner(`Trying ${name}…`));
    /** @type {Api<"ChannelTest">} */
    const { failure } = await call("POST", `${path(name)}/test`).finally(() => tested.show());
    tested.show(
      failure
        ? banner(`The test over ${name} failed: ${failure}`, "bad")
        : banner(`A test was sent over ${name}. Check that it has arrived.`, "good"),
    );
  }
  /** @param {string | null} name */
  function edit(name) {
    setQuery({ change: name });
    return refresh();
  }
  /** @param {string} name @param {object} settings */
  async function save(name, settings) {
    /** @type {Api<"PageChannelView">} */
    const { items } = await get("alert-channels");
    if (!edited && items.some((each) => each.name === name))
      throw new Error(`There is one called ${name} already.`);
    await call("PUT", path(name), settings);
    await edit(null);
    await test(name);
  }
  return wideCard(
    "Who is told",
    "Each channel hears once of each alert, of every pool, and again when it has ended.",
    el(
      "div",
      { id: "channels" },
      channels.length === 0
        ? banner("There is no channel yet, so nobody hears of an alert.")
        : table(
            [
              ["Name", ({ name }) => name],
              ["Goes to", ({ settings }) => settings.email?.to ?? `${settings.url}…`],
              ["Trouble", ({ failure }) => failure && el("span.note.bad", {}, failure)],
              [
                "",
                ({ name }) =>
                  el(
                    "div.picker",
                    {},
                    button("Try", () => test(name)),
                    button("Change", () => edit(name)),
                    button("Delete", () => call("DELETE", path(name)).then(() => edit(null)), {
                      style: "danger",
                      ask: `Delete ${name}?`,
                    }),
                  ),
              ],
            ],
            channels,
          ),
      channelForm(edited, save),
      el("div", { role: "status" }, tested.place),
    ),
  );
}

export async function alertsPage() {
  const [incidents, channels] = await Promise.all([
    pagedTable("incidents", "alerts", INCIDENTS, "None has been raised."),
    runsService() && channelsCard(),
  ]);
  return [
    heading("Alerts"),
    wideCard("Raised", `Times are in ${ZONE}.`, el("div", { id: "incidents" }, incidents)),
    channels,
  ];
}
