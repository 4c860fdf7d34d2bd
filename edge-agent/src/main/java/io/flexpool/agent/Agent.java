package io.flexpool.agent;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.Steering;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.control.TestOffsets;
import io.flexpool.agent.history.History;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.Offering;
import io.flexpool.agent.offering.Trust;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Status;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One building's agent. Not thread-safe. */
public final class Agent {
  private static final int OBSERVING_DAYS = 7;
  private static final int SLOTS_PER_DAY = 24 * Slots.PER_HOUR;

  private final AgentSettings settings;
  private final Clock clock;
  private final History history;
  private final Outlook outlook = new Outlook();
  private final OpenOffers offers = new OpenOffers();
  private final ClockWatch clockWatch;
  private final SlotRecorder recorder;
  private final Steering steering;
  private final TestOffsets tests;
  private final List<SlotRecorder.Finished> finished = new ArrayList<>();

  private @Nullable StorageModel model;
  private @Nullable Forecast forecast;
  private @Nullable Setpoints setpoints;
  private Instant offeredUntil;
  private Instant optedOutUntil;

  private Baseline baseline = Baseline.UNKNOWN;
  private Trust trust = Trust.FULL;
  private Reading reading = Reading.MISSING;
  private @Nullable Offer offer;
  private boolean trainingDue;

  public Agent(AgentSettings settings, History history, Clock clock) {
    this(settings, history, AgentState.NEW, clock);
  }

  public Agent(AgentSettings settings, History history, AgentState state, Clock clock) {
    this.settings = settings;
    this.clock = clock;
    this.history = history;
    // The last slot may have been cut short by a shutdown, so only its start is certain.
    this.clockWatch =
        new ClockWatch(history.end().map(end -> Slots.plus(end, -1)).orElse(Instant.EPOCH));
    this.recorder = new SlotRecorder(settings.building().comfort());
    this.steering =
        new Steering(
            settings.building(), settings.reboundShare(), !settings.asInPaper(), state.run());
    this.tests = new TestOffsets(settings.asset(), settings.building());
    this.model = state.model();
    this.offeredUntil = state.offeredUntil();
    this.optedOutUntil = state.optedOutUntil();
    Optional.ofNullable(state.forecast()).ifPresent(this::onForecast);
    Optional.ofNullable(state.setpoints()).ifPresent(this::onSetpoints);
  }

  public AgentSettings settings() {
    return settings;
  }

  public AgentState state() {
    return new AgentState(
        model, forecast, setpoints, steering.lastRun().orElse(null), offeredUntil, optedOutUntil);
  }

  public Phase phase() {
    if (model == null) {
      return Phase.OBSERVING;
    }
    return model.responses().samplesMissing(settings.building()) == 0
        ? Phase.OFFERING
        : Phase.TESTING;
  }

  public Status status() {
    return new Status(
        settings.asset(),
        true,
        JsonBuilder.label(phase()),
        setpoints == null ? 0 : setpoints.revision(),
        isOptedOut(),
        daysLeft(),
        note());
  }

  public Reading lastReading() {
    return reading;
  }

  public Optional<Offer> lastOffer() {
    return Optional.ofNullable(offer);
  }

  /** Takes a forecast, unless it already has this one or a newer one for the day. */
  public void onForecast(Forecast received) {
    if (forecast == null
        || !forecast.day().equals(received.day())
        || received.issuedAt().isAfter(forecast.issuedAt())) {
      forecast = received;
      clockWatch.onMessage(Forecast.class, received.issuedAt(), clock.instant());
      trainingDue = true;
    }
  }

  /** Takes setpoints, unless it already has these or newer ones. */
  public void onSetpoints(Setpoints received) {
    if (setpoints == null || received.revision() > setpoints.revision()) {
      setpoints = received;
      clockWatch.onMessage(Setpoints.class, received.issuedAt(), clock.instant());
    }
  }

  /** The occupant wants no steering until then. A time in the past opts back in. */
  public void optOutUntil(Instant time) {
    optedOutUntil = time;
    offers.makeAllDue();
  }

  /**
   * After a new forecast, learns from the history so far. Returns an offer if one is due: for a new
   * day, or for today afresh from the measured state. Call it until it returns none.
   */
  public Optional<Offer> takeOffer() {
    Instant now = clock.instant();
    if (forecast == null || clockWatch.isBehind(now)) {
      return Optional.empty();
    }
    if (trainingDue && forecast.day().end().isAfter(now)) {
      trainingDue = false;
      train(forecast, now);
      if (model != null && phase() == Phase.OFFERING) {
        offers.open(
            new OpenOffers.Day(
                forecast.day(), Offering.baselineFor(model, forecast.weather(), forecast.day())));
      }
    }
    StorageModel learned = model;
    double deviationK = deviationK(now);
    Instant steeredUntil =
        steering
            .lastRun()
            .map(Run::until)
            .filter(until -> !until.isAfter(now))
            .orElse(Instant.EPOCH);
    return learned == null
        ? Optional.empty()
        : offers
            .takeDue(now, deviationK, steeredUntil)
            .map(due -> offer(learned, due, now, deviationK));
  }

  /** NaN while an activation runs, since the state is then on its way to somewhere else. */
  private double deviationK(Instant now) {
    ComfortBand band = settings.building().comfort();
    boolean running = steering.lastRun().filter(run -> run.end() == null).isPresent();
    return running || settings.asInPaper()
        ? Double.NaN
        : (band.state(reading.indoorC()) - baseline.state().at(now)) * band.widthK();
  }

  private Offer offer(StorageModel learned, OpenOffers.Day due, Instant now, double deviationK) {
    LocalDay day = due.day();
    double deviation =
        Double.isNaN(deviationK) ? 0 : deviationK / settings.building().comfort().widthK();
    Offer full =
        new Offering(
                settings.asset(),
                settings.building(),
                settings.terms(),
                settings.reboundShare(),
                steering.longestHoldSlots())
            .offer(learned, trust, due.baseline(), day, now, deviation);
    int firstSlot =
        reading.objection() == StopReason.OPT_OUT
            ? day.slots()
            : Slots.index(day.start(), optedOutUntil.minusNanos(1)) + 1;
    offer = full.with(full.flexibility().between(firstSlot, day.slots()));
    offeredUntil = Collections.max(List.of(offeredUntil, day.end()));
    return offer;
  }

  /** One control cycle. Call it at each slot's start, and at least every five minutes. */
  public Command step(Reading sensors) {
    Instant now = clock.instant();
    if ((sensors.objection() == StopReason.OPT_OUT)
        != (reading.objection() == StopReason.OPT_OUT)) {
      offers.makeAllDue();
    }
    reading = sensors.plausibleFor(settings.building());
    clockWatch.onCycle(now);
    if (!clockWatch.isBehind(now)) {
      recorder.advance(now, reading, outlook.weather(), baseline.powerKw()).forEach(this::keep);
    }
    StopReason objection =
        clockWatch.isDoubtful(now)
            ? StopReason.DOUBTFUL_CLOCK
            : isOptedOut() ? StopReason.OPT_OUT : reading.objection();
    if (setpoints != null && setpoints.stopped()) {
      objection = StopReason.RELEASED;
    }
    Decision decision = steering.decide(now, reading.indoorC(), objection, task(now), baseline);
    recorder.inForce(decision);
    return decision.command();
  }

  /** Ends a running activation, and finishes the open slot so that its report says why. */
  public void shutDown() {
    if (steering.end(StopReason.SHUTDOWN)) {
      recorder
          .abandon(StopReason.SHUTDOWN, outlook.weather(), baseline.powerKw())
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
    finished.add(slot);
  }

  private boolean isOptedOut() {
    return reading.objection() == StopReason.OPT_OUT || optedOutUntil.isAfter(clock.instant());
  }

  private Optional<Task> task(Instant now) {
    Optional<Activation> dispatched = setpoints == null ? Optional.empty() : setpoints.at(now);
    if (dispatched.isPresent()) {
      return dispatched.map(activation -> new Task(activation, false));
    }
    // A test on a day with an offer would spoil the baseline that was promised.
    if (phase() == Phase.TESTING && forecast != null && !now.isBefore(offeredUntil)) {
      return tests.at(now, forecast.day().zone(), baseline).map(test -> new Task(test, true));
    }
    return Optional.empty();
  }

  private void train(Forecast latest, Instant now) {
    outlook.update(latest.weather(), now);
    History recent = history.before(now, History.MAX_DAYS);
    if (model != null) {
      model = model.retrained(recent, settings.building(), latest.day().zone());
    } else if (recent.size() >= OBSERVING_DAYS * SLOTS_PER_DAY) {
      model =
          StorageModel.learn(
                  recent, settings.building(), latest.day().zone(), !settings.asInPaper())
              .orElse(null);
    }
    if (model != null) {
      baseline = model.baseline().predict(outlook.weather());
      trust = settings.asInPaper() ? Trust.FULL : Trust.earnedBy(recent, settings.building(), now);
    }
  }

  /** Each day of testing yields about one sample in each direction. */
  private int daysLeft() {
    if (model != null) {
      return model.responses().samplesMissing(settings.building());
    }
    return Math.max(OBSERVING_DAYS - history.size() / SLOTS_PER_DAY, 1) + Responses.MIN_SAMPLES;
  }

  private String note() {
    Instant now = clock.instant();
    if (clockWatch.isBehind(now)) {
      return "the gateway's clock is behind";
    }
    if (Double.isNaN(reading.indoorC() + reading.powerKw())) {
      return "no current reading of the "
          + (Double.isNaN(reading.indoorC()) ? "indoor temperature" : "power");
    }
    if (reading.objection() != null && reading.objection() != StopReason.OPT_OUT) {
      return "cannot steer: " + JsonBuilder.label(reading.objection());
    }
    if (forecast == null || !forecast.day().end().isAfter(now)) {
      return "no current forecast";
    }
    if (Math.min(trust.down(), trust.up()) < 0.9) {
      return "recent errors limit offers to %s%% down and %s%% up"
          .formatted(Math.round(100 * trust.down()), Math.round(100 * trust.up()));
    }
    return "";
  }
}
