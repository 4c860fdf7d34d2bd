package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Response;
import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A new home's own tests: two a day, at changing hours, and never in the evening. */
final class StepTests {

  /** Tests begin within three hours from 02:00 and from 10:00, when few notice them. */
  private static final int WINDOW_SLOTS = 3 * Slots.PER_HOUR;

  private static final int NIGHT_SLOT = 2 * Slots.PER_HOUR;
  private static final int DAY_SLOT = 10 * Slots.PER_HOUR;
  private static final int SLOTS = Actuator.MAX_BLOCK_SLOTS;

  /** Less heating than this share of the highest power leaves nothing to switch off. */
  private static final double MIN_SHARE = 0.06;

  /**
   * Each day they begin this much later. It shares no factor with the window, so every start is
   * used.
   */
  private static final int DAILY_SHIFT_SLOTS = 5;

  /**
   * A device that takes any power is raised by this share of what it has left, which shows without
   * overheating.
   */
  private static final double RAISING_SHARE = 0.4;

  private final Building building;
  private final int phase;
  private @Nullable Activation running;

  StepTests(String asset, Building building) {
    this.building = building;
    // So that a new pool does not move as one.
    this.phase = Math.floorMod(asset.hashCode(), WINDOW_SLOTS);
  }

  /** Both ways teach the same room, so one that is seldom open need not be waited for. */
  int daysLeft(@Nullable Response response) {
    int enough = HomeFit.ENOUGH_RUNS;
    if (response == null) {
      return enough;
    }
    int down = response.downSpells();
    int up = response.upSpells();
    int each =
        enough - Math.min(building.canLower() ? down : enough, building.canRaise() ? up : enough);
    return Math.max(0, Math.min(each, 2 * enough - down - up));
  }

  Optional<Activation> at(Instant now, ZoneId zone, HomeForecast home) {
    if (running == null || !running.covers(now)) {
      running = begin(now, LocalDay.containing(now, zone), home);
    }
    return Optional.ofNullable(running);
  }

  private @Nullable Activation begin(Instant now, LocalDay day, HomeForecast home) {
    int slot = Slots.index(day.start(), now);
    long date = day.date().toEpochDay();
    int shift = Math.floorMod(phase + DAILY_SHIFT_SLOTS * date, WINDOW_SLOTS);
    int first = home.slotOf(now);
    if ((slot != NIGHT_SLOT + shift && slot != DAY_SLOT + shift)
        || !IntStream.range(first, first + SLOTS)
            .allMatch(t -> home.isKnown(t) && !home.isGridLimited(t))) {
      return null;
    }
    SlotValues baselineKw = SlotValues.generate(SLOTS, i -> home.range.baselineKw(first + i));
    double heatingKw =
        IntStream.range(first, first + SLOTS).mapToDouble(t -> home.range.heatingKw[t]).sum()
            / SLOTS;
    boolean canRaise = building.canRaise() && home.mayBeSteered(1, first);
    boolean canLower =
        building.canLower()
            && home.mayBeSteered(-1, first)
            && heatingKw - building.minPowerKw() >= MIN_SHARE * home.range.highestKw();
    boolean downsTurn = (date + phase + (slot < DAY_SLOT ? 0 : 1)) % 2 == 0;
    if (canLower && (downsTurn || !canRaise)) {
      return fully(now, -1, baselineKw);
    }
    if (!canRaise || downsTurn) {
      return null;
    }
    return building.up() == Actuator.POWER
        ? new Activation(
            Slots.floor(now),
            baselineKw.map(kw -> Math.max(0, RAISING_SHARE * (building.maxPowerKw() - kw))),
            baselineKw)
        : fully(now, 1, baselineKw);
  }

  private Activation fully(Instant now, int direction, SlotValues baselineKw) {
    return new Activation(
        Slots.floor(now),
        baselineKw.map(kw -> (direction < 0 ? building.minPowerKw() : building.maxPowerKw()) - kw),
        baselineKw,
        SlotValues.constant(SLOTS, direction * Activation.FULLY));
  }
}
