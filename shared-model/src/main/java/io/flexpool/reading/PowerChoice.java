package io.flexpool.reading;

import java.util.List;

/** Takes a column for the power only if its name, unit and values agree, and no other's do. */
final class PowerChoice {
  /** A history's power is what a heat pump draws; any other file's may be any electric power. */
  private final boolean ofHeatPump;

  private PowerChoice(boolean ofHeatPump) {
    this.ofHeatPump = ofHeatPump;
  }

  /** {@code inFile} counts all columns with numbers, and {@code free} are those not ruled out. */
  static Candidates among(List<Column> free, int inFile, boolean ofHeatPump) {
    if (inFile == 1 && free.size() == 1 && !Keywords.IRRADIATION.describe(free.get(0))) {
      return Candidates.of(free);
    }
    PowerChoice choice = new PowerChoice(ofHeatPump);
    List<Column> electric = Candidates.those(free, column -> !choice.isNoElectricPower(column));
    List<Column> likely = choice.likely(electric);
    boolean sure = likely.size() == 1 && choice.isSure(likely.get(0), free, electric);
    return sure
        ? Candidates.of(likely)
        : new Candidates(
            Candidates.those(free, column -> !Keywords.IRRADIATION.describe(column)), false);
  }

  private List<Column> likely(List<Column> electric) {
    List<Column> withUnit = Candidates.those(electric, column -> column.unit().isPresent());
    if (!withUnit.isEmpty()) {
      return withUnit;
    }
    List<Column> named = Candidates.those(electric, column -> rank(column) > 0 || isPart(column));
    return ofHeatPump && !named.isEmpty() ? named : electric;
  }

  private boolean isSure(Column column, List<Column> free, List<Column> electric) {
    boolean constant = !column.cells.varies();
    boolean hasRival =
        electric.stream()
            .filter(other -> !other.equals(column))
            .anyMatch(
                other ->
                    rank(other) > rank(column)
                        || (constant && other.cells.varies() && (ofHeatPump || rank(other) > 0)));
    boolean needsName =
        (ofHeatPump && constant)
            || free.stream().anyMatch(other -> other.unit().isPresent() && !other.equals(column));
    return !isPart(column)
        && !Keywords.RATING.describe(column)
        && !hasRival
        && (!needsName || rank(column) > 0);
  }

  private boolean isNoElectricPower(Column column) {
    return Keywords.IRRADIATION.describe(column)
        || (Keywords.HEAT.describe(column) && !Keywords.ELECTRIC.areInTitles(column))
        || (ofHeatPump
            && (Keywords.RATING.describe(column) || Keywords.NOT_DRAWN.describe(column)));
  }

  /** It is electric, but hardly all that is meant. */
  private boolean isPart(Column column) {
    return Keywords.AIR_HANDLER.describe(column)
        || (ofHeatPump
            && (Keywords.PART.describe(column)
                || (Keywords.OTHER_METER.describe(column)
                    && !Keywords.HEAT_PUMP.describe(column))));
  }

  /** How clearly its name says "this is the power". */
  private int rank(Column column) {
    if (isPart(column)) {
      return 0;
    }
    boolean isPower = Keywords.POWER.describe(column) || Keywords.ELECTRIC.describe(column);
    // A logger may put the heat pump's name before each of its quantities.
    boolean isDevice =
        Keywords.HEAT_PUMP.describe(column)
            && (isPower
                || column.unit().isPresent()
                || Keywords.ONLY_HEAT_PUMP.areInTitles(column));
    return isDevice && ofHeatPump ? 2 : isPower || isDevice ? 1 : 0;
  }
}
