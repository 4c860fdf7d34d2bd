package io.flexpool.agent.gateway;

import io.flexpool.agent.Agent;
import io.flexpool.agent.control.Command;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Messages;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs an agent on its own MQTT connection. The caller drives the control cycle. */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Gateway.class.getName());
  private static final int MAX_QUEUED = 16;

  private final Agent agent;
  private final HeatPump heatPump;
  private final String pool;
  private final MqttLink link;
  private final Outbox outbox;
  private final Map<Fault, Long> refusals = new EnumMap<>(Fault.class);
  private @Nullable Status announced;
  private boolean closed;

  public Gateway(Agent agent, HeatPump heatPump, Broker broker, String pool) {
    this.agent = agent;
    this.heatPump = heatPump;
    this.pool = pool;
    String asset = agent.settings().asset();
    Session.Will will =
        new Session.Will(
            topic(Topic.Kind.STATUS).name(),
            Messages.STATUS.write(Status.offline(asset)).toString());
    // Both topics are retained, so a gateway needs no queue on the broker.
    List<String> filters = List.of(topic(Topic.Kind.SETPOINTS).name(), Topic.forecast(pool));
    this.link =
        new MqttLink(
            broker,
            new Session("flexpool:" + pool + ":" + asset, false, filters, will),
            new Inbox());
    this.outbox = new Outbox(link);
  }

  public void start() {
    link.start();
  }

  /** One control cycle: read, decide, apply, report. */
  public synchronized void cycle() {
    if (!closed) {
      heatPump.apply(agent.step(heatPump.read()));
      flush();
    }
  }

  /** Sends what is waiting, and returns whether the broker has acknowledged everything. */
  public synchronized boolean flush() {
    Status status = agent.status();
    if (!closed && !status.equals(announced)) {
      announced = status;
      outbox.put("status", topic(Topic.Kind.STATUS), Messages.STATUS.encode(status), true);
    }
    // While offline, slots wait in the agent, which bounds them and hands them over in batches.
    while (link.isConnected() && outbox.flush() < MAX_QUEUED) {
      Optional<Report> report = agent.takeReport();
      if (report.isEmpty()) {
        break;
      }
      outbox.put(
          "report " + report.get().slots().get(0).start(),
          topic(Topic.Kind.REPORT),
          Messages.REPORT.encode(report.get()),
          false);
    }
    return outbox.flush() == 0 && link.isConnected();
  }

  /** Asks the agent something, safely beside the threads that drive it. */
  public synchronized <T> T ask(Function<Agent, T> question) {
    return question.apply(agent);
  }

  /** How many incoming messages were refused, by cause. */
  public synchronized Map<Fault, Long> refusals() {
    return Map.copyOf(refusals);
  }

  /** Hands the heat pump back to its own controller, then leaves the broker. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      heatPump.apply(Command.NORMAL);
      outbox.put(
          "status",
          topic(Topic.Kind.STATUS),
          Messages.STATUS.encode(Status.offline(agent.settings().asset())),
          true);
      flush();
    }
    link.close();
  }

  private Topic topic(Topic.Kind kind) {
    return new Topic(pool, agent.settings().asset(), kind);
  }

  private synchronized void receive(String name, byte[] payload) {
    try {
      if (name.equals(Topic.forecast(pool))) {
        agent
            .onForecast(Messages.FORECAST.decode(payload))
            .ifPresent(
                offer ->
                    outbox.put(
                        "offer " + offer.day().date(),
                        topic(Topic.Kind.OFFER),
                        Messages.OFFER.encode(offer),
                        false));
      } else {
        Setpoints setpoints = Messages.SETPOINTS.decode(payload);
        topic(Topic.Kind.SETPOINTS).requireAsset(setpoints.asset());
        agent.onSetpoints(setpoints);
      }
    } catch (BadInputException e) {
      refusals.merge(e.fault(), 1L, Long::sum);
      LOG.warning("refused a message on " + Text.quote(name) + ": " + e.getMessage());
    }
    flush();
  }

  private final class Inbox implements MqttLink.Listener {
    @Override
    public void onMessage(String topic, byte[] payload) {
      // An empty payload is how MQTT clears a retained message.
      if (payload.length > 0) {
        receive(topic, payload);
      }
    }

    @Override
    public void onConnected() {
      synchronized (Gateway.this) {
        // The broker may have published our will meanwhile.
        announced = null;
        flush();
      }
    }
  }
}
