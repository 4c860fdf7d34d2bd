package io.flexpool.series;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.table.Numerals.Mark;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a file that does not say it itself.
 *
 * @param columns each part of a header, or {@code name=part} for one of several quantities
 * @param zone for times without an offset
 * @param around the day that a typical year of weather is laid around
 */
public record ReadOptions(
    List<String> columns,
    List<String> units,
    @Nullable Stamps stamps,
    @Nullable DateOrder dates,
    @Nullable Mark decimal,
    @Nullable ZoneId zone,
    @Nullable LocalDate around) {
  public static final ReadOptions NONE =
      new ReadOptions(List.of(), List.of(), null, null, null, null, null);

  private static final Pattern KEYED = Pattern.compile("(kw|price|[a-z_]+_(?:c|kw|w_m2))=(.*)");
  private static final Pattern ENERGY_KIND = Pattern.compile("(?i)[-_ /](total|interval)$");

  /** Which end of its interval a stamp marks. */
  public enum Stamps {
    START,
    END
  }

  /** How to read 01/02/2026. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public ReadOptions {
    for (String unit : units) {
      Checks.require(
          unit(unit).isPresent(),
          "--unit must be W, kW, MW, Wh, kWh, MWh, kWh-total, kWh-interval, C, F, K, W/m2 or a"
              + " price such as EUR/MWh, not "
              + Text.quote(unit));
    }
  }

  public ReadOptions in(@Nullable ZoneId otherZone, @Nullable LocalDate day) {
    return new ReadOptions(columns, units, stamps, dates, decimal, otherZone, day);
  }

  /** For a weather file that is read beside the file that {@code stamps} is meant for. */
  public ReadOptions withoutStamps() {
    return new ReadOptions(columns, units, null, dates, decimal, zone, around);
  }

  /**
   * The parts of headers that were given for a quantity. Those without a name are the main one's.
   */
  public List<String> columnsFor(String name, boolean isMain) {
    List<String> keyed =
        columns.stream()
            .filter(text -> text.startsWith(name + "=") && KEYED.matcher(text).matches())
            .map(text -> text.substring(name.length() + 1))
            .toList();
    return keyed.isEmpty() && isMain
        ? columns.stream().filter(text -> !KEYED.matcher(text).matches()).toList()
        : keyed;
  }

  public List<Unit> givenUnits() {
    return units.stream().flatMap(text -> unit(text).stream()).toList();
  }

  /** Whether an energy was declared as {@code total} or {@code interval}. */
  public boolean saysEnergyIs(String kind) {
    return units.stream().anyMatch(text -> text.toLowerCase(Locale.ROOT).endsWith(kind));
  }

  private static Optional<Unit> unit(String text) {
    return Unit.named(ENERGY_KIND.matcher(text).replaceFirst(""));
  }
}
