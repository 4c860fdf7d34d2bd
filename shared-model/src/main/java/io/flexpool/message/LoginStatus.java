package io.flexpool.message;

import io.flexpool.input.Checks;
import java.util.regex.Pattern;

/**
 * How far a gateway is with renewing its login. It makes each new password itself, and tells only
 * its hash.
 *
 * @param inUse the number of the login that it is connected with; 0 for that of its enrolment
 * @param next the number of the one that it is trying; 0 for none
 * @param nextHash the hash of that one's password; empty for none
 */
public record LoginStatus(long inUse, long next, String nextHash) {
  /** It goes into the broker's password file, so nothing else may pass. */
  private static final Pattern HASH =
      Pattern.compile("\\$7\\$101\\$[A-Za-z0-9+/]{16}\\$[A-Za-z0-9+/]{86}==");

  public LoginStatus {
    Checks.require(inUse >= 0 && next >= 0, "a login's number must not be negative");
    Checks.require(
        next == 0 ? nextHash.isEmpty() : HASH.matcher(nextHash).matches(),
        "next_hash must be Mosquitto's PBKDF2 hash with 101 iterations");
  }
}
