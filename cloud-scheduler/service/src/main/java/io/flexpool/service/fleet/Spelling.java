package io.flexpool.service.fleet;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Compares names as people do: case and accents do not count, and numbers count by their value. */
public final class Spelling {
  private static final Pattern MARKS = Pattern.compile("\\p{M}");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern SPACE = Pattern.compile("[\\s_]+");

  /** Letters that Unicode does not take apart. */
  private static final Map<String, String> PLAIN =
      Map.of("ß", "ss", "ø", "o", "æ", "ae", "œ", "oe", "ł", "l", "đ", "d", "ı", "i");

  private Spelling() {}

  /**
   * Whether each word of the search is part of the text. "Mueller" and "muller" both find "Müller".
   */
  public static Predicate<String> finder(String search) {
    List<String> words = SPACE.splitAsStream(plain(search)).toList();
    return text -> {
      String lower = Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
      String both =
          plain(lower)
              + " "
              + plain(lower.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"));
      return words.stream().allMatch(both::contains);
    };
  }

  /** Texts are in order if these are. */
  public static String sortKey(String text) {
    return NUMBER
        .matcher(plain(text))
        .replaceAll(number -> "0".repeat(9 - number.group().length()) + number.group());
  }

  private static String plain(String text) {
    String plain = text.toLowerCase(Locale.ROOT);
    if (plain.chars().allMatch(c -> c < 0x80)) {
      return plain;
    }
    plain = MARKS.matcher(Normalizer.normalize(plain, Normalizer.Form.NFD)).replaceAll("");
    for (Map.Entry<String, String> letter : PLAIN.entrySet()) {
      plain = plain.replace(letter.getKey(), letter.getValue());
    }
    return plain;
  }
}
