package io.flexpool.agent.internal.season;

import io.flexpool.agent.history.SlotRecord;
import io.flexpool.time.Slots;
import java.util.Collection;

/**
 * How a heat pump ran against the weather, over a day or less.
 *
 * @param runningHours the time in which it worked for the rooms
 * @param coldK how much colder it was outdoors than in, counting the sun as warmth
 * @param warmerK how much warmer the weather was while it ran than on average
 * @param roomC while it ran
 */
record DaySummary(
    double hours,
    double outdoorC,
    double runningHours,
    double coldK,
    double warmerK,
    double roomC) {
  /** In a usual home, 100 W/m² of sun do as much as one more kelvin outdoors. */
  private static final double SUN_K_PER_W_M2 = 0.01;

  /** Below this share of its most power, only pumps and controls run. */
  static final double RUNNING_SHARE = 0.04;

  /** Hot water takes up to two hours or three, so longer running is for the rooms. */
  private static final double COOLING_HOURS = 4;

  private static final double HEATING_HOURS = 2;

  /**
   * People and appliances keep a home more than this above the weather, so below it no heat is
   * needed.
   */
  private static final double NO_NEED_K = 1;

  /** Beyond these, heat may be needed, cooling is unlikely, and heating is certain. */
  private static final double MAY_HEAT_K = 3;

  private static final double MAY_COOL_K = 8;
  private static final double MUST_HEAT_K = 10;

  /**
   * In between, cooling runs in the warm hours and in a warm room, and heating in the cold hours.
   */
  private static final double WARM_HOURS_K = 1.5;

  private static final double COLD_HOURS_K = -0.5;

  /** Where the room's sensor is silent. */
  private static final double USUAL_ROOM_C = 22;

  static DaySummary of(Collection<SlotRecord> slots, double maxPowerKw) {
    double count = 0;
    double outdoorC = 0;
    double weatherC = 0;
    double roomC = 0;
    double running = 0;
    double drawnKw = 0;
    double weatherByPower = 0;
    double roomByPower = 0;
    for (SlotRecord slot : slots) {
      if (Double.isNaN(slot.outdoorC() + slot.powerKw())) {
        continue;
      }
      double feltC =
          slot.outdoorC() + (slot.ghiWPerM2() > 0 ? SUN_K_PER_W_M2 * slot.ghiWPerM2() : 0);
      double indoorC = Double.isNaN(slot.indoorC()) ? USUAL_ROOM_C : slot.indoorC();
      // What was run on request says nothing of what the home needs.
      double kw =
          slot.powerKw() > RUNNING_SHARE * maxPowerKw && !(slot.offsetKw() > 0)
              ? slot.powerKw()
              : 0;
      count++;
      outdoorC += slot.outdoorC();
      weatherC += feltC;
      roomC += indoorC;
      running += Math.signum(kw);
      drawnKw += kw;
      weatherByPower += kw * feltC;
      roomByPower += kw * indoorC;
    }
    return new DaySummary(
        count * Slots.HOURS,
        outdoorC / count,
        running * Slots.HOURS,
        (roomC - weatherC) / count,
        weatherByPower / drawnKw - weatherC / count,
        roomByPower / drawnKw);
  }

  boolean showsCooling() {
    return runningHours >= COOLING_HOURS
        && ((coldK < NO_NEED_K && warmerK > COLD_HOURS_K)
            || (coldK < MAY_COOL_K && warmerK > WARM_HOURS_K && roomC > Season.WARM_ROOM_C));
  }

  boolean showsHeating() {
    return runningHours >= HEATING_HOURS
        && (coldK > MUST_HEAT_K || (coldK > MAY_HEAT_K && warmerK < COLD_HOURS_K));
  }
}
