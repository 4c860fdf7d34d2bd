package io.flexpool.agent.internal.device;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A whole device is out of reach, so its other points need not be tried. */
public final class UnreachableException extends IOException {
  private static final long serialVersionUID = 1L;

  private final String device;
  private final boolean worthWaiting;

  /** {@code worthWaiting} is for a device that may yet speak up by itself. */
  public UnreachableException(
      String device, String message, boolean worthWaiting, @Nullable Throwable cause) {
    super(message, cause);
    this.device = device;
    this.worthWaiting = worthWaiting;
  }

  public String device() {
    return device;
  }

  public boolean isWorthWaiting() {
    return worthWaiting;
  }
}
