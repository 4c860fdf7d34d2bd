package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.table.FileContent;
import io.flexpool.table.Layout;
import io.flexpool.table.Numerals;
import io.flexpool.table.Row;
import io.flexpool.table.RowSource;
import io.flexpool.table.Stamp;
import io.flexpool.table.Tables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A file as a table with known columns, whose rows of data can be read. */
final class Sheet {
  private static final int MAX_ENTITIES = 2000;

  final Layout layout;
  final Numerals numerals;
  final List<Column> columns = new ArrayList<>();

  /** Where an irradiance lies from its stamp, if the format says. */
  final OptionalLong irradianceShift;

  final String licence;

  private final RowSource rows;
  private final int entityColumn;
  private boolean dayFirstSeen;
  private boolean monthFirstSeen;

  Sheet(FileContent file, ReadOptions options) {
    Optional<PlainTable> rewritten = PlainTable.of(file, options.around());
    licence = rewritten.map(PlainTable::licence).orElse("");
    rows = rewritten.map(PlainTable::rows).orElseGet(() -> Tables.rows(file));
    irradianceShift = rewritten.map(PlainTable::irradianceShift).orElse(OptionalLong.empty());
    layout = new Layout(rows, cell -> Unit.named(cell).isPresent() || cell.matches("\\[?-]?"));
    numerals = new Numerals(Tables.separator(file), options.decimal());
    int stateColumn = find("state|value|_value");
    entityColumn = stateColumn < 0 ? -1 : find("entity([_ ]id)?|statistic_id|sensor");
    int unitColumn = find("unit([_ ]of[_ ]measurement)?|einheit");
    Map<String, Column> entities = new LinkedHashMap<>();
    Set<String> units = new HashSet<>();
    List<Integer> numeric =
        layout.otherColumns().stream()
            .filter(i -> !layout.holdsText(i) && i != unitColumn)
            .toList();
    forEach(
        (row, stamp) -> {
          numeric.forEach(i -> numerals.see(row.cell(i)));
          dayFirstSeen |= stamp.eitherOrder() && stamp.day() > 12;
          monthFirstSeen |= stamp.eitherOrder() && stamp.month() > 12;
          if (entityColumn >= 0) {
            entities.computeIfAbsent(
                row.cell(entityColumn),
                name -> new Column(stateColumn, titled(List.of(name), row.cell(unitColumn)), name));
            Checks.length("the list of entities", entities.size(), 0, MAX_ENTITIES);
          } else if (!row.cell(unitColumn).isEmpty()) {
            units.add(row.cell(unitColumn));
            Checks.require(
                units.size() == 1, "changes the unit to " + Text.quote(row.cell(unitColumn)));
          }
        });
    columns.addAll(entities.values());
    if (entityColumn < 0) {
      numeric.forEach(
          i -> columns.add(new Column(i, titled(layout.titles(i), String.join("", units)), "")));
    }
    Checks.require(!columns.isEmpty(), "has no column of numbers");
  }

  /** The order of day and month that the dates themselves prove. */
  Optional<ReadOptions.DateOrder> dateOrder() {
    return dayFirstSeen
        ? Optional.of(ReadOptions.DateOrder.DMY)
        : monthFirstSeen ? Optional.of(ReadOptions.DateOrder.MDY) : Optional.empty();
  }

  boolean belongsTo(Row row, Column column) {
    return row.cell(entityColumn).equals(column.entity());
  }

  /** Footers are left out, but a row of numbers with a bad time is never dropped in silence. */
  void forEach(BiConsumer<Row, Stamp> action) {
    int width = layout.width();
    List<Row> pending = new ArrayList<>();
    rows.forEach(
        row -> {
          if (row.line() < layout.firstLine() || row.cell(0).startsWith("#")) {
            return;
          }
          String text = layout.stampText(row);
          Optional<Stamp> stamp = Stamp.parse(text);
          if (stamp.isEmpty()) {
            if (row.cells().size() > 1
                && row.cells().stream().anyMatch(Numerals::isNumber)
                && !layout.repeatsHeader(row)) {
              if (text.matches("(?s).*\\d\\d[-.:/]\\d.*") && Character.isDigit(text.charAt(0))) {
                throw Layout.notATime(row, text);
              }
              if (pending.isEmpty()) {
                pending.add(row);
              }
            }
            return;
          }
          if (!pending.isEmpty()) {
            throw Layout.notATime(pending.get(0), layout.stampText(pending.get(0)));
          }
          try {
            if (row.cells().size() > width) {
              throw new BadInputException(
                  Fault.MALFORMED,
                  "has " + row.cells().size() + " fields, but the header has " + width);
            }
            action.accept(row, stamp.get());
          } catch (BadInputException e) {
            throw e.in("line " + row.line());
          }
        });
  }

  private int find(String titlePattern) {
    return layout.otherColumns().stream()
        .filter(
            i -> String.join(" ", layout.titles(i)).toLowerCase(Locale.ROOT).matches(titlePattern))
        .findFirst()
        .orElse(-1);
  }

  private static List<String> titled(List<String> titles, String unit) {
    return unit.isEmpty() ? titles : Stream.concat(titles.stream(), Stream.of(unit)).toList();
  }
}
