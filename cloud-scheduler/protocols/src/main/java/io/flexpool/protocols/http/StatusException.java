package io.flexpool.protocols.http;

import java.io.IOException;
import java.util.Set;

/** An answer that is no success. */
public final class StatusException extends IOException {
  private static final long serialVersionUID = 1L;

  private final int status;

  StatusException(String message, int status) {
    super(message);
    this.status = status;
  }

  public int status() {
    return status;
  }

  /** Whether the same call would fail again. A proxy answers 404 while its back end is away. */
  public boolean isFinal() {
    return status / 100 == 4 && !Set.of(404, 408, 419, 429).contains(status);
  }
}
