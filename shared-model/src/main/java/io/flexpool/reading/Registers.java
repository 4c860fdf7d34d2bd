package io.flexpool.reading;

import io.flexpool.table.Layout;
import io.flexpool.table.Row;
import io.flexpool.table.Stamp;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Which series each row belongs to, in a table with one row for each register, field or sensor. In
 * any other table, all rows belong to the register without a name.
 */
final class Registers {
  private static final String ENTITY = "entity([_ ]id)?|statistic_id|sensor";
  private static final String FIELD = ENTITY + "|_field|_measurement|variable|parameter|metric";
  private static final Pattern NUMBERED =
      Pattern.compile("obis.*|register|channel|kanal|.*[ _]id|ean.*");
  private static final Pattern NO_NAME =
      Pattern.compile("status|qualit|valid|remark|comment|bemerk|^_start$|^_stop$|^result$");
  private static final int TIMES_COMPARED = 50;

  /** A log has a row for each change of a sensor, and none while nothing changes. */
  final boolean logsChanges;

  private final Layout layout;
  private final int valueColumn;
  private final List<Integer> nameColumns;
  private final List<Integer> mayName;
  private final Map<List<Object>, Row> firstAt = new HashMap<>();
  private final Set<List<Object>> repeated = new HashSet<>();
  private final Set<Integer> telling = new TreeSet<>();

  /** As far as the header says. */
  Registers(Layout layout) {
    this(
        layout, titled(layout, "state|value|_value").isEmpty() ? List.of() : titled(layout, FIELD));
  }

  private Registers(Layout layout, List<Integer> nameColumns) {
    this.layout = layout;
    this.nameColumns = nameColumns;
    List<Integer> values = titled(layout, "state|value|_value");
    logsChanges = !values.isEmpty() && !titled(layout, ENTITY).isEmpty();
    valueColumn = logsChanges || !titled(layout, "_value").isEmpty() ? values.get(0) : -1;
    mayName =
        layout.otherColumns().stream()
            .filter(i -> !nameColumns.contains(i) && !NO_NAME.matcher(title(layout, i)).find())
            .filter(i -> layout.holdsText(i) || NUMBERED.matcher(title(layout, i)).matches())
            .toList();
  }

  /** The columns whose whole title matches a pattern. */
  static List<Integer> titled(Layout layout, String pattern) {
    return layout.otherColumns().stream().filter(i -> title(layout, i).matches(pattern)).toList();
  }

  List<String> of(Row row) {
    return nameColumns.isEmpty() ? List.of() : nameColumns.stream().map(row::cell).toList();
  }

  /** Whether a column can hold the values of a series. */
  boolean holdsValues(int column) {
    return valueColumn >= 0
        ? column == valueColumn
        : !nameColumns.contains(column) && !layout.holdsText(column);
  }

  /** Learns which words tell apart the rows of one time. */
  void see(Row row, Stamp stamp) {
    if (mayName.isEmpty() || logsChanges) {
      return;
    }
    List<Object> time = List.of(stamp, of(row));
    Row first =
        firstAt.size() < TIMES_COMPARED ? firstAt.putIfAbsent(time, row) : firstAt.get(time);
    List<Integer> differing =
        first == null
            ? List.of()
            : mayName.stream().filter(i -> !first.cell(i).equals(row.cell(i))).toList();
    if (!differing.isEmpty()) {
      repeated.add(time);
      telling.addAll(differing);
    }
  }

  /** Finer registers, if most times that were seen have several rows. */
  Optional<Registers> finer() {
    return repeated.isEmpty() || 2 * repeated.size() < firstAt.size()
        ? Optional.empty()
        : Optional.of(
            new Registers(layout, Stream.concat(nameColumns.stream(), telling.stream()).toList()));
  }

  private static String title(Layout layout, int column) {
    return String.join(" ", layout.titles(column)).toLowerCase(Locale.ROOT);
  }
}
