package io.flexpool.agent.internal.config;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.time.Times;
import java.time.LocalTime;
import java.util.List;

/** Reads what the occupants accept from {@code [building]}. */
public final class ComfortSection {
  private static final double ANY_DISTANCE = Double.POSITIVE_INFINITY;

  /** With a distance, the band that is not given is only a last resort. */
  private static final double LAST_RESORT_MIN_C = 14;

  private static final double LAST_RESORT_MAX_C = 28;

  private ComfortSection() {}

  public static ComfortBand band(Section building, Building.Kind kind) {
    if (kind != Building.Kind.HOUSE) {
      double min = building.number("comfort_min_c", 0, 99);
      return new ComfortBand(min, building.number("comfort_max_c", min + 1, 100));
    }
    double minC =
        building.number(
            "comfort_min_c", 5, 35, building.has("comfort_below_k") ? LAST_RESORT_MIN_C : 19);
    double usualMaxC = building.has("comfort_above_k") ? LAST_RESORT_MAX_C : 24;
    return new ComfortBand(
        minC, building.number("comfort_max_c", minC + 1, 40, Math.max(usualMaxC, minC + 1)));
  }

  public static ComfortSchedule schedule(Section building, ComfortBand band, Building.Kind kind) {
    Section periods = building.section("periods");
    List<ComfortSchedule.Period> all =
        periods.keys().stream().map(name -> period(periods.section(name), band, kind)).toList();
    double belowK = building.number("comfort_below_k", 0, 20, ANY_DISTANCE);
    double aboveK = building.number("comfort_above_k", 0, 20, ANY_DISTANCE);
    return building.checked("periods", () -> new ComfortSchedule(all, belowK, aboveK));
  }

  /** A limit that a period leaves out is that of the whole day. */
  private static ComfortSchedule.Period period(
      Section period, ComfortBand day, Building.Kind kind) {
    period.allowing("from", "until", "comfort_min_c", "comfort_max_c");
    boolean house = kind == Building.Kind.HOUSE;
    LocalTime from = period.as("from", text -> Times.timeOfDay("it", text));
    LocalTime until = period.as("until", text -> Times.timeOfDay("it", text));
    double minC = period.number("comfort_min_c", house ? 5 : 0, house ? 35 : 99, day.minC());
    double maxC = period.number("comfort_max_c", minC + 1, house ? 40 : 100, day.maxC());
    ComfortBand band = period.checked("comfort_min_c", () -> new ComfortBand(minC, maxC));
    return period.checked("until", () -> new ComfortSchedule.Period(from, until, band));
  }
}
