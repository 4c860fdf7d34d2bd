package io.flexpool.agent.internal.season;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.SlotRecord;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/**
 * Knows cooling from a signal, and otherwise from how the heat pump runs against the weather.
 * Cooling stands until heating is seen again, since a heat pump that rests may still be set to
 * cool.
 */
public final class SeasonWatch {
  private static final Duration WINDOW = Duration.ofDays(1);

  /** Less of a day has no cold and warm hours to compare. */
  private static final double MIN_HOURS = 12;

  private final Building building;

  /** The last day's slots, but none from before cooling was last signalled or suspected. */
  private final Deque<SlotRecord> recent = new ArrayDeque<>();

  private final SummerModeSigns signs;

  private Season season = Season.HEATING;

  /** Whether it must be seen to heat before it is steered again. */
  private boolean doubted;

  public SeasonWatch(Building building) {
    this.building = building;
    this.signs = new SummerModeSigns(building);
  }

  /** One that has seen these slots, oldest first. */
  public static SeasonWatch after(Collection<SlotRecord> slots, Building building) {
    SeasonWatch watch = new SeasonWatch(building);
    slots.forEach(watch::onSlot);
    return watch;
  }

  /**
   * The same slots, with room and power missing where the heat pump cooled, and in the day that it
   * took to notice.
   */
  public static List<SlotRecord> withoutCooling(List<SlotRecord> slots, Building building) {
    SeasonWatch watch = new SeasonWatch(building);
    List<SlotRecord> kept = new ArrayList<>(slots);
    for (int t = 0; t < slots.size(); t++) {
      boolean before = watch.season == Season.COOLING;
      int unnoticed =
          before || slots.get(t).operation() == SlotRecord.Operation.COOLING
              ? 0
              : watch.recent.size();
      watch.onSlot(slots.get(t));
      for (int i = t - unnoticed; watch.season == Season.COOLING && i <= t; i++) {
        SlotRecord slot = slots.get(i);
        kept.set(
            i,
            new SlotRecord(
                slot.start(),
                Double.NaN,
                slot.outdoorC(),
                slot.ghiWPerM2(),
                Double.NaN,
                0,
                false,
                Double.NaN));
      }
    }
    return kept;
  }

  public Season season() {
    return season;
  }

  /** A signal says that the heat pump cools now. */
  public void onSignal() {
    season = Season.COOLING;
    recent.clear();
  }

  public void onSlot(SlotRecord slot) {
    if (slot.operation() == SlotRecord.Operation.COOLING) {
      onSignal();
      return;
    }
    if (signs.show(slot) && season != Season.COOLING && !doubted) {
      season = Season.IDLE;
      doubted = true;
      recent.clear();
    }
    recent.add(slot);
    while (Duration.between(recent.getFirst().start(), slot.start()).abs().compareTo(WINDOW) >= 0) {
      recent.remove();
    }
    if (building.kind() != Building.Kind.HOUSE) {
      season = Season.HEATING;
    } else if (season != Season.HEATING || slot.outdoorC() > Season.COLD_C) {
      season = next(DaySummary.of(recent, building.maxPowerKw()));
    }
    doubted &= season != Season.HEATING;
  }

  private Season next(DaySummary day) {
    boolean whole = day.hours() >= MIN_HOURS;
    if (whole && day.showsCooling()) {
      return Season.COOLING;
    }
    // A cool night between two hot days must not pass for the end of the summer.
    if (day.showsHeating() && (whole || day.outdoorC() < Season.COLD_C)) {
      return Season.HEATING;
    }
    if (!whole || season == Season.COOLING || doubted) {
      return season;
    }
    return day.outdoorC() >= Season.MILD_C ? Season.IDLE : Season.HEATING;
  }
}
