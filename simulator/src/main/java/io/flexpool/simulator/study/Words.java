package io.flexpool.simulator.study;

import io.flexpool.input.Checks;
import java.util.ArrayList;
import java.util.List;

/** Splits a command line into words, without a shell. */
final class Words {
  private Words() {}

  /** Spaces part words, except within single or double quotes. Nothing else is special. */
  static List<String> of(String option, String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int i = 0; i < line.length(); i++) {
      char next = line.charAt(i);
      if (quote == 0 && Character.isWhitespace(next)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      if (next == quote) {
        quote = 0;
      } else if (quote == 0 && (next == '"' || next == '\'')) {
        quote = next;
      } else {
        word.append(next);
      }
    }
    if (word != null) {
      words.add(word.toString());
    }
    Checks.require(quote == 0, option + " has a quote that is not closed");
    Checks.require(!words.isEmpty(), option + " must name a program");
    return words;
  }
}
