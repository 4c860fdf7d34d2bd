package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;

/**
 * The scheduler's word that it has stored an offer or a report. A broker's acknowledgement promises
 * less: it is lost with the broker's memory.
 */
public record Receipt(String sha256) {
  public Receipt {
    Checks.id("sha256", sha256);
  }

  public static Receipt of(byte[] payload) {
    return new Receipt(Secrets.digest(payload));
  }
}
