package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;

/**
 * How a gateway is doing. The broker sends the offline status for one that vanishes.
 *
 * @param revision of the setpoints that it holds, 0 for none
 * @param daysLeft an estimate of the days until its first offer
 * @param note what keeps it from offering in full, for the operator; may be empty
 */
public record Status(
    String asset,
    boolean online,
    String phase,
    long revision,
    boolean optedOut,
    int daysLeft,
    String note) {
  public static final int MAX_NOTE_CHARS = 200;

  public Status {
    Checks.id("asset", asset);
    Checks.id("phase", phase);
    Checks.require(revision >= 0, "revision must not be negative");
    Checks.within("days_left", daysLeft, 0, 365);
    Checks.length("note", note.length(), 0, MAX_NOTE_CHARS);
    Checks.require(note.equals(Text.printable(note)), "note must be plain text on one line");
  }

  public static Status offline(String asset) {
    return new Status(asset, false, "unknown", 0, false, 0, "");
  }
}
