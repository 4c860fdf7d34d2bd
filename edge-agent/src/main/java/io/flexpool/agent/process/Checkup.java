package io.flexpool.agent.process;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Devices;
import io.flexpool.agent.config.Wiring;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.store.LinkFile;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Forecast;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.reading.DataFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tries everything in a config that can be tried without writing to the device. */
public final class Checkup {
  /** One thing that was tried. Unless {@code ok}, the detail says what to fix. */
  public record Finding(String subject, boolean ok, String detail) {}

  private interface Probe {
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
      for (Map.Entry<Sensor, Signal> each : config.wiring().signals().entrySet()) {
        probe(
            "signals." + JsonBuilder.label(each.getKey()),
            () -> signal(each.getKey(), each.getValue()));
      }
      for (Output output : config.wiring().outputsInUse()) {
        probe("outputs." + output.name(), () -> output(output));
      }
      for (Wiring.Requirement requirement : config.wiring().requirements()) {
        probe("device setting", () -> requirement(requirement));
      }
    }
  }

  private void probe(String subject, Probe probe) throws InterruptedException {
    try {
      findings.accept(new Finding(subject, true, probe.run()));
    } catch (IOException | BadInputException e) {
      findings.accept(new Finding(subject, false, Text.printable(String.valueOf(e.getMessage()))));
    }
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
        + file.columnsUsed();
  }

  private void broker() throws InterruptedException {
    try {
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
    try (MqttLink link =
        new MqttLink(config.broker(), session, (topic, payload) -> forecasts.add(payload))) {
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

  private String signal(Sensor sensor, Signal signal) throws IOException, InterruptedException {
    double value = await(signal, deadlineNanos);
    if (sensor == Sensor.GRID_LIMIT) {
      return Double.isInfinite(value)
          ? "no limit now"
          : "limited to "
              + Text.number(value)
              + " kW now, so nothing is steered; if the grid operator is not limiting, check"
              + " limit_kw and on_values";
    }
    if (sensor.isSwitch()) {
      return value <= 0
          ? "off"
          : sensor == Sensor.COOLING ? "on; nothing is steered until it heats again" : "on";
    }
    Plausibility plausibility =
        new Plausibility(config.settings().building(), config.backupHeaterKw());
    Optional<String> fault =
        switch (sensor) {
          case INDOOR -> plausibility.indoor(value);
          case POWER -> plausibility.power(value, isOn(Sensor.HEATING) || isOn(Sensor.HOT_WATER));
          case OUTDOOR -> plausibility.outdoor(value, forecastC);
          default -> Optional.empty();
        };
    String shown = Text.number(value) + " " + sensor.unit();
    if (fault.isPresent()) {
      throw new IOException(shown + " " + fault.get());
    }
    return shown;
  }

  /** One that cannot be read has a finding of its own. */
  private boolean isOn(Sensor sensor) throws InterruptedException {
    Signal signal = config.wiring().signals().get(sensor);
    try {
      return signal != null && await(signal, deadlineNanos) > 0;
    } catch (IOException unknown) {
      return false;
    }
  }

  static double await(Signal signal, long deadlineNanos) throws IOException, InterruptedException {
    while (true) {
      try {
        return signal.read();
      } catch (PushedSignal.NothingYet e) {
        if (System.nanoTime() - deadlineNanos > 0) {
          throw new IOException(
              e.getMessage() + "; check the topic, or allow more time with --wait", e);
        }
        Thread.sleep(100);
      }
    }
  }

  private static String output(Output output) throws IOException {
    OptionalDouble held = output.channel().readBack();
    String role = JsonBuilder.label(output.role());
    if (held.isEmpty()) {
      return role + "; it cannot be tried without writing";
    }
    boolean unusual =
        output.normal().stream().anyMatch(normal -> Math.abs(normal - held.getAsDouble()) > 1e-4);
    return role
        + ", now "
        + Text.number(held.getAsDouble())
        + (unusual
            ? "; after an activation it will be " + Text.number(output.normal().getAsDouble())
            : "");
  }

  private static String requirement(Wiring.Requirement requirement) throws IOException {
    if (requirement.signal().read() != requirement.value()) {
      throw new IOException(requirement.fix());
    }
    return JsonBuilder.label(requirement.role()) + " is set up";
  }
}
