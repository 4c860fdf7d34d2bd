package io.flexpool.reading;

import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The columns that may hold a quantity.
 *
 * @param sure whether there is one, whose name, unit and values agree
 */
record Candidates(List<Column> columns, boolean sure) {
  private static final Map<String, Keywords> WORDS =
      Map.of(
          "outdoor_c", Keywords.OUTDOOR,
          "indoor_c", Keywords.INDOOR,
          "ghi_w_m2", Keywords.GHI,
          "dhi_w_m2", Keywords.DHI,
          "offset_kw", Keywords.OFFSET,
          "price", Keywords.PRICE);

  static Candidates of(List<Column> columns) {
    return new Candidates(columns, columns.size() == 1);
  }

  /** Those that are called so: by our name, or else by a usual one. */
  static Candidates named(List<Column> all, Quantity quantity) {
    List<Column> exact = those(all, column -> column.isTitled(quantity.column()));
    return of(
        exact.isEmpty()
            ? withUnitIfAny(
                those(fitting(all, quantity), column -> isCalled(column, quantity.column())))
            : exact);
  }

  /** For a quantity that must be there: also those that only their unit speaks for. */
  static Candidates any(List<Column> all, Quantity quantity, ReadOptions options) {
    Candidates named = named(all, quantity);
    if (!named.columns.isEmpty()) {
      return named;
    }
    Unit.Measure measure = quantity.measure();
    List<Column> free = those(fitting(all, quantity), column -> !isSomethingElse(column, measure));
    if (measure == Unit.Measure.POWER) {
      return PowerChoice.among(
          free,
          those(all, column -> !column.cells.isEmpty()).size(),
          quantity.column().equals("power_kw"));
    }
    boolean mayLackUnit =
        measure == Unit.Measure.PRICE
            || options.givenUnits().stream().anyMatch(unit -> unit.measure == measure);
    return of(withUnitIfAny(those(free, column -> mayLackUnit || column.unit().isPresent())));
  }

  static List<Column> those(List<Column> columns, Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  private static List<Column> fitting(List<Column> all, Quantity quantity) {
    return those(
        all,
        column ->
            !column.cells.isEmpty()
                && (column.unit().isEmpty() || column.measures(quantity.measure())));
  }

  private static List<Column> withUnitIfAny(List<Column> columns) {
    List<Column> withUnit = those(columns, column -> column.unit().isPresent());
    return withUnit.isEmpty() ? columns : withUnit;
  }

  private static boolean isCalled(Column column, String quantity) {
    Keywords words = WORDS.get(quantity);
    if (words == null) {
      return column.isNamed(quantity);
    }
    boolean hasUnit = column.unit().isPresent();
    boolean saysPower = !hasUnit && Keywords.POWER.areInTitles(column);
    return switch (words) {
      case OUTDOOR, INDOOR ->
          words.describe(column) && !Keywords.NOT_THE_AIR.areInTitles(column) && !saysPower;
      case GHI ->
          (words.describe(column)
                  || (hasUnit && Keywords.SUN.describe(column) && !Keywords.DHI.describe(column)))
              && !Keywords.NOT_HORIZONTAL.describe(column)
              && !saysPower;
      case DHI -> words.describe(column) && !Keywords.NOT_HORIZONTAL.describe(column);
      // Times and heating curves have offsets too.
      case OFFSET -> words.describe(column) && (hasUnit || saysPower || column.isNamed("offset"));
      default -> words.describe(column);
    };
  }

  private static boolean isSomethingElse(Column column, Unit.Measure wanted) {
    boolean hasUnit = column.unit().isPresent();
    Stream<Keywords> others =
        switch (wanted) {
          case TEMPERATURE ->
              Stream.of(
                  Keywords.OUTDOOR,
                  Keywords.INDOOR,
                  Keywords.NOT_THE_AIR,
                  Keywords.OTHER_TEMPERATURE,
                  Keywords.OFFSET);
          case IRRADIANCE -> Stream.of(Keywords.DHI, Keywords.NOT_HORIZONTAL);
          case POWER -> Stream.of(Keywords.OFFSET);
          case PRICE -> Stream.of();
        };
    if (others.anyMatch(words -> words.describe(column)) || column.isNamed("hot_water_kw")) {
      return true;
    }
    if (hasUnit
        || (wanted == Unit.Measure.POWER
            && Keywords.POWER.areInTitles(column)
            && !Keywords.NOT_POWER.areInTitles(column))) {
      return false;
    }
    return Stream.of(
                Keywords.OUTDOOR, Keywords.INDOOR, Keywords.GHI, Keywords.DHI, Keywords.NOT_THE_AIR)
            .anyMatch(words -> words.describe(column))
        || switch (wanted) {
          case POWER -> Keywords.NOT_POWER.areInTitles(column) || Keywords.PRICE.describe(column);
          case TEMPERATURE ->
              Stream.of(Keywords.POWER, Keywords.ELECTRIC, Keywords.IRRADIATION)
                  .anyMatch(words -> words.describe(column));
          case IRRADIANCE, PRICE -> false;
        };
  }
}
