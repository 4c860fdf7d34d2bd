package io.flexpool.message;

/**
 * What a gateway runs, and what it drives. Each is empty if the gateway does not say.
 *
 * @param profile the heat pump's
 * @param drive the way down and the way up, such as {@code power_limit/temperature_offset}
 */
public record Equipment(String version, String profile, String drive) {
  public static final int MAX_CHARS = 100;
  public static final Equipment UNKNOWN = new Equipment("", "", "");

  public Equipment {
    Status.requirePlain("agent_version", version, MAX_CHARS);
    Status.requirePlain("profile", profile, MAX_CHARS);
    Status.requirePlain("drive", drive, MAX_CHARS);
  }
}
