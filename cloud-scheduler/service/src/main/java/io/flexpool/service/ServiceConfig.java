package io.flexpool.service;

import io.flexpool.planner.Settings;
import io.flexpool.planner.dispatch.Dispatch;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** The {@code flexpool.*} settings. docs/operations.md lists them as environment variables. */
@ConfigMapping(prefix = "flexpool")
public interface ServiceConfig {
  Mqtt mqtt();

  Planning planning();

  WeatherService openMeteo();

  PriceServices prices();

  Alerts alerts();

  /** A bearer token with the operator's role. */
  Optional<String> adminToken();

  /** How long reports, offers and plans are kept. The audit trail is kept for ever. */
  @WithDefault("400")
  int retentionDays();

  /** Gateways with an older agent are shown as behind. */
  @WithDefault("${quarkus.application.version}")
  String agentVersion();

  /** Starts a clock at this time that moves only by {@code PUT /api/v1/clock}. For simulations. */
  Optional<String> simulatedClock();

  /** The service ends when this process does. The local stack sets it. */
  OptionalLong parentPid();

  /** Where the embedded database lies, whose disk is then watched. The local stack sets it. */
  Optional<Path> dataDir();

  /** When alerts are raised. */
  interface Alerts {
    /** How often their conditions are measured. */
    @WithDefault("10s")
    Duration every();

    /** For how long the database must have failed. */
    @WithDefault("1m")
    Duration outageAfter();
  }

  /** The broker. */
  interface Mqtt {
    URI url();

    /** Where gateways reach the broker, if not at {@link #url}. */
    Optional<URI> publicUrl();

    /** PEM certificates for gateways to trust, if the system's do not vouch for the broker. */
    Optional<Path> publicCaFile();

    Optional<String> username();

    Optional<String> password();

    /** PEM certificates to trust instead of the system's. */
    Optional<Path> caFile();

    /** Names the sessions in which the broker keeps messages while the service is down. */
    @WithDefault("flexpool-scheduler")
    String clientId();

    /** How many such sessions the replicas share among them. */
    @WithDefault("4")
    int sessions();
  }

  /** How days are planned. */
  interface Planning {
    @WithDefault("auto")
    Settings.Method solver();

    @WithDefault("0.0005")
    double gap();

    @WithDefault("10s")
    Duration timeLimit();

    @WithDefault("proportional")
    Dispatch dispatch();

    /**
     * The share of each shift that is kept back for repairs. Unset, it follows each pool's
     * delivery.
     */
    OptionalDouble reserve();

    /** How often each pool is looked at. */
    @WithDefault("2s")
    Duration every();

    /** After connecting, the gate waits this long for offers that the broker has kept. */
    @WithDefault("10s")
    Duration catchUp();

    /** A gateway keeps its setpoints while offline, so it counts as lost only after this long. */
    @WithDefault("10m")
    Duration dropoutAfter();

    /** Gateways report each slot, so one that has missed two counts as gone. */
    @WithDefault("35m")
    Duration silentAfter();

    /** How long before the gate the forecast is published. */
    @WithDefault("3h")
    Duration forecastLead();
  }

  /** Open-Meteo. It is called only for pools that ask for it. */
  interface WeatherService {
    /** By default, the free host without a key and the customers' host with one. */
    Optional<URI> url();

    Optional<String> key();
  }

  /** The sources of day-ahead prices. Each is called only for pools that ask for it. */
  interface PriceServices {
    @WithDefault("https://api.energy-charts.info/price")
    URI energyChartsUrl();

    @WithDefault("https://web-api.tp.entsoe.eu/api")
    URI entsoeUrl();

    Optional<String> entsoeToken();
  }
}
