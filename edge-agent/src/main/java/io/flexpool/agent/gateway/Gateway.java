package io.flexpool.agent.gateway;

import io.flexpool.agent.Agent;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Contact;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.internal.state.GatewaySite;
import io.flexpool.cli.Version;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Equipment;
import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Management;
import io.flexpool.message.Messages;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs an agent on its own MQTT connection. The caller drives the control cycle. */
public final class Gateway implements AutoCloseable {
  public static final int MAX_OPT_OUT_DAYS = 366;

  private static final Logger LOG = Logger.getLogger(Gateway.class.getName());
  private static final int MAX_QUEUED = 12;
  private static final int MAX_UNSENT_REPORTS = 7 * 24 * Slots.PER_HOUR;

  private final Agent agent;
  private final HeatPump heatPump;
  private final Memory memory;
  private final String pool;
  private final Equipment equipment;
  private final MqttLink link;
  private final Outbox outbox;
  private final LoginRenewal renewal;
  private final EventLog events;
  private final ChangeEvents changes;
  private final RemoteManagement management;
  private final Deque<SlotReport> unsent;
  private final Map<Fault, Long> refusals = new EnumMap<>(Fault.class);
  private final Semaphore news = new Semaphore(0);
  private @Nullable Instant reportedIfFlushed;
  private @Nullable Status announced;
  private Command command = Command.NORMAL;
  private boolean closed;

  public Gateway(Agent agent, HeatPump heatPump, Memory memory, Broker broker, String pool) {
    this(agent, heatPump, memory, broker, pool, new Equipment(Version.number(), "", ""));
  }

  public Gateway(
      Agent agent,
      HeatPump heatPump,
      Memory memory,
      Broker broker,
      String pool,
      Equipment equipment) {
    this(agent, heatPump, memory, broker, pool, equipment, GatewaySite.UNKNOWN);
  }

  public Gateway(
      Agent agent,
      HeatPump heatPump,
      Memory memory,
      Broker broker,
      String pool,
      Equipment equipment,
      GatewaySite site) {
    this.equipment = equipment;
    this.agent = agent;
    this.heatPump = heatPump;
    this.memory = memory;
    this.pool = pool;
    this.unsent = new ArrayDeque<>(memory.unsentReports());
    String asset = agent.settings().asset();
    Session.Will will =
        new Session.Will(
            topic(Topic.Kind.STATUS).name(),
            Messages.STATUS.write(Status.offline(asset)).toString());
    // Setpoints and forecast are retained, so a gateway needs no queue on the broker.
    GatewayAccess access = new GatewayAccess(pool, asset);
    this.renewal = new LoginRenewal(broker, access, memory, news::release);
    this.events = new EventLog(memory, agent::now);
    this.management = new RemoteManagement(agent, site, renewal, events);
    events.add("started as version " + equipment.version());
    this.link =
        new MqttLink(
            renewal.inUse(),
            new Session(
                Topic.clientId(pool, asset),
                false,
                access.readable(),
                will,
                access.readableIfAllowed()),
            new Inbox());
    this.outbox = new Outbox(link);
    this.changes = new ChangeEvents(events, agent.state().run());
  }

  public void start() {
    link.start();
  }

  /** One control cycle: read, decide, remember, apply, report. */
  public synchronized void cycle() {
    if (closed) {
      return;
    }
    remember();
    agent.onContact(
        link.isConnected()
            ? Contact.State.CONNECTED
            : link.isRefused() ? Contact.State.REFUSED : Contact.State.AWAY);
    command = agent.step(heatPump.read());
    remember();
    heatPump.apply(command);
    changes.note(agent, link);
    events.writeIfDue();
    renewal.advance(link);
    management
        .takeDiagnosis()
        .ifPresent(
            diagnosis ->
                outbox.put(
                    "diagnosis",
                    topic(Topic.Kind.DIAGNOSIS),
                    Messages.DIAGNOSIS.encode(diagnosis),
                    false));
    flush();
  }

  /** Waits for the next cycle. New setpoints, feedback or an opt-out cut the wait short. */
  public void awaitNews(Duration atMost) throws InterruptedException {
    if (news.tryAcquire(atMost.toNanos(), TimeUnit.NANOSECONDS)) {
      news.drainPermits();
    }
  }

  public synchronized void optOutUntil(Instant time) {
    tell(each -> each.optOutUntil(time));
  }

  /** Tells the agent something that it must remember, and act on at once. */
  public synchronized void tell(Consumer<Agent> change) {
    change.accept(agent);
    // Other terms need a new model, without which the page would show the home as unlearned.
    flush();
    news.release();
  }

  /** Sends what is due, and returns whether the broker has acknowledged everything. */
  public synchronized boolean flush() {
    if (!closed) {
      Stream.generate(agent::takeOffer)
          .takeWhile(Optional::isPresent)
          .map(Optional::orElseThrow)
          .forEach(
              offer ->
                  outbox.put(
                      "offer " + offer.day().date(),
                      topic(Topic.Kind.OFFER),
                      Messages.OFFER.encode(offer),
                      false));
      remember();
      announce(status());
    }
    if (!link.isConnected()) {
      return false;
    }
    if (outbox.flush() == 0 && reportedIfFlushed != null) {
      memory.reported(reportedIfFlushed);
      reportedIfFlushed = null;
    }
    while (outbox.flush() < MAX_QUEUED && !unsent.isEmpty()) {
      queueReports();
    }
    return outbox.flush() == 0;
  }

  /** Asks the agent something, safely beside the threads that drive it. */
  public synchronized <T> T ask(Function<Agent, T> question) {
    return question.apply(agent);
  }

  public synchronized Status status() {
    return agent.status().with(equipment).withDetails(management.details());
  }

  public synchronized Command command() {
    return command;
  }

  public synchronized int unsentReports() {
    return unsent.size();
  }

  public boolean isConnected() {
    return link.isConnected();
  }

  /** Why the last attempt to connect failed; empty if none has. */
  public String linkFailure() {
    return link.failure();
  }

  /** How many incoming messages were refused, by cause. */
  public synchronized Map<Fault, Long> refusals() {
    return Map.copyOf(refusals);
  }

  /** Hands the heat pump back to its own controller, then leaves the broker. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      command = Command.NORMAL;
      heatPump.apply(command);
      agent.shutDown();
      remember();
      events.add("stopped");
      events.write();
      renewal.close();
      announce(Status.offline(agent.settings().asset()));
      flush();
    }
    news.release();
    link.close();
  }

  private void remember() {
    for (SlotRecorder.Finished slot : agent.takeFinished()) {
      memory.append(slot);
      unsent.add(slot.report());
    }
    while (unsent.size() > MAX_UNSENT_REPORTS) {
      unsent.remove();
    }
    management.logChangeOfTerms();
    memory.save(agent.state());
    agent.onStorage(!memory.isFailing());
  }

  private void queueReports() {
    List<SlotReport> slots = new ArrayList<>();
    while (!unsent.isEmpty() && slots.size() < Report.MAX_SLOTS) {
      slots.add(unsent.remove());
    }
    reportedIfFlushed = slots.get(slots.size() - 1).start();
    outbox.put(
        "report " + reportedIfFlushed,
        topic(Topic.Kind.REPORT),
        Messages.REPORT.encode(new Report(agent.settings().asset(), slots)),
        false);
  }

  private void announce(Status status) {
    if (!status.equals(announced)) {
      announced = status;
      outbox.put("status", topic(Topic.Kind.STATUS), Messages.STATUS.encode(status), true);
    }
  }

  private Topic topic(Topic.Kind kind) {
    return new Topic(pool, agent.settings().asset(), kind);
  }

  private synchronized void receive(String name, byte[] payload) {
    try {
      if (name.equals(Topic.forecast(pool))) {
        agent.onForecast(Messages.FORECAST.decode(payload));
      } else if (name.equals(topic(Topic.Kind.RECEIPT).name())) {
        outbox.confirm(Messages.RECEIPT.decode(payload));
      } else if (name.equals(topic(Topic.Kind.MANAGEMENT).name())) {
        Management wanted = Messages.MANAGEMENT.decode(payload);
        topic(Topic.Kind.MANAGEMENT).requireAsset(wanted.asset());
        management.take(wanted);
        news.release();
      } else if (name.equals(Topic.feedback(pool))
          || name.equals(topic(Topic.Kind.FEEDBACK).name())) {
        agent.onFeedback(Messages.FEEDBACK.decode(payload));
        news.release();
      } else {
        Setpoints setpoints = Messages.SETPOINTS.decode(payload);
        topic(Topic.Kind.SETPOINTS).requireAsset(setpoints.asset());
        agent.onSetpoints(setpoints);
        news.release();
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
        events.addIfChanged("broker", "connected to the broker");
        if (renewal.onConnected(link.login())) {
          events.add("logs in as " + link.login().username() + " now");
          news.release();
        }
        agent.onContact(Contact.State.CONNECTED);
        outbox.sendUnconfirmedAgain();
        flush();
      }
    }

    @Override
    public void onRefused() {
      synchronized (Gateway.this) {
        link.logInAs(renewal.afterRefusalOf(link.login()));
      }
    }
  }
}
