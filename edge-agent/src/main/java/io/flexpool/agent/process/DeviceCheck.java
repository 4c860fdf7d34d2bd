package io.flexpool.agent.process;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Wiring;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.device.UnreachableException;
import io.flexpool.agent.store.LinkFile;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Diagnosis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Reads each signal and output of a config once. A device that is out of reach gets one finding,
 * not one for each.
 */
final class DeviceCheck {
  /** Models differ in these, and the agent does without them. */
  private static final Set<Sensor> OPTIONAL =
      Set.of(Sensor.COOLING, Sensor.TANK, Sensor.DISINFECTION);

  /** They come with the others, so they are not waited for any longer than this. */
  private static final long OPTIONAL_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final String LONGER_WAIT = ", or allow more time with --wait";

  private final AgentConfig config;
  private final Building building;
  private final boolean fromAfar;
  private final long deadlineNanos;
  private final double forecastC;
  private final Consumer<Checkup.Finding> findings;
  private final Set<String> unreachable = new HashSet<>();

  /** {@code building} has the band in force. {@code forecastC} is NaN if there is none. */
  DeviceCheck(
      AgentConfig config,
      Building building,
      boolean fromAfar,
      long deadlineNanos,
      double forecastC,
      Consumer<Checkup.Finding> findings) {
    this.config = config;
    this.building = building;
    this.fromAfar = fromAfar;
    this.deadlineNanos = deadlineNanos;
    this.forecastC = forecastC;
    this.findings = findings;
  }

  /**
   * The check as the running agent makes it for the operator. It waits for nothing, and no finding
   * tells the room's temperature.
   */
  static List<Diagnosis.Finding> fromAfar(AgentConfig config, Building building) {
    List<Diagnosis.Finding> found = new ArrayList<>();
    // What a failure quotes of a device's message may hold any of its readings.
    Consumer<Checkup.Finding> keep =
        each ->
            found.add(
                new Diagnosis.Finding(
                    each.subject(),
                    each.ok(),
                    each.detail().replace(LONGER_WAIT, "").replaceAll("(?<!\\w)'.*'", "…")));
    try {
      new DeviceCheck(config, building, true, System.nanoTime(), Double.NaN, keep).run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return found;
  }

  void run() throws InterruptedException {
    for (Map.Entry<Sensor, Signal> each : config.wiring().signals().entrySet()) {
      probe(
          "signals." + JsonBuilder.label(each.getKey()),
          () ->
              fromAfar && each.getKey() == Sensor.INDOOR
                  ? room(each.getValue())
                  : OPTIONAL.contains(each.getKey())
                      ? optional(each.getKey(), each.getValue())
                      : judged(each.getKey(), await(each.getValue(), deadlineNanos)));
    }
    for (Output output : config.wiring().outputsInUse()) {
      probe("outputs." + output.name(), () -> output(output));
    }
    for (Wiring.Requirement requirement : config.wiring().requirements()) {
      probe("device setting", () -> requirement(requirement));
    }
  }

  /** Waits for a value that a device has yet to send. */
  static double await(Signal signal, long deadlineNanos) throws IOException, InterruptedException {
    while (true) {
      try {
        return signal.read();
      } catch (PushedSignal.NothingYet e) {
        if (System.nanoTime() - deadlineNanos > 0) {
          throw new IOException(e.getMessage() + "; check the topic" + LONGER_WAIT, e);
        }
      } catch (UnreachableException e) {
        if (!e.isWorthWaiting() || System.nanoTime() - deadlineNanos > 0) {
          throw e;
        }
      }
      Thread.sleep(100);
    }
  }

  private void probe(String subject, Checkup.Probe probe) throws InterruptedException {
    try {
      findings.accept(new Checkup.Finding(subject, true, probe.run()));
    } catch (UnreachableException e) {
      if (unreachable.add(e.device())) {
        findings.accept(outOfReach(subject, e));
      }
    } catch (IOException e) {
      findings.accept(Checkup.fault(subject, e));
    }
  }

  private Checkup.Finding outOfReach(String subject, UnreachableException cause) {
    if (cause.isWorthWaiting()) {
      return Checkup.fault(subject, cause);
    }
    return !fromAfar && isHeldByTheAgent(cause.device())
        ? new Checkup.Finding(
            "modbus",
            true,
            "not tried: "
                + Text.printable(cause.device())
                + " gives no second connection beside the running agent's. Its /status has the"
                + " readings; stop it to try a changed config")
        : new Checkup.Finding(
            subject,
            false,
            Text.printable(
                cause.getMessage()
                    + "; check the host and the port, that Modbus is switched on, and that no other"
                    + " program holds the device's only connection"));
  }

  private boolean isHeldByTheAgent(String device) {
    try {
      return LinkFile.isHeld(config.stateDir(), device);
    } catch (IOException | BadInputException unknown) {
      return false;
    }
  }

  private String room(Signal signal) throws IOException, InterruptedException {
    double value;
    try {
      value = await(signal, deadlineNanos);
    } catch (UnreachableException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(
          "it has no current reading; check the sensor, its battery and its link", e);
    }
    Optional<String> fault = new Plausibility(building, config.backupHeaterKw()).indoor(value);
    if (fault.isPresent()) {
      throw new IOException("its reading " + fault.get());
    }
    return "its reading is within the band, and stays in the home";
  }

  private String optional(Sensor sensor, Signal signal) throws IOException, InterruptedException {
    try {
      return judged(sensor, await(signal, System.nanoTime() + OPTIONAL_WAIT_NANOS));
    } catch (UnreachableException e) {
      throw e;
    } catch (IOException e) {
      return Text.printable("the agent does without it: " + e.getMessage());
    }
  }

  private String judged(Sensor sensor, double value) throws IOException, InterruptedException {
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
    Plausibility plausibility = new Plausibility(building, config.backupHeaterKw());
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

  private String output(Output output) throws IOException, InterruptedException {
    Optional<Signal> state = output.channel().state();
    if (state.isPresent() && output.normal().isEmpty()) {
      // The owner's setting is shifted, so it must be known.
      await(state.get(), deadlineNanos);
    }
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

  private String requirement(Wiring.Requirement requirement)
      throws IOException, InterruptedException {
    if (await(requirement.signal(), deadlineNanos) != requirement.value()) {
      throw new IOException(requirement.fix());
    }
    return JsonBuilder.label(requirement.role()) + " is set up";
  }
}
