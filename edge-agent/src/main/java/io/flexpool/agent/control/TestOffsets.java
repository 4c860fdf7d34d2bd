package io.flexpool.agent.control;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A new building's own trials: two a day, so that each direction is seen by day and by night. */
public final class TestOffsets {
  private static final int DURATION_SLOTS = 3 * Slots.PER_HOUR;
  private static final int HALF_DAY_SLOTS = 12 * Slots.PER_HOUR;
  private static final double DOWN_SHARE_OF_BASELINE = 0.6;
  private static final double MAX_SHARE_OF_MAX = 0.25;
  private static final double MIN_SHARE_OF_MAX = 0.05;

  private final Building building;
  private final int firstSlot;
  private @Nullable Activation running;

  public TestOffsets(String asset, Building building) {
    this.building = building;
    // From 01:00 and 13:00, spread over two hours so that a new pool does not move as one.
    this.firstSlot = Slots.PER_HOUR + Math.floorMod(asset.hashCode(), 2 * Slots.PER_HOUR);
  }

  public Optional<Activation> at(Instant now, ZoneId zone, Baseline baseline) {
    if (running == null || !running.covers(now)) {
      running = begin(now, LocalDay.containing(now, zone), baseline);
    }
    return Optional.ofNullable(running);
  }

  private @Nullable Activation begin(Instant now, LocalDay day, Baseline baseline) {
    int slot = Slots.index(day.start(), now);
    if (slot % HALF_DAY_SLOTS != firstSlot) {
      return null;
    }
    SlotValues baselineKw = baseline.powerKw().window(Slots.floor(now), DURATION_SLOTS).values();
    boolean down = (day.date().toEpochDay() + slot / HALF_DAY_SLOTS) % 2 == 0;
    double sizeKw =
        down
            ? Math.min(
                MAX_SHARE_OF_MAX * building.maxPowerKw(),
                DOWN_SHARE_OF_BASELINE
                    * (baselineKw.stream().min().orElseThrow() - building.minPowerKw()))
            : Math.min(
                MAX_SHARE_OF_MAX * building.maxPowerKw(), building.maxPowerKw() - baselineKw.max());
    return (down ? building.canLower() : building.canRaise())
            && sizeKw >= MIN_SHARE_OF_MAX * building.maxPowerKw()
        ? new Activation(
            Slots.floor(now),
            SlotValues.constant(DURATION_SLOTS, down ? -sizeKw : sizeKw),
            baselineKw)
        : null;
  }
}
