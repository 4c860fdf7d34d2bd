package io.flexpool.agent.method;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.Trust;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A learner that a study passes to an agent, in place of the deployed one. One instance serves one
 * agent.
 */
public interface Method {
  /** Takes up what was learned before a restart. */
  void restore(@Nullable StorageModel model, @Nullable Response response);

  /** The paper's model, for storing. */
  @Nullable StorageModel model();

  /** The home's response, for storing. */
  @Nullable Response response();

  /** Learns from the history up to {@code now}, and predicts the weather ahead. */
  void learn(History history, Weather outlook, ZoneId zone, Instant now);

  /** Hears of a slot that has ended. */
  void onSlot(SlotRecord slot);

  boolean knowsBaseline();

  /** The days of testing that it still needs before it offers; 0 once it does. */
  int testDaysLeft();

  /** Whether the building holds back because it comes too near its comfort limits. */
  default boolean holdsBack() {
    return false;
  }

  /** For how many days testing pauses, because too many tests were in vain. */
  default int testPauseDays() {
    return 0;
  }

  /** Whether the history ends in a meter that cannot be right. */
  default boolean isMeterStuck() {
    return false;
  }

  /** With a gain of 0, a stuck sensor goes unnoticed. */
  default RoomGain gain() {
    return new RoomGain(0, 1, 0);
  }

  /** The test offset that it wants to run now, if any. */
  Optional<Activation> test(Instant now, ZoneId zone);

  /** Whether the comfort guard watches over dispatched activations. */
  boolean isGuarded();

  /** The power at the meter under the building's own controller. */
  Series baselineKw();

  Expectation expectation(Instant now);

  /** The band that holds now. */
  ComfortBand band(Instant now);

  Trust trust();

  /** Fixes the baseline that all offers for the forecast's day count from. */
  void promise(Forecast forecast);

  /** An offer for a day that was promised, given what the building is still to do. */
  Offer offer(LocalDay day, Instant now, List<Activation> booked);

  /** Whether the building is no longer where its last offer for today assumed it. */
  boolean hasDrifted(Instant now, List<Activation> booked);
}
