/** The settings of a contract. */
import { call, get } from "./api.js";
import { choiceField, form, numberField, textField, when } from "./forms.js";
import { refresh } from "./page.js";

const PROTOCOLS = {
  "openadr-3.1.0": "OpenADR 3.1",
  "openadr-3.0.1": "OpenADR 3.0.1",
  "uftp-3.1.0": "UFTP 3.1",
  "uftp-3.0.0": "UFTP 3.0",
};

/** @param {string} label @param {string} name @param {string | null | undefined} value */
const text = (label, name, value, required = false) =>
  textField(label, name, { value: value ?? "", required });

/** @param {string} label @param {string} name @param {boolean | null | undefined} value */
const flag = (label, name, value, no = "No", yes = "Yes") =>
  choiceField(label, name, { false: no, true: yes }, String(Boolean(value)));

const CONVENTIONS = {
  specification: "The specification's: offsets from the baseline",
  gopacs: "GOPACS: limits on the pool, with OAuth",
  limits: "Another: limits on the pool",
};

/** @param {Api<"UftpSettings"> | null | undefined} uftp */
function conventionOf(uftp) {
  if (uftp?.absolute_power == null) return uftp?.convention;
  return uftp.absolute_power ? "limits" : "specification";
}

/** Fields named "uftp.x" go into the object uftp. @param {Record<string, any>} values @param {string[]} flags */
function nested(values, flags) {
  /** @type {Record<string, any>} */
  const settings = {};
  for (const [path, value] of Object.entries(values)) {
    const [first, second] = path.split(".");
    const owner = second ? (settings[first] ??= {}) : settings;
    owner[second ?? first] =
      flags.includes(second ?? first) && value !== null ? value === "true" : value;
  }
  return settings;
}

/** @param {View} view @param {Api<"ContractView"> | null} contract null for a new one */
export function contractForm({ pool, poolPath }, contract) {
  const { settings } = contract ?? {};
  const { openadr, uftp } = settings ?? {};
  const of = (/** @type {string} */ protocol) =>
    Object.keys(PROTOCOLS).filter((key) => key.startsWith(protocol));

  /** @param {Record<string, any>} values */
  async function save({ id, protocol, key, levels, convention, ...values }) {
    /** @type {Api<"PageContractView">} */
    const { items } = await get(`${poolPath}/contracts`);
    if (!contract && items.some((each) => each.id === id))
      throw new Error(`There is a contract ${id} already.`);
    const body = nested(values, [
      "enabled",
      "needs_approval",
      "allow_unencrypted",
      "positive_is_less",
      "names_prognosis",
      "prognoses",
      "unsolicited_orders",
    ]);
    if (convention)
      Object.assign(body.uftp, convention === "limits" ? { absolute_power: true } : { convention });
    if (levels) body.openadr.levels_kw = levels.trim().split(/\s+/).map(Number);
    await call("PUT", `${poolPath}/contracts/${encodeURIComponent(contract?.id ?? id)}`, {
      ...body,
      version: protocol.split("-")[1],
      private_key: await key?.text(),
    });
    await refresh("The contract is saved. Test its connection.");
  }

  return form(
    [
      !contract && text("Name: letters, digits and _", "id", "", true),
      choiceField(
        "Protocol",
        "protocol",
        PROTOCOLS,
        settings && `${uftp ? "uftp" : "openadr"}-${settings.version}`,
      ),
      text("The operator's URL", "url", settings?.url, true),
      numberField("At most, kW", "max_kw", settings?.max_kw, { required: true, min: 0 }),
      text("Station that it is for, if not the whole pool", "station", settings?.station),
      flag("A person must approve", "needs_approval", settings?.needs_approval),
      flag("State", "enabled", settings?.enabled ?? true, "Off", "On"),
      when(
        "protocol",
        of("uftp"),
        text("Our domain", "uftp.own_domain", uftp?.own_domain, true),
        textField(contract ? "A new key file" : "Our key file, from flexpool keys", "key", {
          type: "file",
          required: !contract,
        }),
        text("The operator's domain", "uftp.peer_domain", uftp?.peer_domain, true),
        text("The operator's public key", "uftp.peer_key", uftp?.peer_key, true),
        text("Congestion point", "uftp.congestion_point", uftp?.congestion_point, true),
        numberField(`Price, ${pool.currency} per kWh`, "uftp.price_per_kwh", uftp?.price_per_kwh, {
          required: true,
          min: 0,
        }),
        numberField("To households, %", "uftp.household_percent", uftp?.household_percent, {
          required: true,
          min: 0,
          max: 100,
        }),
        numberField("Hold offers, minutes", "uftp.hold_minutes", uftp?.hold_minutes, {
          step: 1,
          placeholder: "120",
        }),
        choiceField(
          "The operator's convention",
          "convention",
          { "": "Choose…", ...CONVENTIONS },
          conventionOf(uftp),
          { required: true },
        ),
        flag("Offers name their D-Prognosis", "uftp.names_prognosis", uftp?.names_prognosis),
        flag("Send D-Prognoses", "uftp.prognoses", uftp?.prognoses ?? true),
        flag("Take orders without an offer", "uftp.unsolicited_orders", uftp?.unsolicited_orders),
      ),
      when(
        "protocol",
        of("openadr"),
        text("Program, if only one", "openadr.program", openadr?.program),
        text("Our name in reports", "openadr.client_name", openadr?.client_name),
        text("Targets, with commas between", "openadr.targets", openadr?.targets),
        text(
          "kW less at SIMPLE levels 1, 2 and 3, with spaces between",
          "levels",
          openadr?.levels_kw?.join(" "),
        ),
        choiceField(
          "A positive relative setpoint means",
          "openadr.positive_is_less",
          { "": "Ask me each time", false: "More", true: "Less" },
          String(openadr?.positive_is_less ?? ""),
        ),
      ),
      when(
        "protocol",
        ["openadr-3.0.1"],
        text("Target type", "openadr.target_type", openadr?.target_type),
      ),
      text("OAuth client id", "client_id", settings?.client_id),
      textField("OAuth client secret", "client_secret", {
        type: "password",
        autocomplete: "off",
        placeholder: contract?.has_client_secret ? "As before" : "",
      }),
      text("Token URL, if it has its own", "token_url", settings?.token_url),
      numberField("Look every, seconds", "poll_seconds", settings?.poll_seconds, {
        step: 1,
        placeholder: "60",
      }),
      flag("Allow http, inside a VPN", "allow_unencrypted", settings?.allow_unencrypted),
    ],
    "Save the contract",
    save,
    { id: contract ? undefined : "new-contract" },
  );
}
