package io.flexpool.service.api;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.service.fleet.Spelling;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file of gateways to enrol: a table with the column asset or id, and optionally names, station
 * and tariff.
 *
 * @param nameColumn the header under which the names were found; null for none
 * @param otherColumns the headers of the columns that were not read
 */
record GatewayTable(GatewayList list, @Nullable String nameColumn, List<String> otherColumns) {
  /** As the option {@code column}, it says that no column holds the names. */
  private static final String NO_COLUMN = "none";

  private static final int TITLE_ROWS = 10;

  /** Headers that stand over names, the likeliest first. */
  private static final List<String> NAMES =
      List.of(
          "name",
          "nom",
          "household",
          "haushalt",
          "menage",
          "customer",
          "kunde",
          "client",
          "address",
          "adresse");

  /** {@code wantedNames} is the header of the names, if it is not left to be found. */
  static GatewayTable read(FileContent file, Optional<String> wantedNames) {
    List<Row> rows = Tables.rows(file).first(TITLE_ROWS + GatewayList.MAX_GATEWAYS + 2);
    int first =
        IntStream.range(0, Math.min(rows.size(), TITLE_ROWS + 1))
            .filter(i -> assetColumn(rows.get(i)) >= 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MISSING_DATA,
                        "the list needs a header with the column asset, and may have name, station"
                            + " and tariff"));
    Checks.require(
        rows.size() - first - 1 <= GatewayList.MAX_GATEWAYS,
        "a list holds at most " + GatewayList.MAX_GATEWAYS + " gateways");

    Row header = rows.get(first);
    int asset = assetColumn(header);
    int station = column(header, "station");
    int tariff = column(header, "tariff");
    List<Integer> others =
        IntStream.range(0, header.cells().size())
            .filter(i -> i != asset && i != station && i != tariff && !header.cell(i).isBlank())
            .boxed()
            .toList();
    int name =
        wantedNames
            .map(wanted -> namedColumn(header, wanted))
            .orElseGet(() -> likelyNames(header, others));
    List<NewGateway> gateways =
        rows.stream()
            .skip(first + 1L)
            .map(
                row ->
                    BadInputException.locating(
                        "line " + row.line(),
                        () -> {
                          Checks.require(
                              row.cells().size() <= header.cells().size(),
                              "it has more cells than the header; put a name that holds the"
                                  + " separator in quotes");
                          return new NewGateway(
                              row.cell(asset), row.cell(name), row.cell(station), row.cell(tariff));
                        }))
            .toList();
    return new GatewayTable(
        new GatewayList(gateways),
        name < 0 ? null : header.cell(name),
        others.stream().filter(i -> i != name).map(header::cell).toList());
  }

  private static int namedColumn(Row header, String wanted) {
    int found = column(header, wanted.toLowerCase(Locale.ROOT));
    Checks.require(
        found >= 0 || wanted.equals(NO_COLUMN), "the list has no column " + Text.quote(wanted));
    return found;
  }

  /** The only other column can hardly hold anything else. */
  private static int likelyNames(Row header, List<Integer> others) {
    int exact = column(header, "name");
    return exact >= 0
        ? exact
        : NAMES.stream()
            .flatMap(word -> others.stream().filter(i -> isNames(header.cell(i), word)))
            .findFirst()
            .orElse(others.size() == 1 ? others.get(0) : -1);
  }

  /** "Customer" and "Nachname" stand over names, but "Customer number" does not. */
  private static boolean isNames(String header, String word) {
    return Spelling.sortKey(header).endsWith(word);
  }

  private static int assetColumn(Row row) {
    return column(row, "asset") >= 0 ? column(row, "asset") : column(row, "id");
  }

  private static int column(Row row, String name) {
    return row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList().indexOf(name);
  }
}
