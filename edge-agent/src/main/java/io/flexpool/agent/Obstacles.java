package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Contact;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.control.ResponseWatch;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.season.Season;
import io.flexpool.agent.internal.season.SeasonWatch;
import io.flexpool.agent.offering.Trust;
import io.flexpool.input.Text;
import io.flexpool.message.Forecast;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What keeps an agent from steering at present: as a reason to stop, as its health, and for its
 * offers.
 */
final class Obstacles {

  /** Less trust than this is worth telling the operator. */
  private static final double NOTABLE_TRUST = 0.9;

  private final Building building;
  private final ClockWatch clock;
  private final Contact contact;
  private final SensorValidation validation;
  private final SeasonWatch seasons;
  private final ResponseWatch response;
  private final Availability availability = new Availability();
  private Reading reading = Reading.MISSING;
  private boolean storageWorks = true;

  Obstacles(
      Building building,
      History history,
      ClockWatch clock,
      Contact contact,
      SensorValidation validation) {
    this.building = building;
    this.clock = clock;
    this.contact = contact;
    this.validation = validation;
    this.seasons = SeasonWatch.after(history.slots(), building);
    this.response = new ResponseWatch(building);
  }

  Season season() {
    return seasons.season();
  }

  void onSlot(SlotRecord slot) {
    seasons.onSlot(slot);
  }

  void onStorage(boolean works) {
    storageWorks = works;
  }

  /**
   * Takes a cycle's validated reading. {@code inForce} has held since the last one, against a
   * heating baseline of {@code baselineKw}.
   */
  void observe(Instant now, Reading latest, Command inForce, double baselineKw) {
    reading = latest;
    if (latest.state().cooling()) {
      seasons.onSignal();
    }
    response.observe(now, latest, inForce, baselineKw);
    availability.observe(now, toOffers(now));
  }

  /** The first slot of a forecast's day that may be offered; the number of its slots for none. */
  int firstSlot(Forecast call, Instant optedOutUntil) {
    boolean summer =
        seasons.season() != Season.HEATING
            || (building.kind() == Building.Kind.HOUSE
                && Season.isTooWarm(call.weather(), call.day()));
    return summer ? call.day().slots() : availability.firstSlot(call.day(), optedOutUntil);
  }

  /**
   * The first reason not to steer in this cycle.
   *
   * @param device the installation's own objection, unless that is being ridden out
   */
  @Nullable StopReason objection(
      Instant now, @Nullable Task task, boolean optedOut, @Nullable StopReason device) {
    if (clock.isDoubtful(now)) {
      return StopReason.DOUBTFUL_CLOCK;
    }
    if (task != null && !contact.admits(now, task.activation().start())) {
      return StopReason.OUT_OF_TOUCH;
    }
    if (optedOut) {
      return StopReason.OPT_OUT;
    }
    if (!storageWorks) {
      return StopReason.STORAGE_ERROR;
    }
    if (reading.state().isGridLimited()) {
      return StopReason.GRID_LIMIT;
    }
    if (response.isIgnored(now)) {
      return StopReason.NO_RESPONSE;
    }
    return switch (seasons.season()) {
      case COOLING -> StopReason.COOLING;
      case IDLE -> StopReason.NO_HEATING;
      case HEATING -> device;
    };
  }

  private Availability.Obstacle toOffers(Instant now) {
    StopReason device = reading.objection();
    if (device == StopReason.OPT_OUT || !storageWorks || validation.isFrozen()) {
      return Availability.Obstacle.INDEFINITE;
    }
    if (device == StopReason.STALE_SENSOR
        || device == StopReason.DEVICE_ERROR
        || Double.isNaN(reading.indoorC())) {
      return Availability.Obstacle.FAULT;
    }
    return device == StopReason.WRITE_BUDGET
            || reading.state().isGridLimited()
            || response.isDoubted(now)
        ? Availability.Obstacle.PASSING
        : Availability.Obstacle.NONE;
  }

  /** The gravest that holds. */
  Health health(Instant now, Learned learned, boolean hasForecast) {
    Map<Health, Boolean> holds = new LinkedHashMap<>();
    holds.put(Health.CLOCK, clock.isBehind(now));
    holds.put(Health.STORAGE_ERROR, !storageWorks);
    holds.put(Health.GRID_LIMIT, reading.state().isGridLimited());
    holds.put(Health.FROZEN_SENSOR, validation.isFrozen());
    holds.put(Health.NO_INDOOR, Double.isNaN(reading.indoorC()));
    holds.put(Health.NO_POWER, Double.isNaN(reading.powerKw()));
    holds.put(Health.NO_GRID_INPUT, reading.objection() == StopReason.STALE_SENSOR);
    holds.put(Health.STUCK_METER, learned.meterStuck());
    holds.put(Health.DEVICE_ERROR, reading.objection() == StopReason.DEVICE_ERROR);
    holds.put(Health.COOLING, seasons.season() == Season.COOLING);
    holds.put(Health.NOT_RESPONDING, response.isDoubted(now));
    holds.put(Health.WRITE_BUDGET, reading.objection() == StopReason.WRITE_BUDGET);
    holds.put(Health.OUT_OF_TOUCH, contact.isLost(now));
    holds.put(Health.NO_FORECAST, !hasForecast);
    holds.put(Health.TESTS_UNANSWERED, learned.testPauseDays() > 0);
    holds.put(Health.OUTDOOR_SENSOR, validation.doubtsOutdoor());
    holds.put(Health.NEAR_LIMITS, learned.nearLimits());
    return holds.keySet().stream().filter(holds::get).findFirst().orElse(Health.OK);
  }

  /** For the operator. */
  String note(Health health, Trust trust) {
    if (health == Health.GRID_LIMIT && reading.state().gridLimitKw() > 0) {
      return "the grid operator limits the heat pump to "
          + Text.number(reading.state().gridLimitKw())
          + " kW, so nothing is steered";
    }
    if (health != Health.OK) {
      return health.note();
    }
    if (seasons.season() == Season.IDLE) {
      return "the weather is mild and the heat pump does not heat, so no flexibility is offered";
    }
    return Math.min(trust.down(), trust.up()) < NOTABLE_TRUST
        ? "recent errors limit envelopes to %s%% down and %s%% up"
            .formatted(Math.round(100 * trust.down()), Math.round(100 * trust.up()))
        : "";
  }
}
