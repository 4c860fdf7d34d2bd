package io.flexpool.agent.process;

import io.flexpool.agent.Agent;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.coap.AgentResources;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.household.HomeAssistant;
import io.flexpool.agent.household.HouseholdServer;
import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.agent.internal.state.GatewaySite;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.LinkFile;
import io.flexpool.input.BadInputException;
import io.flexpool.reading.DataFile;
import io.flexpool.time.Slots;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the control cycle until it is closed. */
public final class AgentProcess implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(AgentProcess.class.getName());

  private final AgentConfig config;
  private final Clock clock;
  private final double speed;
  private final HeatPumpAccess access;
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private volatile boolean closed;

  /**
   * {@code speed} is how much faster than real time the clock runs. A stepped one moves by each
   * cycle.
   */
  public AgentProcess(AgentConfig config, Clock clock, double speed) throws IOException {
    this.config = config;
    this.clock = clock;
    this.speed = speed;
    this.access = HeatPumpAccess.open(config, clock);
    parts.push(access);
  }

  /** Puts back whatever an earlier run left changed on the device. */
  public void restore() throws IOException {
    access.restore();
  }

  public void run() throws IOException, InterruptedException {
    try {
      restore();
    } catch (IOException e) {
      LOG.warning("the heat pump may not be at its normal settings: " + e.getMessage());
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
    while (!closed) {
      afterCycle.run();
      Duration wait = untilNextCycle();
      gateway.awaitNews(Duration.ofNanos((long) (wait.toNanos() / speed)));
      if (clock instanceof SteppedClock stepped) {
        stepped.set(stepped.instant().plus(wait));
      }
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
    AgentStore store = new AgentStore(access.folder, building);
    Path historyFile = config.historyFile();
    if (historyFile != null && store.state().model() == null) {
      importHistory(historyFile, store);
    }
    Agent agent = new Agent(config.settings(), store.history(), store.state(), clock);
    Installation installation =
        new Installation(
            config.wiring().signals(), access.outputs, building, config.wiring().drive(), clock);
    return new Gateway(
        agent,
        installation,
        store,
        config.broker(),
        config.pool(),
        config.equipment(),
        new GatewaySite(
            config.household() != null,
            () -> DeviceCheck.fromAfar(config, agent.settings().building())));
  }

  /** A history only saves time, so the agent starts without one that it cannot use. */
  private void importHistory(Path path, AgentStore store) throws IOException {
    try {
      DataFile file = DataFile.read(List.of(path), config.historyOptions());
      int slots =
          store.importHistory(
              HistoryFile.read(file, config.settings().building(), clock.instant())
                  .before(clock.instant(), History.MAX_DAYS));
      LOG.info(
          "imported "
              + slots
              + " slots of the last "
              + History.MAX_DAYS
              + " days from "
              + file.name()
              + ": "
              + file.columnsUsed());
    } catch (BadInputException e) {
      LOG.warning("history_file is not used: " + e.getMessage());
    }
  }

  /** Starts the local services, and returns what they need after each cycle. */
  private Runnable serve(Gateway gateway) throws IOException {
    if (config.metricsPort() != 0) {
      parts.push(new MetricsServer(config.metricsPort(), gateway, access.outputs));
    }
    AgentConfig.HouseholdService household = config.household();
    if (household != null) {
      parts.push(
          new HouseholdServer(
              household.address(), household.code(), access.folder.secret(), gateway, clock));
    }

    LinkFile link = new LinkFile(access.folder, config.broker());
    List<Runnable> afterCycle =
        new ArrayList<>(
            List.of(
                () ->
                    link.note(
                        gateway.isConnected() || gateway.linkFailure().isEmpty(),
                        config.devices().openModbus())));
    AgentConfig.CoapService coap = config.coap();
    if (coap != null) {
      AgentResources resources = new AgentResources(coap.address(), coap.psk(), gateway, clock);
      parts.push(resources);
      afterCycle.add(resources::notifyObservers);
    }
    AgentConfig.HomeAssistantService hub = config.homeAssistant();
    if (hub != null) {
      HomeAssistant assistant =
          new HomeAssistant(hub.broker(), hub.prefix(), config.pool(), gateway, clock);
      parts.push(assistant);
      afterCycle.add(assistant::publishState);
    }
    return () -> afterCycle.forEach(Runnable::run);
  }

  /** Cycles are counted from each slot's start, so that one always falls on it. */
  private Duration untilNextCycle() {
    Instant now = clock.instant();
    long intoSlotMs = Duration.between(Slots.floor(now), now).toMillis();
    long cycleMs = config.cycle().toMillis();
    long waitMs = Math.min(cycleMs - intoSlotMs % cycleMs, Slots.SECONDS * 1000L - intoSlotMs);
    return Duration.ofMillis(waitMs);
  }
}
