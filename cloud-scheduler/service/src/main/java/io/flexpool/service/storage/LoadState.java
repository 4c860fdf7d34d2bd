package io.flexpool.service.storage;

import io.flexpool.planner.load.FeedbackLoop;
import io.flexpool.planner.load.HoldingLine;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Where a load stands now.
 *
 * @param version it changes with each change to the past, after which the load must be learned anew
 * @param step between its last two readings; zero before there are two
 * @param believed whether its last slot was neither frozen nor absurd
 * @param line where feedback holds the pool's grid, as worked out in the slot {@code lineIn}
 * @param sent the loop as the gateways last heard of it
 */
public record LoadState(
    LoadId id,
    long version,
    Optional<LoadReading> latest,
    Duration step,
    boolean believed,
    Optional<HoldingLine> line,
    Instant lineIn,
    FeedbackLoop loop,
    FeedbackLoop sent) {
  /** A meter that is quick may be silent this long before anybody is told. */
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  /** The longest step that a meter may have. */
  private static final Duration LONGEST_STEP = Duration.ofHours(1);

  /** Whether its readings are fresh and frequent enough for feedback to hold it. */
  public boolean isCurrent(Instant now) {
    return believed
        && step.compareTo(FeedbackLoop.MAX_READING_AGE) < 0
        && latest
            .filter(reading -> !reading.time().isBefore(now.minus(FeedbackLoop.MAX_READING_AGE)))
            .isPresent();
  }

  /** Whether readings have come, and have stopped or cannot be believed. */
  public boolean isStale(Instant now) {
    Duration due = PATIENCE.plus(Collections.min(List.of(step, LONGEST_STEP)).multipliedBy(2));
    return latest
        .filter(reading -> !believed || reading.time().isBefore(now.minus(due)))
        .isPresent();
  }

  /** The level that the gateways hold. */
  public double level(Instant now) {
    return now.isBefore(sent.at().plus(FeedbackLoop.LIFETIME)) ? sent.level() : 0;
  }

  /** A line that was not renewed for a whole slot says nothing of now. */
  public Optional<HoldingLine> lineAt(Instant now) {
    return line.filter(unused -> now.isBefore(Slots.plus(lineIn, 2)));
  }
}
