package io.flexpool.reading;

import io.flexpool.series.Unit;
import io.flexpool.table.Amount;
import io.flexpool.table.Numerals;
import java.util.Optional;

/** What a column's cells show before they are read as numbers. */
final class CellSurvey {
  /** A column that has no unit in so many cells is not searched for one any further. */
  private static final int CELLS_SEARCHED = 100;

  private String first = "";
  private String unit = "";
  private int searched;
  private boolean varies;

  /** Returns the cell without a unit. */
  String see(String cell) {
    String number = cell;
    if ((searched < CELLS_SEARCHED || !unit.isEmpty()) && !Numerals.isMissing(cell)) {
      Optional<Amount> amount = Amount.in(cell).filter(CellSurvey::hasKnownUnit);
      number = amount.map(Amount::number).orElse(cell);
      if (unit.isEmpty() && amount.isPresent()) {
        unit = amount.get().unit().replaceFirst("^mW", "W");
      }
      searched += Numerals.isNumber(number) ? 1 : 0;
    }
    if (!varies && !number.equals(first) && Numerals.isNumber(number)) {
      varies = !first.isEmpty();
      first = number;
    }
    return number;
  }

  boolean isEmpty() {
    return first.isEmpty();
  }

  boolean varies() {
    return varies;
  }

  /** That of the first cell with one. */
  Optional<Unit> unit() {
    return Unit.named(unitText());
  }

  String unitText() {
    return unit;
  }

  static boolean hasKnownUnit(Amount amount) {
    return amount.isMoney() || Unit.named(amount.unit()).isPresent();
  }
}
