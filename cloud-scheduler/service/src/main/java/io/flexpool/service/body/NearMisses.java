package io.flexpool.service.body;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;

/** Refuses a name that was probably meant as a known one. Other unknown names are ignored. */
public final class NearMisses {
  private NearMisses() {}

  public static void refuse(Set<String> given, Collection<String> known) {
    for (String name : given) {
      if (!known.contains(name)) {
        known.stream()
            .filter(meant -> !given.contains(meant) && isNear(letters(name), letters(meant)))
            .findFirst()
            .ifPresent(
                meant -> {
                  throw new BadInputException(
                      Fault.MALFORMED,
                      Text.quote(name) + " is not known; did you mean " + meant + "?");
                });
      }
    }
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_. ]", "");
  }

  private static boolean isNear(String name, String meant) {
    int shorter = Math.min(name.length(), meant.length());
    int slips = shorter < 3 ? 0 : shorter < 7 ? 1 : 2;
    return (name.length() >= 3 && meant.startsWith(name))
        || (meant.length() >= 4 && name.endsWith(meant))
        || (Math.abs(name.length() - meant.length()) <= slips && isWithin(name, meant, slips));
  }

  /** A slip is a letter that is added, left out, changed, or swapped with the next. */
  private static boolean isWithin(String a, String b, int slips) {
    if (a.isEmpty() || b.isEmpty()) {
      return a.length() + b.length() <= slips;
    }
    if (a.charAt(0) == b.charAt(0)) {
      return isWithin(a.substring(1), b.substring(1), slips);
    }
    return slips > 0
        && (isWithin(a.substring(1), b, slips - 1)
            || isWithin(a, b.substring(1), slips - 1)
            || isWithin(a.substring(1), b.substring(1), slips - 1)
            || (a.length() > 1
                && b.startsWith("" + a.charAt(1) + a.charAt(0))
                && isWithin(a.substring(2), b.substring(2), slips - 1)));
  }
}
