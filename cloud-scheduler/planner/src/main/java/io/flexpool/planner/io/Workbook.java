package io.flexpool.planner.io;

import io.flexpool.table.FileContent;

/**
 * A released name for the reader of workbooks.
 *
 * @deprecated use {@link io.flexpool.reading.Workbook}
 */
@Deprecated
public final class Workbook {
  private Workbook() {}

  public static FileContent orText(FileContent file) {
    return io.flexpool.reading.Workbook.orText(file);
  }
}
