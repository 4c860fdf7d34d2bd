package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import org.jspecify.annotations.Nullable;

/**
 * How a gateway is doing. The broker sends the offline status for one that vanishes.
 *
 * @param revision of the setpoints that it holds, 0 for none
 * @param daysLeft an estimate of the days until its first offer
 * @param note what keeps it from offering in full, for the operator; may be empty
 * @param health the same as one word, such as {@code ok}; empty if the gateway does not say
 * @param details null unless the gateway can be managed from afar
 */
public record Status(
    String asset,
    boolean online,
    String phase,
    long revision,
    boolean optedOut,
    int daysLeft,
    String note,
    String health,
    Equipment equipment,
    @Nullable StatusDetails details) {
  public static final int MAX_NOTE_CHARS = 200;

  public Status {
    Checks.id("asset", asset);
    Checks.id("phase", phase);
    Checks.require(revision >= 0, "revision must not be negative");
    Checks.within("days_left", daysLeft, 0, 365);
    requirePlain("note", note, MAX_NOTE_CHARS);
    if (!health.isEmpty()) {
      Checks.id("health", health);
    }
  }

  public Status(
      String asset,
      boolean online,
      String phase,
      long revision,
      boolean optedOut,
      int daysLeft,
      String note) {
    this(asset, online, phase, revision, optedOut, daysLeft, note, "", Equipment.UNKNOWN);
  }

  public Status(
      String asset,
      boolean online,
      String phase,
      long revision,
      boolean optedOut,
      int daysLeft,
      String note,
      String health,
      Equipment equipment) {
    this(asset, online, phase, revision, optedOut, daysLeft, note, health, equipment, null);
  }

  public Status withDetails(@Nullable StatusDetails own) {
    return new Status(
        asset, online, phase, revision, optedOut, daysLeft, note, health, equipment, own);
  }

  public Status with(Equipment own) {
    return new Status(
        asset, online, phase, revision, optedOut, daysLeft, note, health, own, details);
  }

  static void requirePlain(String field, String text, int maxChars) {
    Checks.length(field, text.length(), 0, maxChars);
    Checks.require(text.equals(Text.printable(text)), field + " must be plain text on one line");
  }

  public static Status offline(String asset) {
    return new Status(asset, false, "unknown", 0, false, 0, "");
  }
}
