/** Users, API tokens, and one's own password. */
import { call, session } from "./api.js";
import { action, banner, button, card, el, heading, pagedTable, wide } from "./dom.js";
import { choiceField, form, textField } from "./forms.js";

const ROLES = { viewer: "Viewer", operator: "Operator" };

/** @param {"users" | "tokens"} kind @param {string} secret what its secret is called */
async function accounts(kind, secret) {
  const list = el("div");
  const result = el("div");
  const path = (/** @type {string} */ name) => `${kind}/${encodeURIComponent(name)}`;

  /** @param {Record<string, any>} values */
  async function put({ name, role }) {
    /** @type {Api<"AccountView">} */
    const made = await call("PUT", path(name), { role });
    result.replaceChildren(
      made.secret
        ? banner(
            [`The ${secret} of ${made.name} is shown only here: `, el("code", {}, made.secret)],
            "good",
          )
        : "",
    );
    // One's own new password has ended the session, and must stay in sight.
    if (name !== session.name) await load();
  }
  /** @param {Api<"AccountView">} account */
  function roleChoice({ name, role }) {
    /** @type {HTMLSelectElement} */
    const choice = el(
      "select",
      {
        ariaLabel: `Role of ${name}`,
        onchange: action(() => call("PATCH", path(name), { role: choice.value }).finally(load)),
      },
      Object.entries(ROLES).map(([value, text]) =>
        el("option", { value, selected: value === role }, text),
      ),
    );
    return choice;
  }
  async function load() {
    list.replaceChildren(
      await pagedTable(
        kind,
        /** @type {Column<Api<"AccountView">>[]} */ ([
          ["Name", (account) => account.name],
          ["Role", roleChoice],
          [
            "",
            (account) =>
              el(
                "div.picker",
                {},
                button(`New ${secret}`, () => put(account), {
                  ask: `Replace the ${secret} of ${account.name}? The old one stops working.`,
                }),
                button("Delete", () => call("DELETE", path(account.name)).then(load), {
                  style: "danger",
                  ask: `Delete ${account.name}?`,
                }),
              ),
          ],
        ]),
        "None yet.",
      ),
    );
  }
  /** @param {Record<string, any>} values */
  async function add(values) {
    /** @type {Api<"PageAccountView">} */
    const { items } = await call("GET", `${kind}?limit=1000`);
    if (items.some(({ name }) => name === values.name))
      throw new Error(`There is one called ${values.name} already.`);
    await put(values);
  }
  await load();
  return el(
    "div",
    { id: kind },
    list,
    form(
      [textField("Name", "name", { required: true }), choiceField("Role", "role", ROLES)],
      "Add",
      add,
    ),
    result,
  );
}

export async function accessPage() {
  const [users, tokens] = await Promise.all([
    accounts("users", "password"),
    accounts("tokens", "token"),
  ]);
  return [
    heading("Access"),
    wide(card("Users", "A viewer reads. An operator also changes, in every pool.", users)),
    wide(
      card(
        "API tokens",
        "For scripts and monitoring, as the header Authorization: Bearer TOKEN.",
        tokens,
      ),
    ),
  ];
}

/** @param {View["refresh"]} refresh */
export const accountPage = async (refresh) => [
  heading(`${session.name}, ${session.role}`),
  wide(
    card(
      "Your password",
      "It needs 12 characters or more. Changing it ends your other sessions.",
      form(
        [
          textField("Current password", "current_password", {
            type: "password",
            required: true,
            autocomplete: "current-password",
          }),
          textField("New password", "new_password", {
            type: "password",
            required: true,
            minLength: 12,
            autocomplete: "new-password",
          }),
        ],
        "Change",
        (values) =>
          call("PUT", "session/password", values).then(() => refresh("Your password is changed.")),
      ),
    ),
  ),
];
