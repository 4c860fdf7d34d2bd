package io.flexpool.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Rows that can be gone through more than once, without all being held. */
@FunctionalInterface
public interface RowSource {
  /** Hands over each row, until {@code goOn} answers false. */
  void scan(Predicate<Row> goOn);

  default void forEach(Consumer<Row> action) {
    scan(
        row -> {
          action.accept(row);
          return true;
        });
  }

  default List<Row> first(int count) {
    List<Row> rows = new ArrayList<>();
    scan(row -> rows.add(row) && rows.size() < count);
    return rows;
  }
}
