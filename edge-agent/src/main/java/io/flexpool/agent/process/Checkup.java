package io.flexpool.agent.process;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Devices;
import io.flexpool.agent.config.Wiring;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.series.Quantity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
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
        probe(
            "history_file",
            () ->
                HistoryFile.read(
                            historyFile,
                            config.historyOptions(),
                            config.settings().building(),
                            clock.instant())
                        .before(clock.instant(), History.MAX_DAYS)
                        .size()
                    + " slots in the last 60 days");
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
      DriveSettings drive = config.wiring().drive();
      for (Output output : config.wiring().outputs()) {
        if (output.role() == drive.down() || output.role() == drive.up()) {
          probe("outputs." + output.name(), () -> output(output));
        }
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

  private void broker() throws InterruptedException {
    BlockingQueue<byte[]> forecasts = new LinkedBlockingQueue<>();
    // Another client id and no will, so that a running agent is not disturbed.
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
    return "for " + forecast.day().date();
  }

  private String signal(Sensor sensor, Signal signal) throws IOException, InterruptedException {
    double value = awaitValue(signal);
    if (sensor.isSwitch()) {
      return value > 0 ? "on" : "off";
    }
    Building building = config.settings().building();
    Quantity range =
        switch (sensor) {
          case INDOOR ->
              building.kind() == Building.Kind.HOUSE ? new Quantity("", 5, 40) : building.indoor();
          case POWER -> building.power();
          default -> Quantity.OUTDOOR;
        };
    String shown = Text.number(value) + " " + sensor.unit();
    if (!range.isPlausible(value)) {
      throw new IOException(
          shown
              + " is not plausible; check scale"
              + (sensor == Sensor.POWER
                  ? " (0.001 for watts) and word_order"
                  : ", and that the sensor is fitted"));
    }
    return shown;
  }

  private double awaitValue(Signal signal) throws IOException, InterruptedException {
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
    return JsonBuilder.label(requirement.role()) + " is switched on";
  }
}
