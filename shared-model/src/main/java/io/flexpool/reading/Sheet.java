package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What one pass through a table shows: its series, its decimal mark and the order of its dates. */
final class Sheet {
  private static final int MAX_REGISTERS = 2000;
  private static final int MAX_SERIES = 20_000;
  private static final int FEWEST_TIMES = 4;
  private static final int FEWEST_TIME_COLUMNS = 20;

  final Table table;
  final Registers registers;
  final Numerals numerals;
  final int unitColumn;

  private final List<Integer> valueColumns;
  private final Map<List<String>, Register> found = new LinkedHashMap<>();
  private boolean hasTimesOfDay;
  private boolean dayFirstSeen;
  private boolean monthFirstSeen;

  /** The rows of one register. */
  private static final class Register {
    final List<CellSurvey> cells;
    int rows;
    String unit = "";

    Register(int columns) {
      cells = Stream.generate(CellSurvey::new).limit(columns).toList();
    }
  }

  private Sheet(Table table, Registers registers, ReadOptions options) {
    this.table = table;
    this.registers = registers;
    numerals = table.numerals(options);
    unitColumn =
        Registers.titled(table.layout, "unit([_ ]of[_ ]measurement)?|einheit|unit[eé]|eenheid")
            .stream()
            .findFirst()
            .orElse(-1);
    valueColumns =
        table.layout.otherColumns().stream()
            .filter(i -> i != unitColumn && registers.holdsValues(i))
            .toList();
    table.scan(this::see);
  }

  static Sheet of(Table table, ReadOptions options) {
    Sheet sheet = new Sheet(table, new Registers(table.layout), options);
    Sheet finest =
        sheet.registers.finer().map(finer -> new Sheet(table, finer, options)).orElse(sheet);
    finest.refuseUnreadTimes();
    return finest;
  }

  /** Taken for a register or a column, one time of day would be spread over the whole day. */
  private void refuseUnreadTimes() {
    if (hasTimesOfDay) {
      return;
    }
    long numberedColumns =
        valueColumns.stream()
            .filter(i -> String.join(" ", table.layout.titles(i)).matches("(?s).*\\d.*"))
            .count();
    Checks.require(
        numberedColumns < FEWEST_TIME_COLUMNS, DayTitles.unclearNumbers(numberedColumns));

    List<String> numbered =
        found.keySet().stream()
            .map(name -> String.join(" ", name))
            .filter(name -> name.matches("(?s).*\\d.*"))
            .toList();
    if (numbered.size() >= FEWEST_TIMES) {
      throw new BadInputException(
          Fault.MALFORMED,
          "has several rows for each day, such as %s and %s; write their times as 00:00-01:00 is"
              .formatted(Text.quote(numbered.get(0)), Text.quote(numbered.get(1))));
    }
  }

  /** {@code label} tells the file from others that are read with it; otherwise it is empty. */
  List<Column> columns(String label) {
    List<Column> columns = new ArrayList<>();
    found.forEach(
        (name, register) -> {
          for (int i = 0; i < valueColumns.size(); i++) {
            int index = valueColumns.get(i);
            List<String> own = table.layout.titles(index);
            boolean namedByRows = registers.logsChanges || own.equals(List.of("_value"));
            List<String> titles =
                Stream.of(
                        name,
                        namedByRows && !name.isEmpty() ? List.<String>of() : own,
                        List.of(register.unit))
                    .flatMap(List::stream)
                    .filter(text -> !text.isEmpty())
                    .distinct()
                    .toList();
            List<String> others =
                Stream.concat(own.stream(), table.layout.textsAbove(index).stream()).toList();
            columns.add(
                new Column(this, name, index, label, titles, others, register.cells.get(i)));
          }
        });
    return columns;
  }

  int rows(List<String> register) {
    return Objects.requireNonNull(found.get(register)).rows;
  }

  /** The first that the column of units names for a register, or nothing. */
  String unit(List<String> register) {
    return Objects.requireNonNull(found.get(register)).unit;
  }

  /** The order of day and month that the dates themselves prove. */
  Optional<ReadOptions.DateOrder> dateOrder() {
    return dayFirstSeen
        ? Optional.of(ReadOptions.DateOrder.DMY)
        : monthFirstSeen ? Optional.of(ReadOptions.DateOrder.MDY) : Optional.empty();
  }

  private boolean see(Row row, Stamp stamp) {
    registers.see(row, stamp);
    hasTimesOfDay |= stamp.second() > 0;
    dayFirstSeen |= stamp.eitherOrder() && stamp.day() > 12;
    monthFirstSeen |= stamp.eitherOrder() && stamp.month() > 12;
    Register register = found.computeIfAbsent(registers.of(row), unused -> newRegister());
    register.rows++;
    register.unit = register.unit.isEmpty() ? row.cell(unitColumn) : register.unit;
    for (int i = 0; i < valueColumns.size(); i++) {
      numerals.see(register.cells.get(i).see(row.cell(valueColumns.get(i))));
    }
    return true;
  }

  private Register newRegister() {
    Checks.length("the list of entities", found.size() + 1, 0, MAX_REGISTERS);
    Checks.length("the list of series", (found.size() + 1) * valueColumns.size(), 0, MAX_SERIES);
    return new Register(valueColumns.size());
  }
}
