/** Users, API tokens, and one's own password. */
import { call, session } from "./api.js";
import { button, el, heading, wideCard } from "./dom.js";
import { choiceField, form, textField } from "./forms.js";
import { attempt, refresh, refreshIn } from "./page.js";
import { keepSecret } from "./secrets.js";
import { pagedTable } from "./tables.js";

const ROLES = { viewer: "Viewer", operator: "Operator", installer: "Installer" };

/** Null stands for every pool. @param {string | null} text */
const poolsIn = (text) => text?.match(/[^\s,]+/g) ?? null;

/** @param {string} label @param {string[] | null | undefined} pools */
const poolsField = (label, pools) =>
  textField(label, "pools", {
    value: pools?.join(", ") ?? "",
    placeholder: pools ? "None" : "All",
    size: 16,
  });

/** @param {"users" | "tokens"} kind @param {string} secret what its secret is called */
async function accounts(kind, secret) {
  const path = (/** @type {string} */ name) => `${kind}/${encodeURIComponent(name)}`;

  /** @param {Record<string, any>} values */
  async function put({ name, ...rights }) {
    /** @type {Api<"AccountView">} */
    const made = await call("PUT", path(name), rights);
    if (made.secret)
      keepSecret({
        about: path(name),
        text: `The ${secret} of ${name} is shown only here:`,
        code: made.secret,
      });
    // One's own new password has ended the session, and must stay in sight.
    if (name === session.name) refreshIn(Infinity);
    else await refresh();
  }
  /** @param {Api<"AccountView">} account */
  const roleChoice = ({ name, role }) =>
    el(
      "select",
      {
        "aria-label": `Role of ${name}`,
        value: role,
        onChange: (
          /** @type {{ currentTarget: HTMLSelectElement }} */ { currentTarget: { value } },
        ) => attempt(() => call("PATCH", path(name), { role: value }).finally(refresh)),
      },
      Object.entries(ROLES).map(([value, text]) => el("option", { value }, text)),
    );
  /** @param {Api<"AccountView">} account */
  const poolsForm = ({ name, pools }) =>
    form(
      [poolsField(`Pools of ${name}`, pools)],
      "Set",
      (values) =>
        call("PATCH", path(name), { pools: poolsIn(values.pools) }).then(() =>
          refresh(
            `${name} now has rights in ${poolsIn(values.pools)?.join(", ") ?? "every pool"}.`,
          ),
        ),
      { id: `pools-${kind}-${name}` },
    );

  const list = await pagedTable(
    kind,
    kind,
    /** @type {Column<Api<"AccountView">>[]} */ ([
      ["Name", (account) => account.name],
      ["Role", roleChoice],
      ["Pools", poolsForm],
      [
        "",
        (account) =>
          el(
            "div.picker",
            {},
            button(`New ${secret}`, () => put({ name: account.name, role: account.role }), {
              ask: `Replace the ${secret} of ${account.name}? The old one stops working.`,
            }),
            button("Delete", () => call("DELETE", path(account.name)).then(() => refresh()), {
              style: "danger",
              ask: `Delete ${account.name}?`,
            }),
          ),
      ],
    ]),
    "None yet.",
  );
  /** @param {Record<string, any>} values */
  async function add(values) {
    /** @type {Api<"PageAccountView">} */
    const { items } = await call("GET", `${kind}?limit=1000`);
    if (items.some(({ name }) => name === values.name))
      throw new Error(`There is one called ${values.name} already.`);
    await put({ ...values, pools: poolsIn(values.pools) });
  }
  return el(
    "div",
    { id: kind },
    list,
    form(
      [
        textField("Name", "name", { required: true }),
        choiceField("Role", "role", ROLES),
        poolsField("Only in these pools", null),
      ],
      "Add",
      add,
    ),
  );
}

export async function accessPage() {
  const [users, tokens] = await Promise.all([
    accounts("users", "password"),
    accounts("tokens", "token"),
  ]);
  return [
    heading("Access"),
    wideCard(
      "Users",
      "A viewer reads, and an operator also changes. An installer only enrols and checks gateways. Name pools, with commas between, to limit somebody to those.",
      users,
    ),
    wideCard(
      "API tokens",
      "For scripts and monitoring, as the header Authorization: Bearer TOKEN.",
      tokens,
    ),
  ];
}

export const accountPage = async () => [
  heading(
    `${session.name}, ${session.role}${session.pools ? ` of ${session.pools.join(", ")}` : ""}`,
  ),
  session.name?.startsWith("sso:")
    ? wideCard(
        "Your password",
        "You have logged in by single sign-on, so your provider keeps your password and your rights.",
      )
    : wideCard(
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
            call("PUT", "session/password", values).then(() =>
              refresh("Your password is changed."),
            ),
          { allowed: true },
        ),
      ),
];
