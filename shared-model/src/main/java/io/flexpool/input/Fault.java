package io.flexpool.input;

import java.util.Locale;

/** Why input was refused. The lower-case name is the label in metrics and error responses. */
public enum Fault {
  MALFORMED,
  TOO_LARGE,
  NOT_FINITE,
  WRONG_LENGTH,
  INVALID_VALUE,
  MISSING_DATA,
  UNSUPPORTED_VERSION,
  UNKNOWN_POOL,
  REVOKED,
  WRONG_ASSET,
  WRONG_TIME,
  UNREADABLE,
  TOO_OFTEN;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
