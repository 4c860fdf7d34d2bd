package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import io.flexpool.table.Amount;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One column's numbers, in the file's order and the column's unit. */
final class Cells {
  final Column column;
  final Timeline times;
  final double[] values;

  private final String name;
  private final String usualUnit;
  private final boolean onlyCellsHaveUnits;
  private final Map<String, DoubleUnaryOperator> conversions = new HashMap<>();
  private @Nullable BadInputException refusal;

  private Cells(Column column, Timeline times) {
    this.column = column;
    this.times = times;
    values = new double[times.seconds.length];
    name = Text.printable(column.name());
    usualUnit = column.sheet.unit(column.register);
    onlyCellsHaveUnits =
        column.cells.unit().isPresent()
            && column.titles.stream().allMatch(title -> Unit.in(title).isEmpty());
  }

  /** Reads columns of one sheet in one pass, each up to {@code maxRows}. */
  static List<Cells> read(List<Column> columns, ReadOptions options, int maxRows) {
    Sheet sheet = columns.get(0).sheet;
    Map<List<String>, List<Cells>> byRegister = new HashMap<>();
    List<Cells> all = new ArrayList<>();
    for (Column column : columns) {
      List<Cells> beside = byRegister.computeIfAbsent(column.register, unused -> new ArrayList<>());
      Timeline times =
          beside.isEmpty()
              ? new Timeline(sheet, Math.min(sheet.rows(column.register), maxRows), options)
              : beside.get(0).times;
      beside.add(new Cells(column, times));
      all.add(beside.get(beside.size() - 1));
    }
    sheet.table.scan(
        (row, stamp) -> {
          List<String> register = sheet.registers.of(row);
          List<Cells> wanted = byRegister.get(register);
          if (wanted != null && !add(wanted, row, stamp)) {
            byRegister.remove(register);
          }
          return !byRegister.isEmpty();
        });
    return all;
  }

  /** A bad cell matters only to those who ask for its column. */
  boolean isSound() {
    return refusal == null;
  }

  void requireSound() {
    if (refusal != null) {
      throw refusal;
    }
  }

  /** Whether more rows are wanted. */
  private static boolean add(List<Cells> columns, Row row, Stamp stamp) {
    Timeline times = columns.get(0).times;
    try {
      times.add(row, stamp);
    } catch (BadInputException e) {
      columns.forEach(each -> each.refuse(e, row));
      return false;
    }
    for (Cells each : columns) {
      try {
        each.values[times.size() - 1] = each.isSound() ? each.valueIn(row) : Double.NaN;
      } catch (BadInputException e) {
        each.refuse(e, row);
      }
    }
    return times.size() < times.seconds.length;
  }

  private void refuse(BadInputException e, Row row) {
    refusal = refusal == null ? e.in(column.sheet.table.place(row.line())) : refusal;
  }

  private double valueIn(Row row) {
    Sheet sheet = column.sheet;
    String cell = row.cell(column.index);
    Amount amount =
        column.cells.unitText().isEmpty()
            ? null
            : Amount.in(cell).filter(CellSurvey::hasKnownUnit).orElse(null);
    double value = sheet.numerals.parse(name, amount == null ? cell : amount.number());
    if (amount != null && amount.isMoney()) {
      if (column.unit().equals(Optional.of(Unit.CENTS_PER_KWH))) {
        throw new BadInputException(
            Fault.INVALID_VALUE, Text.quote(cell) + " is not in the header's cents");
      }
      return value;
    }
    String unit = amount != null ? amount.unit() : row.cell(sheet.unitColumn);
    if (Double.isNaN(value) || (!unit.isEmpty() && unit.equals(usualUnit))) {
      return value;
    }
    if (unit.isEmpty()) {
      if (onlyCellsHaveUnits && value != 0) {
        throw new BadInputException(
            Fault.INVALID_VALUE,
            Text.quote(cell) + " has no unit, as the other cells of " + Text.quote(name) + " have");
      }
      return value;
    }
    return conversions.computeIfAbsent(unit, this::fromUnit).applyAsDouble(value);
  }

  private DoubleUnaryOperator fromUnit(String text) {
    Optional<Unit> own = column.unit();
    Unit other =
        Unit.named(text)
            .filter(
                unit ->
                    column.measures(unit.measure)
                        && unit.isEnergy() == own.orElseThrow().isEnergy())
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MALFORMED, "changes the unit to " + Text.quote(text)));
    Unit to = own.orElseThrow();
    // Grafana writes small powers in milliwatts.
    if (text.startsWith("mW")) {
      return value -> other.convert(value) / 1e9 / to.convert(1);
    }
    return other == to
        ? value -> value
        : value -> (other.convert(value) - to.convert(0)) / (to.convert(1) - to.convert(0));
  }
}
