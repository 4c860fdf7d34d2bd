package io.flexpool.agent.internal.config;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Finds the word that was surely meant. A word that is merely like another may mean its opposite.
 */
final class Spelling {
  private static final Map<String, String> SYNONYMS =
      Map.of("inside", "indoor", "room", "indoor", "outside", "outdoor", "dhw", "hot_water");

  private Spelling() {}

  /** The one known word that the typed one is a slip of the finger for, or the beginning of. */
  static Optional<String> meant(String typed, Collection<String> known) {
    String lower = typed.toLowerCase(Locale.ROOT);
    String word = SYNONYMS.getOrDefault(lower, lower);
    return only(known, each -> bare(each).equals(bare(word)))
        .or(() -> only(known, each -> isOneSlipFrom(bare(word), bare(each))))
        .or(() -> only(known, each -> word.length() > 2 && each.startsWith(word)));
  }

  private static Optional<String> only(Collection<String> known, Predicate<String> fits) {
    List<String> found = known.stream().filter(fits).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private static String bare(String word) {
    return word.replaceAll("[-_ ]", "");
  }

  /** One letter is wrong, missing or too many, or two are swapped. */
  private static boolean isOneSlipFrom(String one, String other) {
    int same = 0;
    while (same < Math.min(one.length(), other.length())
        && one.charAt(same) == other.charAt(same)) {
      same++;
    }
    boolean swapped =
        one.regionMatches(same, other, same + 1, 1)
            && one.regionMatches(same + 1, other, same, 1)
            && rest(one, same + 2).equals(rest(other, same + 2));
    return swapped
        || rest(one, same + 1).equals(rest(other, same + 1))
        || rest(one, same).equals(rest(other, same + 1))
        || rest(one, same + 1).equals(rest(other, same));
  }

  private static String rest(String word, int from) {
    return word.substring(Math.min(from, word.length()));
  }
}
