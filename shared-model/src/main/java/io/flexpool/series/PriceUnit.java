package io.flexpool.series;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The unit of a price as headers spell it: {@code EUR/MWh}, {@code ct/kWh}, {@code chf_per_kwh}.
 */
record PriceUnit(String currency, Unit unit) {
  private static final String CODES =
      "eur|chf|gbp|dkk|nok|sek|pln|czk|huf|ron|bgn|rsd|uah|try|isk|usd|cad|aud|nzd|jpy";
  private static final Map<String, String> SIGNS =
      Map.of("€", "EUR", "euro", "EUR", "£", "GBP", "$", "USD", "fr.", "CHF");

  /** Øre is left out: it may be Danish or Norwegian. */
  private static final Map<String, String> HUNDREDTHS =
      Map.of(
          "ct",
          "EUR",
          "cent",
          "EUR",
          "eurocent",
          "EUR",
          "c€",
          "EUR",
          "rp",
          "CHF",
          "rp.",
          "CHF",
          "p",
          "GBP",
          "pence",
          "GBP",
          "öre",
          "SEK");

  private static final Pattern SPELLING =
      Pattern.compile(
          "(?<!\\p{L})("
              + CODES
              + "|"
              + Stream.concat(SIGNS.keySet().stream(), HUNDREDTHS.keySet().stream())
                  .sorted()
                  .map(Pattern::quote)
                  .collect(Collectors.joining("|"))
              + ")(?: ?/ ?|_|[ _]p(?:er|ro|ar)[ _])([mk])wh(?!\\p{L})");

  /** The first that a text mentions. */
  static Optional<PriceUnit> in(String text) {
    Matcher match = SPELLING.matcher(text.toLowerCase(Locale.ROOT));
    if (!match.find()) {
      return Optional.empty();
    }
    String money = match.group(1);
    boolean perKwh = match.group(2).equals("k");
    String whole = HUNDREDTHS.get(money);
    if (whole != null) {
      // "p_kwh" is more likely an energy than pence.
      boolean isPrice = perKwh && !match.group().equals("p_kwh");
      return isPrice ? Optional.of(new PriceUnit(whole, Unit.CENTS_PER_KWH)) : Optional.empty();
    }
    return Optional.of(
        new PriceUnit(
            SIGNS.getOrDefault(money, money.toUpperCase(Locale.ROOT)),
            perKwh ? Unit.PER_KWH : Unit.PER_MWH));
  }
}
