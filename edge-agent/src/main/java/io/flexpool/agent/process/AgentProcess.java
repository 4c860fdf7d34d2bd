package io.flexpool.agent.process;

import io.flexpool.agent.Agent;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.coap.AgentResources;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.LedgerFile;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.message.Status;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the control cycle until it is closed. */
public final class AgentProcess implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(AgentProcess.class.getName());

  private final AgentConfig config;
  private final Clock clock;
  private final double speed;
  private final StateFolder folder;
  private final Outputs outputs;
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private volatile boolean closed;

  /** {@code speed} is how much faster than real time the clock runs. */
  public AgentProcess(AgentConfig config, Clock clock, double speed) throws IOException {
    this.config = config;
    this.clock = clock;
    this.speed = speed;
    this.folder = new StateFolder(config.stateDir());
    LedgerFile ledger = new LedgerFile(folder);
    this.outputs =
        new Outputs(
            config.wiring().outputs(), config.wiring().dailyWriteBudget(), ledger.load(), ledger);
    parts.push(folder);
    parts.push(config.devices());
    config.devices().start();
  }

  /** Puts back whatever an earlier run left changed on the device. */
  public void restore() throws IOException {
    Set<String> changed = outputs.changed();
    outputs.apply(Optional.empty(), clock.instant());
    if (!outputs.changed().isEmpty()) {
      throw new IOException(
          "the config no longer has the outputs "
              + outputs.changed()
              + ", which were left changed; device.json has their normal values");
    }
    if (!changed.isEmpty()) {
      LOG.info("restored the normal values of " + changed);
    }
  }

  public void run() throws IOException, InterruptedException {
    try {
      restore();
    } catch (IOException e) {
      LOG.warning("cannot restore the heat pump's normal settings yet: " + e.getMessage());
    }
    Gateway gateway;
    Runnable afterCycle;
    synchronized (this) {
      if (closed) {
        return;
      }
      gateway = assemble();
      parts.push(gateway);
      afterCycle = serve(gateway);
    }
    gateway.cycle();
    gateway.start();
    String announced = "";
    while (!closed) {
      announced = announce(gateway.ask(Agent::status), announced);
      afterCycle.run();
      gateway.awaitNews(untilNextCycle());
      gateway.cycle();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.log(Level.WARNING, "a part did not stop in good order", e);
      }
    }
  }

  private Gateway assemble() throws IOException {
    Building building = config.settings().building();
    AgentStore store = new AgentStore(folder, building);
    Path historyFile = config.historyFile();
    if (historyFile != null && store.state().model() == null) {
      int slots =
          store.importHistory(
              HistoryFile.read(historyFile, config.historyOptions(), building, clock.instant())
                  .before(clock.instant(), History.MAX_DAYS));
      LOG.info(
          "imported "
              + slots
              + " slots of the last "
              + History.MAX_DAYS
              + " days from "
              + historyFile);
    }
    Agent agent = new Agent(config.settings(), store.history(), store.state(), clock);
    Installation installation =
        new Installation(
            config.wiring().signals(), outputs, building, config.wiring().drive(), clock);
    return new Gateway(agent, installation, store, config.broker(), config.pool());
  }

  /** Starts the local services, and returns what they need after each cycle. */
  private Runnable serve(Gateway gateway) throws IOException {
    if (config.metricsPort() != 0) {
      parts.push(new MetricsServer(config.metricsPort(), gateway, outputs));
    }
    AgentConfig.CoapService coap = config.coap();
    if (coap == null) {
      return () -> {};
    }
    AgentResources resources = new AgentResources(coap.address(), coap.psk(), gateway, clock);
    parts.push(resources);
    return resources::notifyObservers;
  }

  private static String announce(Status status, String before) {
    String left =
        status.daysLeft() == 0 ? "" : ", about " + status.daysLeft() + " days to the first offer";
    String text =
        status.phase()
            + left
            + (status.optedOut() ? ", opted out" : "")
            + (status.note().isEmpty() ? "" : "; " + status.note());
    if (!text.equals(before)) {
      LOG.info(text);
    }
    return text;
  }

  /** Cycles are counted from each slot's start, so that one always falls on it. */
  private Duration untilNextCycle() {
    Instant now = clock.instant();
    long intoSlotMs = Duration.between(Slots.floor(now), now).toMillis();
    long cycleMs = config.cycle().toMillis();
    long waitMs = Math.min(cycleMs - intoSlotMs % cycleMs, Slots.SECONDS * 1000L - intoSlotMs);
    return Duration.ofNanos((long) (waitMs * 1e6 / speed));
  }
}
