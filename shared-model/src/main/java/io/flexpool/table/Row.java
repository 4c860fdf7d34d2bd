package io.flexpool.table;

import java.util.List;

/** A row that is not empty. Cells are trimmed, and empty ones at its end are dropped. */
public record Row(long line, List<String> cells) {
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }
}
