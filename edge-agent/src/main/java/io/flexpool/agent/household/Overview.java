package io.flexpool.agent.household;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentState;
import io.flexpool.agent.Health;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.PendingBreak;
import io.flexpool.message.Forecast;
import io.flexpool.message.Setpoints;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gateway at one moment, as its household would ask about it.
 *
 * @param knowsZone without it, {@code day} is in UTC and no time of day may be shown
 * @param lastStop why the activation that was to run now has ended, if it has
 * @param optedOutUntil in the past if there is no opt-out, or if a switch holds it
 * @param today the slots recorded so far
 * @param periods today's plan, past and to come
 */
record Overview(
    Instant now,
    LocalDay day,
    boolean knowsZone,
    Activity activity,
    Health health,
    @Nullable StopReason lastStop,
    Instant optedOutUntil,
    @Nullable PendingBreak pendingBreak,
    double indoorC,
    double powerKw,
    double gridLimitKw,
    Building building,
    @Nullable AgreedTerms terms,
    List<SlotRecord> today,
    List<Period> periods,
    double shiftedTodayKwh,
    double shiftedMonthKwh) {
  static final int MONTH_DAYS = 30;

  /** What the heat pump is doing, and on whose behalf. */
  enum Activity {
    PAUSED,
    GRID_LIMITED,
    OBSERVING,
    LEARNING,
    TESTING_LESS,
    TESTING_MORE,
    HEATING_LESS,
    HEATING_MORE,
    CATCHING_UP,
    NORMAL
  }

  /** What was or will be done to the heat pump. The lower-case name is its style and its text. */
  enum Change {
    NONE,
    LESS,
    MORE,
    LIMIT;

    static Change of(double direction) {
      return direction < 0 ? LESS : direction > 0 ? MORE : NONE;
    }
  }

  /** A time in which one change holds. */
  record Period(Instant start, Instant end, Change change) {}

  /** {@code shiftedMonthKwh} counts {@code days} back. */
  static Overview of(Gateway gateway, Instant now, int days) {
    return gateway.ask(agent -> of(agent, gateway.command(), now, days));
  }

  /** The first day that "Away until" may name. Without the zone, that is today anywhere. */
  LocalDate firstAwayDay() {
    return knowsZone ? day.date() : LocalDate.ofInstant(now, ZoneOffset.ofHours(-12));
  }

  /** The day in the pool's zone, as far as the agent knows that. */
  private static LocalDay day(Agent agent, Instant now) {
    Forecast forecast = agent.state().forecast();
    return LocalDay.containing(now, forecast == null ? ZoneOffset.UTC : forecast.day().zone());
  }

  private static Overview of(Agent agent, Command command, Instant now, int days) {
    AgentState state = agent.state();
    LocalDay day = day(agent, now);
    Setpoints setpoints = state.setpoints();
    Run run = state.run();
    List<SlotRecord> month = agent.recentSlots(days);
    List<SlotRecord> today =
        month.stream().filter(slot -> !slot.start().isBefore(day.start())).toList();
    return new Overview(
        now,
        day,
        state.forecast() != null,
        activity(
            agent,
            command,
            agent.isLoweredByFeedback() || (setpoints != null && setpoints.at(now).isPresent())),
        agent.health(),
        run != null && run.until().isAfter(now) ? run.end() : null,
        state.optedOutUntil(),
        state.details().pendingBreak(),
        agent.lastReading().indoorC(),
        agent.lastReading().meterKw(),
        agent.lastReading().state().gridLimitKw(),
        agent.settings().building(),
        agent.terms().orElse(null),
        today,
        periods(
            day,
            now,
            today,
            agent.status().optedOut() ? null : setpoints,
            run,
            agent.lastReading().state().isGridLimited()),
        shiftedKwh(today),
        shiftedKwh(month));
  }

  private static Activity activity(Agent agent, Command command, boolean dispatched) {
    if (agent.status().optedOut()) {
      return Activity.PAUSED;
    }
    if (agent.lastReading().state().isGridLimited()) {
      return Activity.GRID_LIMITED;
    }
    if (command instanceof Command.Track track) {
      boolean less = track.offsetKw() < 0;
      return dispatched
          ? (less ? Activity.HEATING_LESS : Activity.HEATING_MORE)
          : (less ? Activity.TESTING_LESS : Activity.TESTING_MORE);
    }
    if (command instanceof Command.Limit) {
      return Activity.CATCHING_UP;
    }
    return switch (agent.phase()) {
      case OBSERVING -> Activity.OBSERVING;
      case TESTING -> Activity.LEARNING;
      case OFFERING -> Activity.NORMAL;
    };
  }

  /** The past is as it happened, and the rest as it is still booked. */
  private static List<Period> periods(
      LocalDay day,
      Instant now,
      List<SlotRecord> today,
      @Nullable Setpoints setpoints,
      @Nullable Run run,
      boolean limitedNow) {
    Change[] changes = new Change[day.slots()];
    Arrays.fill(changes, Change.NONE);
    today.forEach(
        slot ->
            changes[Slots.index(day.start(), slot.start())] =
                slot.operation() == SlotRecord.Operation.GRID_LIMITED
                    ? Change.LIMIT
                    : Change.of(slot.offsetKw()));
    for (int t = Slots.index(day.start(), now);
        setpoints != null && !setpoints.stopped() && t < changes.length;
        t++) {
      Instant at = day.slotStart(t);
      changes[t] =
          setpoints
              .at(at)
              .filter(
                  activation ->
                      run == null || run.end() == null || !run.start().equals(activation.start()))
              .map(activation -> Change.of(activation.directionAt(at)))
              .orElse(Change.NONE);
    }
    if (limitedNow) {
      changes[Slots.index(day.start(), now)] = Change.LIMIT;
    }

    List<Period> periods = new ArrayList<>();
    for (int first = 0, t = 1; t <= changes.length; t++) {
      if (t == changes.length || changes[t] != changes[first]) {
        if (changes[first] != Change.NONE) {
          periods.add(new Period(day.slotStart(first), day.slotStart(t), changes[first]));
        }
        first = t;
      }
    }
    return periods;
  }

  /** What the meter showed less than was expected, while the heating was held down. */
  private static double shiftedKwh(List<SlotRecord> slots) {
    return Math.max(
        0,
        Slots.HOURS
            * slots.stream()
                .filter(slot -> slot.ownOffsetKw() < 0)
                .mapToDouble(slot -> slot.expectedKw() - slot.meterKw())
                .filter(kw -> !Double.isNaN(kw))
                .sum());
  }
}
