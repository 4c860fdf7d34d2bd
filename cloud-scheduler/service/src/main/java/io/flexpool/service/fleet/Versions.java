package io.flexpool.service.fleet;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Orders the versions of agents. One that does not say its version is the oldest, and a snapshot
 * comes before its release.
 */
public final class Versions {
  private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+){0,5}+)(.*)");

  private Versions() {}

  /** Versions are in order if these are. */
  public static String sortKey(String version) {
    Matcher parts = FORM.matcher(version);
    return parts.matches()
        ? Spelling.sortKey(parts.group(1)) + (parts.group(2).isEmpty() ? "#" : "!" + parts.group(2))
        : "";
  }

  public static boolean isOlder(String version, String than) {
    return sortKey(version).compareTo(sortKey(than)) < 0;
  }
}
