package io.flexpool.agent.internal.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the word that was probably meant. */
final class Spelling {
  private static final int MAX_CHARS = 100;

  private Spelling() {}

  static String nearest(String typed, Collection<String> words) {
    String word = typed.substring(0, Math.min(typed.length(), MAX_CHARS)).toLowerCase(Locale.ROOT);
    // A word that was cut short, such as "max_power", beats one that is merely as long.
    return words.stream()
        .min(
            Comparator.comparing((String known) -> !known.startsWith(word))
                .thenComparingInt(known -> edits(word, known)))
        .orElse("");
  }

  /** Levenshtein's distance. */
  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[to.length()];
  }
}
