package io.flexpool.agent.process;

import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.store.LedgerFile;
import io.flexpool.agent.store.StateFolder;
import java.io.IOException;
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
final class HeatPumpAccess implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(HeatPumpAccess.class.getName());
  private static final int RESTORE_LOOKS = 10;

  final StateFolder folder;
  final Outputs outputs;
  private final AgentConfig config;
  private final Clock clock;

  /** The outputs whose owner's setting was lost with the ledger. */
  private final List<String> unknown = new ArrayList<>();

  HeatPumpAccess(AgentConfig config, Clock clock) throws IOException {
    this.config = config;
    this.clock = clock;
    this.folder = new StateFolder(config.stateDir());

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
    this.outputs =
        new Outputs(config.wiring().outputs(), config.wiring().dailyWriteBudget(), ledger, file);
    config.devices().start();
  }

  /** Puts back whatever was left changed on the device, and sees that the device shows it. */
  void restore() throws IOException {
    Set<String> changed = outputs.changed();
    outputs.apply(Optional.empty(), clock.instant());
    Set<String> dropped = outputs.changed();
    config.wiring().outputs().forEach(output -> dropped.remove(output.name()));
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
      config.devices().close();
    }
  }

  private Ledger allChanged() {
    Map<String, Double> normals = new HashMap<>();
    for (Output output : config.wiring().outputsInUse()) {
      output
          .normal()
          .ifPresentOrElse(
              normal -> normals.put(output.name(), normal), () -> unknown.add(output.name()));
    }
    return new Ledger(normals, List.of());
  }
}
