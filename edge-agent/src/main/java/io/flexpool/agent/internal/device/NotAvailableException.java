package io.flexpool.agent.internal.device;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The device has answered that it does not have a value, as on a model without that sensor. */
public final class NotAvailableException extends IOException {
  private static final long serialVersionUID = 1L;

  public NotAvailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
