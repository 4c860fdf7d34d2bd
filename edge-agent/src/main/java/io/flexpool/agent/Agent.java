package io.flexpool.agent;

import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.Steering;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.control.TestOffsets;
import io.flexpool.agent.history.History;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.BaselineModel;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.Offering;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One building's agent. Not thread-safe. */
public final class Agent {
  private static final int OBSERVING_SLOTS = 7 * 24 * Slots.PER_HOUR;
  private static final int MAX_UNSENT_REPORTS = 7 * 24 * Slots.PER_HOUR;

  private final AgentSettings settings;
  private final Clock clock;
  private final History history;
  private final Outlook outlook = new Outlook();
  private final SlotRecorder recorder;
  private final Steering steering;
  private final TestOffsets tests;
  private final Deque<SlotReport> reports = new ArrayDeque<>();

  private @Nullable StorageModel model;
  private Baseline baseline = Baseline.UNKNOWN;
  private @Nullable Forecast forecast;
  private @Nullable Setpoints setpoints;
  private Instant offeredUntil = Instant.MIN;

  public Agent(AgentSettings settings, History history, Clock clock) {
    this.settings = settings;
    this.clock = clock;
    this.history = history;
    this.recorder = new SlotRecorder(settings.building().comfort());
    this.steering = new Steering(settings.building(), settings.reboundShare());
    this.tests = new TestOffsets(settings.asset(), settings.building());
  }

  public AgentSettings settings() {
    return settings;
  }

  public Phase phase() {
    if (model == null) {
      return Phase.OBSERVING;
    }
    return model.responses().knowsBothDirections() ? Phase.OFFERING : Phase.TESTING;
  }

  public Status status() {
    return new Status(
        settings.asset(),
        true,
        JsonBuilder.label(phase()),
        setpoints == null ? 0 : setpoints.revision());
  }

  /** The day of the last forecast that the agent has taken. */
  public Optional<LocalDay> forecastDay() {
    return Optional.ofNullable(forecast).map(Forecast::day);
  }

  /** Learns from the history so far, and answers with an offer if the agent is ready for one. */
  public Optional<Offer> onForecast(Forecast received) {
    Instant now = clock.instant();
    boolean superseded =
        forecast != null
            && forecast.day().equals(received.day())
            && !received.issuedAt().isAfter(forecast.issuedAt());
    if (superseded || !received.day().end().isAfter(now)) {
      return Optional.empty();
    }
    forecast = received;
    outlook.update(received.weather(), now);
    retrain(received.day().zone());
    if (model == null) {
      return Optional.empty();
    }
    baseline = model.baseline().predict(outlook.weather());
    if (phase() != Phase.OFFERING) {
      return Optional.empty();
    }
    offeredUntil = Collections.max(List.of(offeredUntil, received.day().end()));
    Offering offering =
        new Offering(
            settings.asset(), settings.building(), settings.terms(), steering.longestHoldSlots());
    return Optional.of(offering.offer(model, received.weather(), received.day(), now));
  }

  /** Takes setpoints, unless it already has these or newer ones. */
  public void onSetpoints(Setpoints received) {
    if (setpoints == null || received.revision() > setpoints.revision()) {
      setpoints = received;
    }
  }

  /** One control cycle. Call it at each slot's start, and at least every five minutes. */
  public Command step(Reading sensors) {
    Reading reading = sensors.plausibleFor(settings.building());
    Instant now = clock.instant();
    for (SlotRecorder.Finished slot : recorder.advance(now, reading, outlook.weather().ghi())) {
      history.add(slot.record());
      reports.add(slot.report());
      if (reports.size() > MAX_UNSENT_REPORTS) {
        reports.remove();
      }
    }
    Decision decision = steering.decide(now, reading.indoorC(), task(now), baseline);
    recorder.inForce(decision);
    return decision.command();
  }

  /** Hands over the oldest finished slots that have not been handed over yet. */
  public Optional<Report> takeReport() {
    List<SlotReport> slots = new ArrayList<>();
    while (!reports.isEmpty() && slots.size() < Report.MAX_SLOTS) {
      slots.add(reports.remove());
    }
    return slots.isEmpty() ? Optional.empty() : Optional.of(new Report(settings.asset(), slots));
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

  /** What recent history cannot teach, the last model still supplies. */
  private void retrain(ZoneId zone) {
    if (model == null && history.size() < OBSERVING_SLOTS) {
      return;
    }
    StorageModel previous = model;
    Optional<BaselineModel> fitted = BaselineModel.fit(history, settings.building(), zone);
    BaselineModel normal = fitted.orElse(previous == null ? null : previous.baseline());
    if (normal != null) {
      Responses responses = Responses.learn(history, settings.building(), normal);
      model =
          new StorageModel(
              normal, previous == null ? responses : responses.orElse(previous.responses()));
    }
  }
}
