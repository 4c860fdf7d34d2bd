package io.flexpool.service.body;

import io.flexpool.reading.Workbook;
import io.flexpool.table.FileContent;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A body that is our JSON if its content type says so, and otherwise a user's file. */
public final class Upload<T> implements Body {
  private final @Nullable T json;
  private final byte[] file;

  Upload(@Nullable T json, byte[] file) {
    this.json = json;
    this.file = file;
  }

  public Optional<T> json() {
    return Optional.ofNullable(json);
  }

  public FileContent file() {
    return Workbook.orText(new FileContent("the file", file));
  }

  public boolean isEmpty() {
    return json == null && file.length == 0;
  }
}
