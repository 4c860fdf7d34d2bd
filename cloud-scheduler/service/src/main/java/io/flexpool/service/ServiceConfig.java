package io.flexpool.service;

import io.flexpool.planner.dispatch.Dispatch;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/** The {@code flexpool.*} settings. docs/service.md lists them as environment variables. */
@ConfigMapping(prefix = "flexpool")
public interface ServiceConfig {
  Mqtt mqtt();

  Planning planning();

  /** Starts a clock at this time that moves only by {@code PUT /api/v1/clock}. For simulations. */
  Optional<String> simulatedClock();

  /** The service ends when this process does. The local stack sets it. */
  OptionalLong parentPid();

  /** The broker. */
  interface Mqtt {
    URI url();

    Optional<String> username();

    Optional<String> password();

    /** PEM certificates to trust instead of the system's. */
    Optional<Path> caFile();

    /** The broker keeps messages for this id while the service is down. */
    @WithDefault("flexpool-scheduler")
    String clientId();
  }

  /** How days are planned. */
  interface Planning {
    @WithDefault("0.0005")
    double gap();

    @WithDefault("10s")
    Duration timeLimit();

    @WithDefault("proportional")
    Dispatch dispatch();

    /** After connecting, the gate waits this long for offers that the broker has kept. */
    @WithDefault("10s")
    Duration catchUp();
  }
}
