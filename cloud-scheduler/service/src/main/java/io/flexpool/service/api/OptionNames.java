package io.flexpool.service.api;

import java.util.regex.Pattern;

/**
 * The readers of files name the commands' options in their advice. A route has parameters in their
 * place.
 */
final class OptionNames {
  private static final Pattern OPTION =
      Pattern.compile(
          "--(column|unit|stamps|dates|decimal|zone)\\b( (?!must|matches|once)(?=\\S))?");

  private OptionNames() {}

  static String asParameters(String advice) {
    return OPTION
        .matcher(advice)
        .replaceAll(option -> option.group(2) == null ? "the parameter $1" : "$1=");
  }
}
