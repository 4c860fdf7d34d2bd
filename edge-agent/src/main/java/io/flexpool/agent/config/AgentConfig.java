package io.flexpool.agent.config;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.coap.Psk;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.internal.config.BrokerSection;
import io.flexpool.agent.internal.config.ComfortSection;
import io.flexpool.agent.internal.config.Connections;
import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.config.StateDirectory;
import io.flexpool.agent.offering.FeedbackTerms;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.cli.Version;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Equipment;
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
    @Nullable CoapService coap,
    String profile,
    double backupHeaterKw,
    @Nullable HouseholdService household,
    @Nullable HomeAssistantService homeAssistant) {
  public AgentConfig(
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
    this(
        pool,
        settings,
        broker,
        stateDir,
        historyFile,
        historyOptions,
        cycle,
        wiring,
        devices,
        metricsPort,
        coap,
        "",
        0,
        null,
        null);
  }

  /** Where the household's page is served, and the code that opens it. */
  public record HouseholdService(InetSocketAddress address, String code) {}

  /** The building's broker, and the prefix under which Home Assistant looks for devices. */
  public record HomeAssistantService(Broker broker, String prefix) {}

  /** What the gateway says of itself in its status. */
  public Equipment equipment() {
    Function<@Nullable Role, String> label =
        role -> role == null ? "none" : JsonBuilder.label(role);
    return new Equipment(
        Version.number(),
        profile,
        label.apply(wiring.drive().down()) + "/" + label.apply(wiring.drive().up()));
  }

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
                "household",
                "home_assistant",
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
                "max_power_kw",
                "backup_heater_kw");
    Building.Kind kind =
        building.has("kind")
            ? building.choice("kind", Building.Kind.values())
            : Building.Kind.HOUSE;
    ComfortBand band = ComfortSection.band(building, kind);
    ComfortSchedule schedule = ComfortSection.schedule(building, band, kind);
    double maxPowerKw = building.number("max_power_kw", 0.1, 1000);

    Section modbus =
        config.section("modbus").allowing("host", "port", "unit", "profile", "timeout_seconds");
    Connections connections = new Connections(config, clock);
    Wiring wiring = Wiring.read(config, connections, kind, maxPowerKw);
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
                schedule,
                Wiring.sensorStepK(config, connections.profiles())),
            config.section("offers")),
        broker,
        StateDirectory.of(config),
        config.pathOrNull("history_file"),
        historyOptions(config.section("history")),
        Duration.ofSeconds(config.whole("cycle_seconds", 1, 300, 30)),
        wiring,
        new Devices(connections),
        config.section("metrics").allowing("port").whole("port", 0, 65_535, 9464),
        LocalServices.coap(config),
        Profiles.names(modbus, config.section("local_mqtt")),
        building.number("backup_heater_kw", 0, 1000, 0),
        LocalServices.household(config),
        LocalServices.homeAssistant(config));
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
        "store",
        "max_feedback_minutes_per_day",
        "min_tank_c");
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
            / 100,
        false,
        feedback(offers));
  }

  /**
   * An owner who has limited the activations has not agreed to more runs, unless the file says so.
   */
  private static FeedbackTerms feedback(Section offers) {
    FeedbackTerms usual = FeedbackTerms.DEFAULT;
    return new FeedbackTerms(
        offers.whole(
            "max_feedback_minutes_per_day",
            0,
            FeedbackTerms.MOST_MINUTES,
            offers.has("max_activations_per_day") ? 0 : usual.maxMinutesPerDay()),
        offers.number("min_tank_c", 20, 100, usual.minTankC()));
  }

  private static List<Integer> slots(Section offers, String key, List<Integer> fallback) {
    List<Double> hours = offers.numbers(key);
    return offers.has(key)
        ? offers.checked(
            key, () -> hours.stream().map(each -> OfferTerms.slotsOf("each", each)).toList())
        : fallback;
  }
}
