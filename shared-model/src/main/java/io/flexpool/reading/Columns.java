package io.flexpool.reading;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The series of one or more files, and the ways to pick among them. */
final class Columns {
  private static final int MAX_LISTED = 12;

  final List<Column> all;
  private final ReadOptions options;

  Columns(List<Column> all, ReadOptions options) {
    this.all = all;
    this.options = options;
  }

  List<Column> filled() {
    return Candidates.those(all, column -> !column.cells.isEmpty());
  }

  /** The columns for a quantity, in one group for each {@code --column}. */
  List<List<Column>> choose(Quantity quantity) {
    boolean isMain = isMain(quantity);
    List<String> parts = options.columnsFor(quantity.column(), isMain);
    // Options serve all files of a command, and a weather file may have our names where a history
    // has not.
    if (!parts.isEmpty()
        && (isMain || all.stream().noneMatch(column -> column.isTitled(quantity.column())))) {
      return matching(parts);
    }
    Candidates found = Candidates.any(all, quantity, options);
    if (found.sure()) {
      return List.of(found.columns());
    }
    String option = "--column " + (isMain ? "" : quantity.column() + "=") + "TEXT";
    if (found.columns().isEmpty()) {
      throw refusal(
          Fault.MISSING_DATA,
          "%s is missing; if it has another name, give that with %s. There are"
              .formatted(quantity.column(), option),
          filled());
    }
    throw refusal(
        Fault.MALFORMED,
        "choose the column for %s%s with %s, from"
            .formatted(
                quantity.column(),
                quantity.measure() == Unit.Measure.POWER && found.columns().size() > 1
                    ? ", or several to be summed,"
                    : "",
                option),
        found.columns());
  }

  List<List<Column>> matching(List<String> parts) {
    return parts.stream().map(this::matching).toList();
  }

  /** One column, or registers of one table that may turn out to take turns. */
  private List<Column> matching(String part) {
    List<Column> found =
        Stream.of(
                Candidates.those(filled(), column -> column.isNamed(part)),
                Candidates.those(all, column -> column.isTitled(part)),
                Candidates.those(
                    filled(), column -> !Column.isPosition(part) && column.nameHolds(part)),
                Candidates.those(filled(), column -> column.isKnownAs(part)))
            .filter(columns -> !columns.isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    refusal(
                        Fault.MALFORMED,
                        "--column " + Text.quote(part) + " matches none of",
                        filled()));
    Column first = found.get(0);
    // Beside a register's values stand constants, such as its meter's number.
    List<Column> varying = Candidates.those(found, it -> it.cells.varies());
    if (varying.size() == 1
        && found.stream()
            .allMatch(it -> it.sheet.equals(first.sheet) && it.register.equals(first.register))
        && Column.plain(String.join(" ", first.register)).contains(Column.plain(part))) {
      return varying;
    }
    boolean areRegisters =
        !first.sheet.registers.logsChanges
            && found.size() <= MAX_LISTED
            && found.stream()
                .allMatch(
                    it ->
                        it.sheet.equals(first.sheet)
                            && it.index == first.index
                            && it.unit().equals(first.unit()));
    if (found.size() > 1 && !areRegisters) {
      throw several(found);
    }
    return found;
  }

  BadInputException several(List<Column> found) {
    return refusal(
        Fault.MALFORMED,
        "give --column once for each column that you mean; its text matches several",
        found);
  }

  BadInputException refusal(Fault fault, String reason, List<Column> columns) {
    return new BadInputException(
        fault,
        reason
            + ": "
            + columns.stream().limit(MAX_LISTED).map(this::listed).collect(Collectors.joining(", "))
            + (columns.size() > MAX_LISTED
                ? " and " + (columns.size() - MAX_LISTED) + " more"
                : ""));
  }

  /** With its position, if its name does not tell it from another. */
  private String listed(Column column) {
    return Text.quote(column.name())
        + (filled().stream().filter(other -> other.name().equals(column.name())).count() > 1
            ? " (" + column.position() + ")"
            : "");
  }

  private static boolean isMain(Quantity quantity) {
    return List.of("kw", "power_kw", "price").contains(quantity.column());
  }
}
