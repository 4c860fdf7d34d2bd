package io.flexpool.agent.internal.learner;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.series.Weather;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Learns a building, follows it through the day, and offers it. One instance serves one agent. */
public interface Learner {
  /** Learns from the history up to {@code now}, and predicts the weather ahead. */
  void learn(History history, Weather forecast, ZoneId zone, Instant now);

  /** Hears of a slot that has ended. */
  void onSlot(SlotRecord slot);

  /** What it has found so far. */
  Learned learned();

  Expectation expectation(Instant now);

  /**
   * Whether the room stays in its band in the hours to come if it is lowered now, beyond any plan.
   */
  boolean bearsLowering(Instant now);

  /** The band that holds now. */
  ComfortBand band(Instant now);

  /** The test offset that it wants to run now, if any. */
  Optional<Activation> test(Instant now, ZoneId zone);

  /**
   * Fixes the baseline of the forecast's day, or takes up the one that was offered before a
   * restart. It must know the baseline.
   */
  DayOffers open(Forecast forecast, @Nullable OfferedBaseline offered);
}
