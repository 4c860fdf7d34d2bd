package io.flexpool.reading;

import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Which quantities a file holds, for someone who has asked for none in particular. */
final class Contents {
  private static final Quantity HEAT_PUMP = Quantity.power("power_kw");
  private static final Quantity INDOOR = new Quantity("indoor_c", -30, 100);
  private static final Quantity ANY_TEMPERATURE = new Quantity("temperature_c", -90, 150);
  private static final List<Quantity> BY_NAME =
      List.of(
          Quantity.OUTDOOR,
          Quantity.PRICE,
          INDOOR,
          Quantity.GHI,
          Quantity.irradiance("dhi_w_m2"),
          Quantity.power("offset_kw"),
          Quantity.power("hot_water_kw"),
          Quantity.power("pv_kw"));

  private final Columns columns;
  private final ReadOptions options;

  Contents(Columns columns, ReadOptions options) {
    this.columns = columns;
    this.options = options;
  }

  /** The one that the options name comes first; else the power, if the file has any. */
  List<Quantity> quantities() {
    Quantity power = isHistory() ? HEAT_PUMP : Quantity.POWER;
    List<Quantity> found = new ArrayList<>();
    if (isGiven(power) || mayHavePower(power)) {
      found.add(power);
    }
    BY_NAME.stream().filter(it -> isGiven(it) || isNamed(it)).forEach(found::add);
    if (!found.contains(Quantity.OUTDOOR)
        && !found.contains(INDOOR)
        && Candidates.any(columns.all, Quantity.OUTDOOR, ReadOptions.NONE).sure()
        && (found.isEmpty() || found.contains(Quantity.GHI))) {
      found.add(found.contains(power) ? 1 : 0, Quantity.OUTDOOR);
    }
    if (!found.contains(Quantity.PRICE)
        && columns.filled().stream().anyMatch(it -> it.measures(Unit.Measure.PRICE))) {
      found.add(Quantity.PRICE);
    }
    // A unit is given for what the user wants to see, unless there is a power that needs none.
    boolean powerIsClear =
        found.contains(power)
            && columns.filled().stream().anyMatch(it -> it.measures(Unit.Measure.POWER));
    found.sort(
        Comparator.comparing((Quantity it) -> !isGiven(it))
            .thenComparing(it -> !powerIsClear && !hasGivenUnit(it)));
    return found;
  }

  /** What its name says of a column without a unit, if a unit of that kind is given. */
  Optional<Unit.Measure> measureOf(Column column) {
    return BY_NAME.stream()
        .filter(
            it ->
                column.unit().isEmpty()
                    && hasGivenUnit(it)
                    && Candidates.named(List.of(column), it).sure())
        .map(Quantity::measure)
        .findFirst();
  }

  /** What a column was picked as, as far as its name and unit show. It sets the plausible range. */
  Quantity quantityOf(Column column, Unit unit) {
    return BY_NAME.stream()
        .filter(it -> it.measure() == unit.measure)
        .filter(it -> Candidates.named(List.of(column), it).sure())
        .findFirst()
        .orElse(
            switch (unit.measure) {
              case POWER -> Quantity.POWER;
              case TEMPERATURE -> ANY_TEMPERATURE;
              case IRRADIANCE -> Quantity.irradiance("an irradiance in W/m2");
              case PRICE -> Quantity.PRICE;
            });
  }

  private boolean isHistory() {
    return !isGiven(Quantity.POWER)
        && !isNamed(Quantity.POWER)
        && (isGiven(HEAT_PUMP) || isNamed(HEAT_PUMP) || isGiven(INDOOR) || isNamed(INDOOR));
  }

  private boolean mayHavePower(Quantity power) {
    return Candidates.any(columns.all, power, options).columns().stream()
        .anyMatch(
            column ->
                column.unit().isPresent()
                    || hasGivenUnit(power)
                    || Keywords.POWER.describe(column)
                    || Keywords.ELECTRIC.describe(column));
  }

  private boolean isGiven(Quantity quantity) {
    return !options.columnsFor(quantity.column(), false).isEmpty();
  }

  private boolean isNamed(Quantity quantity) {
    return Candidates.named(columns.all, quantity).columns().stream()
        .anyMatch(it -> !it.cells.isEmpty());
  }

  private boolean hasGivenUnit(Quantity quantity) {
    return options.givenUnits().stream().anyMatch(unit -> unit.measure == quantity.measure());
  }
}
