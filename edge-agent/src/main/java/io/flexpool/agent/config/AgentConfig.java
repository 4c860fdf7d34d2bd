package io.flexpool.agent.config;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.coap.Psk;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.input.Checks;
import io.flexpool.mqtt.Broker;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything in the config file, checked. Reading it opens no connection. */
public record AgentConfig(
    String pool,
    AgentSettings settings,
    Broker broker,
    Path stateDir,
    @Nullable Path historyFile,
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
        config.section("building").allowing("comfort_min_c", "comfort_max_c", "max_power_kw");
    double minC = building.number("comfort_min_c", 5, 35, 19);
    ComfortBand band =
        new ComfortBand(
            minC, building.number("comfort_max_c", minC + 1, 40, Math.max(24, minC + 1)));
    double maxPowerKw = building.number("max_power_kw", 0.1, 1000);

    Section profile =
        Profiles.of(config.section("modbus").allowing("host", "port", "unit", "profile"));
    Devices devices = new Devices(config, profile, clock);
    Wiring wiring = Wiring.read(config, profile, devices, maxPowerKw);
    return new AgentConfig(
        pool,
        settings(
            asset,
            new Building(
                band, maxPowerKw, wiring.drive().down() != null, wiring.drive().up() != null),
            config.section("offers")),
        broker,
        Objects.requireNonNullElse(
            config.pathOrNull("state_dir"), Path.of("/var/lib/flexpool-agent")),
        config.pathOrNull("history_file"),
        Duration.ofSeconds(config.whole("cycle_seconds", 1, 300, 30)),
        wiring,
        devices,
        config.section("metrics").allowing("port").whole("port", 0, 65_535, 9464),
        config.has("coap_server") ? coap(config.section("coap_server")) : null);
  }

  private static AgentSettings settings(String asset, Building building, Section offers) {
    offers.allowing("risk", "hours", "rebound_percent");
    double risk = offers.number("risk", 0.001, 1, OfferTerms.DEFAULT.risk());
    List<Double> hours = offers.numbers("hours");
    OfferTerms terms =
        offers.checked(
            "hours",
            () ->
                new OfferTerms(
                    risk,
                    hours.isEmpty()
                        ? OfferTerms.DEFAULT.durationsSlots()
                        : hours.stream().map(each -> OfferTerms.slotsOf("each", each)).toList()));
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
