package io.flexpool.agent.process;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Devices;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.internal.process.StoredState;
import io.flexpool.agent.store.LinkFile;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.message.Forecast;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tries everything in a config that can be tried without writing to the device. */
public final class Checkup {
  /** One thing that was tried. Unless {@code ok}, the detail says what to fix. */
  public record Finding(String subject, boolean ok, String detail) {}

  interface Probe {
    /** Returns what was found, or throws what is wrong. */
    String run() throws IOException, InterruptedException;
  }

  private final AgentConfig config;
  private final Clock clock;
  private final long deadlineNanos;
  private final Consumer<Finding> findings;
  private double forecastC = Double.NaN;

  /** Signals that devices send by themselves are awaited for up to {@code patience}. */
  public Checkup(AgentConfig config, Clock clock, Duration patience, Consumer<Finding> findings) {
    this.config = config;
    this.clock = clock;
    this.deadlineNanos = System.nanoTime() + patience.toNanos();
    this.findings = findings;
  }

  public void run() throws InterruptedException {
    try (Devices devices = config.devices()) {
      devices.start();
      probe("state_dir", this::stateDir);
      Path historyFile = config.historyFile();
      if (historyFile != null) {
        probe("history_file", () -> history(historyFile));
      }
      broker();
      if (devices.localBroker().isPresent()) {
        probe(
            "local_mqtt",
            () ->
                devices.localBroker().orElseThrow().connected().isConnected()
                    ? "connected"
                    : "lost again");
      }
      new DeviceCheck(config, building(), false, deadlineNanos, forecastC, findings).run();
    }
  }

  /** With the band in force, which is named if it is not the config's. */
  private Building building() {
    AgentSettings configured = config.settings();
    try {
      AgentSettings inForce = new StoredState(config.stateDir()).settings(configured);
      if (!inForce.equals(configured)) {
        ComfortBand band = inForce.building().comfort();
        findings.accept(
            new Finding(
                "terms",
                true,
                "the operator or the household has changed the config's; the band is %s to %s"
                    .formatted(Text.number(band.minC()), Text.number(band.maxC()))));
      }
      return inForce.building();
    } catch (IOException unreadable) {
      // The finding on state_dir says so.
      return configured.building();
    }
  }

  private void probe(String subject, Probe probe) throws InterruptedException {
    try {
      findings.accept(new Finding(subject, true, probe.run()));
    } catch (IOException | BadInputException e) {
      findings.accept(fault(subject, e));
    }
  }

  static Finding fault(String subject, Exception cause) {
    return new Finding(subject, false, Text.printable(String.valueOf(cause.getMessage())));
  }

  private String stateDir() throws IOException {
    Path existing = config.stateDir();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new IOException(
          config.stateDir() + " cannot be written by the user " + System.getProperty("user.name"));
    }
    return config.stateDir().toString();
  }

  private String history(Path path) {
    DataFile file = DataFile.read(List.of(path), config.historyOptions());
    History history = HistoryFile.read(file, config.settings().building(), clock.instant());
    return history.before(clock.instant(), History.MAX_DAYS).size()
        + " slots in the last 60 days: "
        + file.columnsUsed()
        + (file.has(config.settings().building().indoor())
            ? ""
            : "; without the room, it serves the baseline, and the room is observed for two days")
        + (file.has(Quantity.OUTDOOR)
            ? ""
            : "; without the outdoor temperature, it gives only the shape of the day, so put a"
                + " weather file in a folder with it");
  }

  private void broker() throws InterruptedException {
    Broker login;
    try {
      login =
          new StoredState(config.stateDir())
              .broker(config.broker(), new GatewayAccess(config.pool(), config.settings().asset()));
      if (LinkFile.isHeld(config.stateDir(), config.broker())) {
        findings.accept(
            new Finding(
                "broker",
                true,
                "the running agent holds this login; stop it to try a changed one"));
        return;
      }
    } catch (IOException | BadInputException e) {
      findings.accept(
          new Finding(
              "broker",
              false,
              "not tried, as an agent may be using the login; run check as the agent's user"));
      return;
    }

    BlockingQueue<byte[]> forecasts = new LinkedBlockingQueue<>();
    // No will, so that the pool does not take the gateway for lost.
    Session session =
        new Session(
            Topic.clientId(config.pool(), config.settings().asset()) + ":check",
            false,
            List.of(Topic.forecast(config.pool())),
            null);
    try (MqttLink link = new MqttLink(login, session, (topic, payload) -> forecasts.add(payload))) {
      link.start();
      link.awaitFirstAttempt(Duration.ofSeconds(30));
      probe("broker", () -> connection(link));
      if (link.isConnected()) {
        probe("forecast", () -> forecast(forecasts.poll(2, TimeUnit.SECONDS)));
      }
    }
  }

  private String connection(MqttLink link) throws IOException {
    String username = String.valueOf(config.broker().username());
    GatewayAccess own = new GatewayAccess(config.pool(), config.settings().asset());
    String[] ids = username.split("\\.", -1);
    // A broker of the user's own may have any names, but hardly one that is half right.
    if (ids.length == 2
        && !username.equals(own.username())
        && (link.isRefused() || ids[0].equals(own.pool()) || ids[1].equals(own.asset()))) {
      throw new IOException(
          "the login %s is that of pool = \"%s\" and asset = \"%s\"; check pool and asset, which are %s and %s"
              .formatted(username, ids[0], ids[1], own.pool(), own.asset()));
    }
    if (link.isConnected()) {
      return "connected to " + config.broker();
    }
    String failure = link.failure();
    String fix =
        failure.contains("refused") && !failure.contains("Exception")
            ? "broker.username and broker.password"
            : "broker.url and the network";
    if (failure.contains("SSL")) {
      fix =
          "broker.ca_file, the client certificate, the host name in broker.url and this gateway's"
              + " clock";
    }
    throw new IOException(failure + "; check " + fix);
  }

  private String forecast(byte @Nullable [] payload) throws IOException {
    if (payload == null) {
      return "none yet for the pool "
          + config.pool()
          + "; the agent cannot offer until the scheduler sends one";
    }
    Forecast forecast = Messages.FORECAST.decode(payload);
    ClockWatch watch = new ClockWatch(forecast.issuedAt());
    if (watch.isBehind(clock.instant())) {
      throw new IOException(
          "it was issued at "
              + forecast.issuedAt()
              + ", but this gateway's clock says "
              + clock.instant()
              + "; turn on time synchronisation");
    }
    forecastC = forecast.weather().outdoor().at(clock.instant());
    return "for " + forecast.day().date();
  }
}
