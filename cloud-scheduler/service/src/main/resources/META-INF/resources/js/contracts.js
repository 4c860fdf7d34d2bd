/** Contracts with grid operators: setting them up, and their conversations. */
import { call, get, isOperator } from "./api.js";
import { contractForm } from "./contract-form.js";
import { conversationPage, statePill, timeOf } from "./conversation.js";
import { banner, button, el, heading, pill, wideCard } from "./dom.js";
import { amount, several } from "./format.js";
import { refresh, result } from "./page.js";
import { pagedTable } from "./tables.js";

/** What needs a person, for the top of any page. @param {View} view @param {Api<"ContractView">[]} contracts */
export const contractNotices = ({ link }, contracts) =>
  contracts.map(({ id, failure, awaiting_approval: waiting, stuck }) => {
    const name = () => el("a", { href: link("grid") }, id);
    return [
      failure && banner(["The connection of the contract ", name(), ` fails: ${failure}`], "bad"),
      stuck > 0 &&
        banner(
          [
            "The contract ",
            name(),
            ` has ${several(stuck, "conversation")} with a message that the operator has not got.`,
          ],
          "bad",
        ),
      waiting > 0 &&
        banner([
          "The contract ",
          name(),
          ` has ${several(waiting, "request")} for you to approve.`,
        ]),
    ];
  });

/** @param {View} view @param {Api<"ContractView">} contract */
async function contractCard(view, contract) {
  const { id, settings, failure, public_key: publicKey } = contract;
  const path = `${view.poolPath}/contracts/${id}`;
  const tested = result(JSON.stringify([id, settings]));
  async function test() {
    tested.show(banner("Testing…"));
    /** @type {Api<"TestResult">} */
    const { works, detail } = await call("POST", `${path}/test`);
    tested.show(banner(detail, works ? "good" : "bad"));
  }
  const conversations = await pagedTable(
    `of-${id}`,
    `${path}/conversations`,
    /** @type {Column<Api<"ConversationView">>[]} */ ([
      ["Matter", (each) => el("a", { href: `${view.link("grid")}/${id}/${each.id}` }, each.title)],
      ["State", statePill],
      ["For", (each) => timeOf(view, each)],
      ["Asked", (each) => el("span.note", {}, each.asked)],
      ["Sold", (each) => each.kwh != null && amount(each.kwh, "kWh"), true],
      ["Price", (each) => each.price != null && amount(each.price, view.pool.currency, 2), true],
      [
        "Earned",
        (each) => each.settled != null && amount(each.settled, view.pool.currency, 2),
        true,
      ],
      ["Note", (each) => el("span.note", {}, each.stuck ?? each.note)],
    ]),
    "Nothing has come yet.",
    8,
  );

  const state =
    settings.enabled === false
      ? pill("soft", "off")
      : failure
        ? pill("bad", "failing")
        : pill("good", "on");
  return wideCard(
    [id, " ", state],
    `${settings.uftp ? "UFTP" : "OpenADR"} ${settings.version} with ${settings.url}, for at most ${amount(settings.max_kw, "kW")}${settings.station ? ` at ${settings.station}` : ""}.`,
    publicKey &&
      el(
        "p.soft",
        {},
        "Give the operator our public key, ",
        el("code", {}, publicKey),
        ", and our address, ",
        el("code", {}, `${location.origin}/shapeshifter/api/v3/message`),
        ".",
      ),
    (settings.uftp
      ? !settings.uftp.convention && settings.uftp.absolute_power == null
      : settings.openadr?.positive_is_less == null) &&
      banner(
        "The contract does not say what the operator's powers mean, so any that could be misread waits for your approval.",
      ),
    conversations,
    isOperator() && [
      el(
        "div.row.actions",
        {},
        button("Test the connection", test),
        el("span.spacer"),
        button("Delete", () => call("DELETE", path).then(() => refresh()), {
          style: "danger",
          ask: `Delete ${id} and its conversations?`,
        }),
      ),
      el("div", { role: "status" }, tested.place),
      el("details", {}, el("summary", {}, "Change the contract"), contractForm(view, contract)),
    ],
  );
}

/** @param {View} view */
export async function gridPage(view) {
  if (view.more.length === 2) return conversationPage(view);
  /** @type {Api<"PageContractView">} */
  const { items } = await get(`${view.poolPath}/contracts`);
  return [
    heading("Grid operators"),
    contractNotices(view, items),
    await Promise.all(items.map((contract) => contractCard(view, contract))),
    isOperator()
      ? wideCard(
          "Add a contract",
          "With one, a grid operator's requests arrive, are answered and are accounted for by themselves.",
          contractForm(view, null),
        )
      : items.length === 0 && el("p.wide", {}, "This pool has no contract."),
  ];
}
