package io.flexpool.agent;

import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Contact;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.GapBridge;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.control.ControlCycle;
import io.flexpool.agent.internal.control.FeedbackOrders;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.internal.season.Season;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.StateDetails;
import io.flexpool.agent.method.Method;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Activation;
import io.flexpool.message.Equipment;
import io.flexpool.message.Feedback;
import io.flexpool.message.Forecast;
import io.flexpool.message.Management;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Status;
import io.flexpool.time.Slots;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One building's agent. Not thread-safe. */
public final class Agent {
  static final int OBSERVING_DAYS = 7;
  private static final int SLOTS_PER_DAY = 24 * Slots.PER_HOUR;

  private final Clock clock;
  private final History history;
  private final WeatherForecast weatherForecast = new WeatherForecast();
  private final ClockWatch clockWatch;
  private final SlotRecorder recorder;
  private final FeedbackOrders orders = new FeedbackOrders();
  private final boolean guarded;
  private final OptOut optOut;
  private final GapBridge bridge = new GapBridge();
  private final Contact contact = new Contact();
  private final List<SlotRecorder.Finished> finished = new ArrayList<>();

  private AgentParts parts;

  /** Null for a study's agent, whose method keeps to the terms that it was made with. */
  private @Nullable AgreedTerms terms;

  private @Nullable Forecast forecast;
  private @Nullable Setpoints setpoints;

  private Reading reading = Reading.MISSING;
  private Command command = Command.NORMAL;
  private @Nullable Offer offer;

  public Agent(AgentSettings settings, History history, Clock clock) {
    this(settings, history, AgentState.NEW, clock);
  }

  public Agent(AgentSettings settings, History history, AgentState state, Clock clock) {
    this(
        settings.under(state.details().terms()),
        history,
        state,
        clock,
        settings.under(state.details().terms()).learner(state),
        !settings.asInPaper());
    terms = settings.asInPaper() ? null : TermsSettings.restored(state.details().terms(), settings);
  }

  /** With another way to learn and offer than the deployed one, for studies. */
  public Agent(
      AgentSettings settings, History history, AgentState state, Clock clock, Method method) {
    this(
        settings, history, state, clock, MethodLearner.restored(method, state), method.isGuarded());
  }

  /** Unless {@code guarded}, activations are followed whatever the temperature, as in the paper. */
  private Agent(
      AgentSettings settings,
      History history,
      AgentState state,
      Clock clock,
      Learner learner,
      boolean guarded) {
    this.guarded = guarded;
    this.clock = clock;
    this.history = history;
    // The last slot may have been cut short by a shutdown, so only its start is certain.
    this.clockWatch =
        new ClockWatch(history.end().map(end -> Slots.plus(end, -1)).orElse(Instant.EPOCH));
    this.recorder = new SlotRecorder(settings.building().comfort());
    this.parts = assemble(settings, learner, state);
    UnlistedDay.today(state, clock.instant())
        .ifPresent(today -> parts.offers().call(today, clock.instant()));
    this.optOut = new OptOut(state.optedOutUntil(), state.details().pendingBreak());
    Forecast stored = state.forecast();
    if (stored != null) {
      parts.offers().call(stored, clock.instant());
      note(stored);
    }
    Optional.ofNullable(state.setpoints()).ifPresent(this::onSetpoints);
  }

  private AgentParts assemble(AgentSettings inForce, Learner own, AgentState state) {
    return AgentParts.of(inForce, own, guarded, state, history, clockWatch, contact);
  }

  /** With the terms that are in force. */
  public AgentSettings settings() {
    return parts.settings();
  }

  public AgentState state() {
    StoredModel stored = parts.learned().stored();
    return new AgentState(
        stored.paper(),
        forecast,
        setpoints,
        parts.control().lastRun().orElse(null),
        parts.offers().offeredUntil(),
        optOut.until(),
        stored.response(),
        parts.validation().frozenC(),
        new StateDetails(
            parts.offers().offeredDays(),
            optOut.pending(),
            parts.feedback().use(),
            terms == null || terms.equals(AgreedTerms.of(terms.configured())) ? null : terms));
  }

  public Phase phase() {
    Learned learned = parts.learned();
    if (!learned.knowsBaseline() && learned.stored().isEmpty()) {
      return Phase.OBSERVING;
    }
    return learned.testDaysLeft() == 0 ? Phase.OFFERING : Phase.TESTING;
  }

  public Status status() {
    Health health = health();
    return new Status(
        parts.settings().asset(),
        true,
        JsonBuilder.label(phase()),
        setpoints == null ? 0 : setpoints.revision(),
        isOptedOut(),
        daysLeft(),
        parts.obstacles().note(health, parts.learned().trust()),
        JsonBuilder.label(health),
        Equipment.UNKNOWN);
  }

  public Health health() {
    Instant now = clock.instant();
    return parts
        .obstacles()
        .health(now, parts.learned(), forecast != null && forecast.day().end().isAfter(now));
  }

  /** The slots of some days before now, oldest first. */
  public List<SlotRecord> recentSlots(int days) {
    return List.copyOf(history.before(clock.instant(), days).slots());
  }

  /** An agent that is never told counts as connected. */
  public void onContact(Contact.State state) {
    contact.observe(clock.instant(), state);
  }

  /**
   * An agent that could not note a change to the heat pump makes none. One that is never told can.
   */
  public void onStorage(boolean works) {
    parts.obstacles().onStorage(works);
  }

  public Reading lastReading() {
    return reading;
  }

  public Optional<Offer> lastOffer() {
    return Optional.ofNullable(offer);
  }

  /** Takes a forecast, unless it already has this one or a newer one for the day. */
  public void onForecast(Forecast received) {
    boolean known =
        forecast != null
            && forecast.day().equals(received.day())
            && !received.issuedAt().isAfter(forecast.issuedAt());
    if (!known && parts.offers().call(received, clock.instant())) {
      note(received);
    }
  }

  private void note(Forecast received) {
    forecast = received;
    optOut.onZone(received.day().zone());
    contact.heard(received.issuedAt());
    clockWatch.onMessage(Forecast.class, received.issuedAt(), clock.instant());
  }

  /** Takes setpoints, unless it already has these or newer ones. */
  public void onSetpoints(Setpoints received) {
    if (setpoints == null || received.revision() > setpoints.revision()) {
      setpoints = received;
      contact.heard(received.issuedAt());
      clockWatch.onMessage(Setpoints.class, received.issuedAt(), clock.instant());
    }
  }

  /** The next cycle acts on it. It is not remembered over a restart. */
  public void onFeedback(Feedback received) {
    orders.hear(received, clock.instant());
  }

  /** The highest level of feedback that holds now; 0 without any. */
  public double feedbackLevel() {
    return orders.level(clock.instant()).orElse(0);
  }

  /** Whether feedback on the grid's load is lowering the heat pump. */
  public boolean isLoweredByFeedback() {
    return parts.feedback().isRunning();
  }

  public Instant now() {
    return clock.instant();
  }

  /** Empty if they cannot be changed while it runs. */
  public Optional<AgreedTerms> terms() {
    return Optional.ofNullable(terms);
  }

  /** Takes what gives more comfort at once, and keeps the rest for the household to agree to. */
  public void onTermsChange(Management.TermsChange change) {
    terms()
        .ifPresent(
            old ->
                setTerms(old.asked(change, wanted -> TermsSettings.fit(wanted, parts.settings()))));
  }

  /** Other terms end any steering, and renew every offer. */
  public void setTerms(AgreedTerms next) {
    boolean changed = !next.inForce().equals(terms().orElseThrow().inForce());
    terms = next;
    if (changed) {
      parts.endSteering(StopReason.NEW_TERMS, clock.instant());
      AgentState state = state();
      AgentSettings inForce = TermsSettings.applied(next.inForce(), parts.settings());
      parts = assemble(inForce, inForce.learner(state), state);
    }
  }

  /** The occupant wants no steering until then. A time in the past opts back in. */
  public void optOutUntil(Instant time) {
    optOut.set(time);
  }

  /** The same until midnight, unless it is longer already. */
  public void optOutForToday() {
    optOut.forToday(clock.instant());
  }

  /** The same until the end of a day in the pool's zone. */
  public void optOutThrough(LocalDate lastDay) {
    optOut.through(lastDay);
  }

  /**
   * After a new forecast, learns from the history so far. Returns an offer if one is due: for a new
   * day, or for an open one whose offer no longer holds. Call it until it returns none.
   */
  public Optional<Offer> takeOffer() {
    Instant now = clock.instant();
    if (forecast == null || clockWatch.isBehind(now)) {
      return Optional.empty();
    }
    List<Forecast> waiting = parts.offers().waiting(now);
    if (!waiting.isEmpty()) {
      waiting.forEach(each -> weatherForecast.update(each.weather(), now));
      parts.learner().learn(history, weatherForecast.weather(), forecast.day().zone(), now);
      parts.offers().onLearned();
    }
    Optional<Offer> due =
        parts
            .offers()
            .takeDue(
                now,
                booked(),
                call -> parts.obstacles().firstSlot(call, optOut.until()),
                parts.obstacles().season() != Season.COOLING);
    offer = due.orElse(offer);
    return due;
  }

  private List<Activation> booked() {
    return setpoints == null ? List.of() : setpoints.activations();
  }

  /** One control cycle. Call it at each slot's start, and at least every five minutes. */
  public Command step(Reading sensors) {
    Instant now = clock.instant();
    Learner learner = parts.learner();
    Obstacles obstacles = parts.obstacles();
    SensorValidation validation = parts.validation();
    reading =
        validation.validated(
            now,
            sensors,
            command,
            weatherForecast.weather().outdoor().at(now),
            learner.expectation(now),
            obstacles.season() == Season.COOLING ? Learned.NO_GAIN : learner.learned().gain());

    clockWatch.onCycle(now);
    if (!clockWatch.isBehind(now)) {
      recorder
          .advance(now, reading, weatherForecast.weather(), learner.learned().baselineKw())
          .forEach(this::keep);
      recorder.useBand(learner.band(now));
    }
    // A slot that has just ended may have changed what is expected.
    Expectation expected = learner.expectation(now);
    obstacles.observe(
        now, reading, guarded ? command : Command.NORMAL, expected.heating().powerKw().at(now));
    Reading bridged = validation.isFrozen() ? reading : bridge.across(now, reading, expected);
    Task task = task(now).orElse(null);
    boolean stopped = setpoints != null && setpoints.stopped();
    StopReason objection =
        stopped
            ? StopReason.RELEASED
            : obstacles.objection(now, task, isOptedOut(), bridged.objection());
    Decision decision =
        parts.decide(
            new ControlCycle(now, bridged, learner.band(now), expected, objection),
            task,
            guarded ? orders.level(now) : OptionalDouble.empty(),
            forecast == null ? ZoneOffset.UTC : forecast.day().zone());
    recorder.inForce(decision);

    command = decision.command();
    return command;
  }

  /** Ends a running activation, and finishes the open slot so that its report says why. */
  public void shutDown() {
    if (parts.endSteering(StopReason.SHUTDOWN, clock.instant())) {
      recorder
          .abandon(StopReason.SHUTDOWN, weatherForecast.weather(), parts.learned().baselineKw())
          .ifPresent(this::keep);
    }
  }

  /** Hands over the slots that have ended since the last call. */
  public List<SlotRecorder.Finished> takeFinished() {
    List<SlotRecorder.Finished> slots = List.copyOf(finished);
    finished.clear();
    return slots;
  }

  private void keep(SlotRecorder.Finished slot) {
    history.add(slot.record());
    parts.learner().onSlot(slot.record());
    parts.obstacles().onSlot(slot.record());
    finished.add(slot);
  }

  private boolean isOptedOut() {
    return reading.objection() == StopReason.OPT_OUT || optOut.until().isAfter(clock.instant());
  }

  private Optional<Task> task(Instant now) {
    Optional<Activation> dispatched = setpoints == null ? Optional.empty() : setpoints.at(now);
    if (dispatched.isPresent()) {
      return dispatched.map(activation -> new Task(activation, false));
    }
    // A test on a day with an offer would spoil the baseline that was promised.
    if (phase() == Phase.TESTING
        && parts.obstacles().season() == Season.HEATING
        && forecast != null
        && !now.isBefore(parts.offers().offeredUntil())) {
      return parts.learner().test(now, forecast.day().zone()).map(test -> new Task(test, true));
    }
    return Optional.empty();
  }

  private int daysLeft() {
    int observing =
        phase() == Phase.OBSERVING
            ? Math.max(OBSERVING_DAYS - history.size() / SLOTS_PER_DAY, 1)
            : 0;
    Learned learned = parts.learned();
    return observing + learned.testPauseDays() + learned.testDaysLeft();
  }
}
