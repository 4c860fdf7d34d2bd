package io.flexpool.agent.config;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.coap.Psk;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
import io.flexpool.mqtt.Broker;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.Numerals;
import io.flexpool.time.Slots;
import io.flexpool.time.Times;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything in the config file, checked. Reading it opens no connection. */
public record AgentConfig(
    String pool,
    AgentSettings settings,
    Broker broker,
    Path stateDir,
    @Nullable Path historyFile,
    ReadOptions historyOptions,
    Duration cycle,
    Wiring wiring,
    Devices devices,
    int metricsPort,
    @Nullable CoapService coap) {

  /** Where the agent serves its own resources. */
  public record CoapService(InetSocketAddress address, Psk psk) {}

  public static AgentConfig read(Path file, Clock clock) {
    Section config =
        Section.read(file)
            .allowing(
                "pool",
                "asset",
                "state_dir",
                "history_file",
                "history",
                "cycle_seconds",
                "broker",
                "building",
                "offers",
                "modbus",
                "local_mqtt",
                "signals",
                "outputs",
                "requires",
                "control",
                "coap_server",
                "metrics");
    String pool = config.as("pool", id -> Checks.id("it", id));
    String asset = config.as("asset", id -> Checks.id("it", id));
    Broker broker = BrokerSection.read(config.section("broker"), true);
    Section building =
        config
            .section("building")
            .allowing(
                "kind",
                "comfort_min_c",
                "comfort_max_c",
                "comfort_below_k",
                "comfort_above_k",
                "periods",
                "max_power_kw");
    Building.Kind kind =
        building.has("kind")
            ? building.choice("kind", Building.Kind.values())
            : Building.Kind.HOUSE;
    ComfortBand band = ComfortSection.band(building, kind);
    ComfortSchedule schedule = ComfortSection.schedule(building, band, kind);
    double maxPowerKw = building.number("max_power_kw", 0.1, 1000);

    Section profile =
        Profiles.of(config.section("modbus").allowing("host", "port", "unit", "profile"));
    Devices devices = new Devices(config, profile, clock);
    Wiring wiring = Wiring.read(config, profile, devices, kind, maxPowerKw);
    return new AgentConfig(
        pool,
        settings(
            asset,
            new Building(
                kind,
                band,
                maxPowerKw,
                wiring.drive().down() != null,
                wiring.drive().up() != null,
                wiring.actuator(-1),
                wiring.actuator(1),
                schedule),
            config.section("offers")),
        broker,
        Objects.requireNonNullElse(
            config.pathOrNull("state_dir"), Path.of("/var/lib/flexpool-agent")),
        config.pathOrNull("history_file"),
        historyOptions(config.section("history")),
        Duration.ofSeconds(config.whole("cycle_seconds", 1, 300, 30)),
        wiring,
        devices,
        config.section("metrics").allowing("port").whole("port", 0, 65_535, 9464),
        config.has("coap_server") ? coap(config.section("coap_server")) : null);
  }

  private static ReadOptions historyOptions(Section history) {
    history.allowing("column", "unit", "stamps", "dates", "decimal", "zone");
    Function<String, List<String>> list =
        key -> history.has(key) ? history.as(key, text -> List.of(text.split(";", -1))) : List.of();
    List<String> units = list.apply("unit");
    ReadOptions.Stamps stamps =
        history.has("stamps") ? history.choice("stamps", ReadOptions.Stamps.values()) : null;
    ReadOptions.DateOrder dates =
        history.has("dates") ? history.choice("dates", ReadOptions.DateOrder.values()) : null;
    Numerals.Mark decimal =
        history.has("decimal") ? history.choice("decimal", Numerals.Mark.values()) : null;
    ZoneId zone = history.has("zone") ? history.as("zone", text -> Times.zone("it", text)) : null;
    List<String> columns = list.apply("column");
    return history.checked(
        "unit", () -> new ReadOptions(columns, units, stamps, dates, decimal, zone, null));
  }

  private static AgentSettings settings(String asset, Building building, Section offers) {
    offers.allowing(
        "risk",
        "hours",
        "shift_hours",
        "lead_hours",
        "max_activations_per_day",
        "rebound_percent",
        "store");
    double risk = offers.number("risk", 0.001, 1, OfferTerms.DEFAULT.risk());
    OfferTerms usual = OfferTerms.DEFAULT;
    List<Integer> durations = slots(offers, "hours", usual.durationsSlots());
    List<Integer> shifts = slots(offers, "shift_hours", usual.shiftSlots());
    int leadSlots =
        (int)
            Math.round(
                Slots.PER_HOUR
                    * offers.number("lead_hours", 0, 8, usual.leadSlots() * Slots.HOURS));
    int activations =
        offers.whole("max_activations_per_day", 1, Offer.MAX_ACTIVATIONS, usual.maxActivations());
    offers.checked("hours", () -> new OfferTerms(risk, durations));
    // An owner who has limited the shifts has not agreed to courses that know no such limits.
    boolean store =
        offers.flag(
            "store",
            Stream.of("shift_hours", "lead_hours", "rebound_percent").noneMatch(offers::has));
    OfferTerms terms =
        offers.checked(
            "shift_hours",
            () -> new OfferTerms(risk, durations, shifts, leadSlots, activations, store));
    return new AgentSettings(
        asset,
        building,
        terms,
        offers.number(
                "rebound_percent",
                1,
                Double.POSITIVE_INFINITY,
                100 * AgentSettings.DEFAULT_REBOUND_SHARE)
            / 100);
  }

  private static List<Integer> slots(Section offers, String key, List<Integer> fallback) {
    List<Double> hours = offers.numbers(key);
    return offers.has(key)
        ? offers.checked(
            key, () -> hours.stream().map(each -> OfferTerms.slotsOf("each", each)).toList())
        : fallback;
  }

  private static CoapService coap(Section section) {
    section.allowing("address", "port", "psk_identity", "psk_secret");
    String host = Objects.requireNonNullElse(section.textOrNull("address"), "127.0.0.1");
    InetSocketAddress address = new InetSocketAddress(host, section.whole("port", 1, 65_535, 5684));
    if (address.isUnresolved()) {
      throw section.refusal("address", "must be an address of this gateway");
    }
    return new CoapService(address, Devices.readPsk(section));
  }
}
