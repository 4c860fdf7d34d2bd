package io.flexpool.service.api;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.service.body.Body;
import io.flexpool.table.FileContent;
import io.flexpool.table.Row;
import io.flexpool.table.Tables;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Gateways to enrol in one go. */
@RegisterForReflection
public record GatewayList(List<NewGateway> gateways) implements Body {
  private static final int MAX_GATEWAYS = 1000;
  private static final int TITLE_ROWS = 10;

  public GatewayList {
    Checks.length("the list", gateways.size(), 1, MAX_GATEWAYS);
    Set<String> seen = new HashSet<>();
    gateways.forEach(
        each -> Checks.require(seen.add(each.asset()), "the list has " + each.asset() + " twice"));
  }

  /** A table with the column asset or id, and optionally name, station and tariff. */
  static GatewayList read(FileContent file) {
    List<Row> rows = Tables.rows(file).first(TITLE_ROWS + MAX_GATEWAYS + 2);
    int header =
        IntStream.range(0, Math.min(rows.size(), TITLE_ROWS + 1))
            .filter(i -> assetColumn(rows.get(i)) >= 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MISSING_DATA,
                        "the list needs a header with the column asset, and may have name, station"
                            + " and tariff"));
    Row names = rows.get(header);
    int asset = assetColumn(names);
    int name = column(names, "name");
    int station = column(names, "station");
    int tariff = column(names, "tariff");
    Checks.require(
        rows.size() - header - 1 <= MAX_GATEWAYS,
        "a list holds at most " + MAX_GATEWAYS + " gateways");
    return new GatewayList(
        rows.stream()
            .skip(header + 1L)
            .map(
                row ->
                    BadInputException.locating(
                        "line " + row.line(),
                        () -> {
                          Checks.require(
                              row.cells().size() <= names.cells().size(),
                              "it has more cells than the header; put a name that holds the"
                                  + " separator in quotes");
                          return new NewGateway(
                              row.cell(asset), row.cell(name), row.cell(station), row.cell(tariff));
                        }))
            .toList());
  }

  private static int assetColumn(Row row) {
    return column(row, "asset") >= 0 ? column(row, "asset") : column(row, "id");
  }

  private static int column(Row row, String name) {
    return row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList().indexOf(name);
  }
}
