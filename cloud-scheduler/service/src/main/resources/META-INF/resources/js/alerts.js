/** Incidents, and the channels over which people hear of them. */
import { call, get, isOperator } from "./api.js";
import { banner, button, card, el, heading, pagedTable, pill, table, wide } from "./dom.js";
import { localTime } from "./format.js";
import { choiceField, form, numberField, textField, when } from "./forms.js";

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
  );
}

async function channelsCard() {
  const [list, editor, result] = [el("div"), el("div"), el("div", { role: "status" })];
  const path = (/** @type {string} */ name) => `alert-channels/${encodeURIComponent(name)}`;
  /** @returns {Promise<Api<"ChannelView">[]>} */
  const all = async () => (await get("alert-channels")).items;

  /** @param {string} name */
  async function test(name) {
    result.replaceChildren(banner(`Trying ${name}…`));
    /** @type {Api<"ChannelTest">} */
    const { failure } = await call("POST", `${path(name)}/test`).finally(() =>
      result.replaceChildren(),
    );
    result.replaceChildren(
      failure
        ? banner(`The test over ${name} failed: ${failure}`, "bad")
        : banner(`A test was sent over ${name}. Check that it has arrived.`, "good"),
    );
  }
  /** @param {Api<"ChannelView"> | null} old */
  const edit = (old) =>
    editor.replaceChildren(
      channelForm(old, async (name, settings) => {
        if (!old && (await all()).some((each) => each.name === name))
          throw new Error(`There is one called ${name} already.`);
        await call("PUT", path(name), settings);
        edit(null);
        await load();
        await test(name);
      }),
    );
  async function load() {
    const channels = await all();
    list.replaceChildren(
      channels.length === 0
        ? banner("There is no channel yet, so nobody hears of an alert.")
        : table(
            [
              ["Name", ({ name }) => name],
              ["Goes to", ({ settings }) => settings.email?.to ?? `${settings.url}…`],
              ["Trouble", ({ failure }) => failure && el("span.note.bad", {}, failure)],
              [
                "",
                (channel) =>
                  el(
                    "div.picker",
                    {},
                    button("Try", () => test(channel.name)),
                    button("Change", async () => edit(channel)),
                    button(
                      "Delete",
                      () =>
                        call("DELETE", path(channel.name))
                          .then(() => edit(null))
                          .then(load),
                      { style: "danger", ask: `Delete ${channel.name}?` },
                    ),
                  ),
              ],
            ],
            channels,
          ),
    );
  }
  edit(null);
  await load();
  return wide(
    card(
      "Who is told",
      "Each channel hears once of each alert, of every pool, and again when it has ended.",
      el("div", { id: "channels" }, list, editor, result),
    ),
  );
}

export async function alertsPage() {
  const [incidents, channels] = await Promise.all([
    pagedTable("alerts", INCIDENTS, "None has been raised."),
    isOperator() && channelsCard(),
  ]);
  return [
    heading("Alerts"),
    wide(card("Raised", `Times are in ${ZONE}.`, el("div", { id: "incidents" }, incidents))),
    channels,
  ];
}
