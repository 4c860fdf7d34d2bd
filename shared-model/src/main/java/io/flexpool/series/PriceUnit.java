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
 *
 * @param currency empty for øre and kroner, which several countries have
 */
record PriceUnit(String currency, Unit unit) {
  private static final String CODES =
      "eur|chf|gbp|dkk|nok|sek|pln|czk|huf|ron|bgn|rsd|uah|try|isk|usd|cad|aud|nzd|jpy";
  private static final Map<String, String> SIGNS =
      Map.of("€", "EUR", "euro", "EUR", "£", "GBP", "$", "USD", "fr.", "CHF", "kr", "", "kr.", "");

  private static final Map<String, String> HUNDREDTHS =
      Map.ofEntries(
          Map.entry("ct", "EUR"),
          Map.entry("cent", "EUR"),
          Map.entry("eurocent", "EUR"),
          Map.entry("c€", "EUR"),
          Map.entry("rp", "CHF"),
          Map.entry("rp.", "CHF"),
          Map.entry("p", "GBP"),
          Map.entry("pence", "GBP"),
          Map.entry("öre", "SEK"),
          Map.entry("øre", ""),
          Map.entry("ore", ""),
          Map.entry("oere", ""));
  private static final Pattern SPELLING =
      Pattern.compile(
          "(?<!\\p{L})(?:(nok|dkk|sek)[-_ ](?=(?:ø|ö|oe?)re))?("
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
    String money = match.group(2);
    boolean perKwh = match.group(3).equals("k");
    String whole =
        match.group(1) != null ? match.group(1).toUpperCase(Locale.ROOT) : HUNDREDTHS.get(money);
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
