/** Contracts with grid operators: setting them up, and their conversations. */
import { call, get, isOperator } from "./api.js";
import { contractForm } from "./contract-form.js";
import { conversationPage, statePill, timeOf } from "./conversation.js";
import { banner, button, card, el, heading, pagedTable, pill, wide } from "./dom.js";
import { amount, several } from "./format.js";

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

/** The last test of each contract, which outlasts the page's refresh. @type {Map<string, { settings: string, shown: HTMLElement }>} */
const tests = new Map();

/** @param {View} view @param {Api<"ContractView">} contract */
async function contractCard(view, contract) {
  const { id, settings, failure, public_key: publicKey } = contract;
  const path = `${view.poolPath}/contracts/${id}`;
  const last = tests.get(path);
  const result =
    last?.settings === JSON.stringify(settings) ? last.shown : el("div", { role: "status" });
  tests.set(path, { settings: JSON.stringify(settings), shown: result });
  async function test() {
    result.replaceChildren(banner("Testing…"));
    /** @type {Api<"TestResult">} */
    const { works, detail } = await call("POST", `${path}/test`);
    result.replaceChildren(banner(detail, works ? "good" : "bad"));
  }
  const conversations = await pagedTable(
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

  const section = wide(
    card(
      id,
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
          button("Delete", () => call("DELETE", path).then(() => view.refresh()), {
            style: "danger",
            ask: `Delete ${id} and its conversations?`,
          }),
        ),
        result,
        el("details", {}, el("summary", {}, "Change the contract"), contractForm(view, contract)),
      ],
    ),
  );
  section.firstElementChild?.append(
    " ",
    settings.enabled === false
      ? pill("soft", "off")
      : failure
        ? pill("bad", "failing")
        : pill("good", "on"),
  );
  return section;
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
      ? wide(
          card(
            "Add a contract",
            "With one, a grid operator's requests arrive, are answered and are accounted for by themselves.",
            Object.assign(contractForm(view, null), { id: "new-contract" }),
          ),
        )
      : items.length === 0 && el("p.wide", {}, "This pool has no contract."),
  ];
}
