package io.flexpool.agent.internal.process;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.config.Wiring;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.internal.config.Connections;
import io.flexpool.agent.internal.config.OutputSections;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.config.StateDirectory;
import io.flexpool.agent.store.LedgerFile;
import io.flexpool.agent.store.StateFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;

/** Holds the state folder and the devices, so that one process alone changes the heat pump. */
public final class HeatPumpAccess implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(HeatPumpAccess.class.getName());

  /** Twice a second, for longer than a bridge takes to publish a new value. */
  private static final int RESTORE_LOOKS = 24;

  public final StateFolder folder;
  public final Outputs outputs;

  private final OutputSections sections;
  private final Runnable closeDevices;
  private final Clock clock;

  /** The outputs whose owner's setting was lost with the ledger. */
  private final List<String> unknown = new ArrayList<>();

  public static HeatPumpAccess open(AgentConfig config, Clock clock) throws IOException {
    Wiring wiring = config.wiring();
    HeatPumpAccess access =
        new HeatPumpAccess(
            config.stateDir(),
            new OutputSections(wiring.outputs(), wiring.drive().down(), wiring.drive().up()),
            wiring.dailyWriteBudget(),
            config.devices()::close,
            clock);
    config.devices().start();
    return access;
  }

  /**
   * Reads no more of a config than restoring needs, so that a mistake elsewhere in it leaves no
   * setting standing.
   */
  public static void restore(Path configFile, Clock clock) throws IOException {
    Section config = Section.read(configFile);
    Connections devices = new Connections(config, clock);
    try (HeatPumpAccess access =
        new HeatPumpAccess(
            StateDirectory.of(config),
            OutputSections.read(config, devices),
            0,
            devices::close,
            clock)) {
      devices.start();
      access.restore();
    }
  }

  private HeatPumpAccess(
      Path stateDir, OutputSections sections, int writeBudget, Runnable closeDevices, Clock clock)
      throws IOException {
    this.sections = sections;
    this.closeDevices = closeDevices;
    this.clock = clock;
    this.folder = new StateFolder(stateDir);

    LedgerFile file = new LedgerFile(folder);
    Ledger ledger = file.load();
    if (file.isLost()) {
      ledger = allChanged();
      try {
        file.keep(ledger);
      } catch (IOException e) {
        LOG.warning("cannot write device.json: " + e.getMessage());
      }
    }
    this.outputs = new Outputs(sections.outputs(), writeBudget, ledger, file);
  }

  /** Puts back whatever was left changed on the device, and sees that the device shows it. */
  public void restore() throws IOException {
    Set<String> changed = outputs.changed();
    outputs.apply(Optional.empty(), clock.instant());
    Set<String> dropped = outputs.changed();
    sections.outputs().forEach(output -> dropped.remove(output.name()));
    if (!dropped.isEmpty()) {
      throw new IOException(
          "the config no longer has the outputs "
              + dropped
              + ", which were left changed; device.json has their normal values");
    }

    for (int look = 0; look < RESTORE_LOOKS && !outputs.changed().isEmpty(); look++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
      outputs.apply(Optional.empty(), clock.instant());
    }
    if (!outputs.changed().isEmpty()) {
      throw new IOException(
          "the heat pump does not take the normal values of " + outputs.changed());
    }
    if (!changed.isEmpty()) {
      LOG.info("restored the normal values of " + changed);
    }
    if (!unknown.isEmpty()) {
      throw new IOException(
          "device.json was damaged, so the owner's settings of "
              + unknown
              + " are unknown; check them on the heat pump");
    }
  }

  @Override
  public void close() throws IOException {
    try (folder) {
      closeDevices.run();
    }
  }

  private Ledger allChanged() {
    Map<String, Double> normals = new HashMap<>();
    for (Output output : sections.inUse()) {
      output
          .normal()
          .ifPresentOrElse(
              normal -> normals.put(output.name(), normal), () -> unknown.add(output.name()));
    }
    return new Ledger(normals, List.of());
  }
}
