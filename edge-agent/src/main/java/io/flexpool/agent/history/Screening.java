package io.flexpool.agent.history;

import io.flexpool.agent.building.Building;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Marks as missing what a history holds but no home does, so that it is not learned. */
public final class Screening {
  private static final int DAY = 24 * Slots.PER_HOUR;

  /** Below this mean a heat pump runs at some time of every day. */
  private static final double COLD_C = 5;

  /** Less than any heat pump's controller draws by itself. */
  public static final double NO_POWER_KW = 0.005;

  /** Further from the forecast than that errs, or than a valley differs from the pool's place. */
  public static final double OUTDOOR_DOUBT_K = 15;

  /** A heat pump that is at this share of its power may well stay there for days. */
  private static final double FULL_SHARE = 0.6;

  /** No weather is this far from the median of the days around it. */
  private static final double OUTDOOR_LEAP_K = 18;

  private final List<SlotRecord> slots;
  private final double[] outdoorC;
  private final boolean[] unmetered;

  /** The slots must have no gaps between them. Only a house is screened. */
  public Screening(List<SlotRecord> recorded, Building building) {
    int size = recorded.size();
    this.outdoorC = recorded.stream().mapToDouble(SlotRecord::outdoorC).toArray();
    this.unmetered = new boolean[size];
    if (building.kind() != Building.Kind.HOUSE) {
      this.slots = recorded;
      return;
    }

    double[] meterKw =
        recorded.stream()
            .mapToDouble(slot -> Math.abs(slot.meterKw()) < NO_POWER_KW ? 0 : slot.meterKw())
            .toArray();
    forSteadyDays(
        meterKw,
        (first, end) ->
            Arrays.fill(
                unmetered,
                first,
                end,
                meterKw[first] < FULL_SHARE * building.maxPowerKw() && isCold(first, end)));
    // A steady 0 °C is a logger's way of saying nothing. Other steady values occur in trials.
    forSteadyDays(
        outdoorC,
        (first, end) ->
            Arrays.fill(
                outdoorC,
                first,
                outdoorC[first] == 0 || outdoorC[first] < -OUTDOOR_LEAP_K ? end : first,
                Double.NaN));
    dropLeaps();
    this.slots = IntStream.range(0, size).mapToObj(t -> screened(recorded.get(t), t)).toList();
  }

  /** Devices without a room sensor give exactly 0 °C for it. */
  public static double indoorC(Building building, double readC) {
    return building.kind() == Building.Kind.HOUSE && readC == 0 ? Double.NaN : readC;
  }

  public List<SlotRecord> slots() {
    return slots;
  }

  /**
   * Whether the history ends in a cold day or more on which the power was nothing, or never
   * changed.
   */
  public boolean isMeterStuck() {
    return unmetered.length > 0 && unmetered[unmetered.length - 1];
  }

  private SlotRecord screened(SlotRecord slot, int t) {
    boolean noRoom = slot.indoorC() == 0;
    boolean blank = noRoom && slot.meterKw() == 0;
    if (!noRoom && !unmetered[t] && Double.compare(outdoorC[t], slot.outdoorC()) == 0) {
      return slot;
    }
    return new SlotRecord(
        slot.start(),
        noRoom ? Double.NaN : slot.indoorC(),
        blank && outdoorC[t] == 0 ? Double.NaN : outdoorC[t],
        slot.ghiWPerM2(),
        blank || unmetered[t] ? Double.NaN : slot.powerKw(),
        slot.offsetKw(),
        slot.steered(),
        slot.expectedKw(),
        slot.hotWaterKw(),
        slot.operation());
  }

  /** Finds the runs of a day or more in which a value does not change. Gaps do not end them. */
  private static void forSteadyDays(double[] values, BiConsumer<Integer, Integer> run) {
    int first = 0;
    int count = 0;
    for (int t = 0; t <= values.length; t++) {
      if (t < values.length && Double.isNaN(values[t])) {
        continue;
      }
      if (t == values.length || values[t] != values[first]) {
        if (count >= DAY) {
          run.accept(first, t);
        }
        first = t;
        count = 0;
      }
      count++;
    }
  }

  private boolean isCold(int first, int end) {
    return known(first, end).average().orElse(COLD_C) < COLD_C;
  }

  private void dropLeaps() {
    for (int first = 0; first < outdoorC.length; first += DAY) {
      DoubleSummaryStatistics range = known(first - DAY, first + 2 * DAY).summaryStatistics();
      if (range.getMax() - range.getMin() > OUTDOOR_LEAP_K) {
        double medianC =
            known(first - DAY, first + 2 * DAY).sorted().toArray()[(int) range.getCount() / 2];
        for (int t = first; t < Math.min(first + DAY, outdoorC.length); t++) {
          outdoorC[t] = Math.abs(outdoorC[t] - medianC) > OUTDOOR_LEAP_K ? Double.NaN : outdoorC[t];
        }
      }
    }
  }

  private DoubleStream known(int first, int end) {
    return Arrays.stream(outdoorC, Math.max(first, 0), Math.min(end, outdoorC.length))
        .filter(value -> !Double.isNaN(value));
  }
}
