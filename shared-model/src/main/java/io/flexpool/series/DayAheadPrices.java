package io.flexpool.series;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;

/**
 * Prices by slot. A slot without one is missing, never zero.
 *
 * @param currency its ISO code
 * @param licence the terms that their source states; empty if it states none
 */
public record DayAheadPrices(String currency, Series perMwh, String licence) {
  public static final int MAX_LICENCE_CHARS = 500;

  public DayAheadPrices {
    requireCurrency(currency);
    Quantity.PRICE.require(perMwh.values());
    Checks.length("licence", licence.length(), 0, MAX_LICENCE_CHARS);
  }

  public static String requireCurrency(String currency) {
    Checks.require(
        currency.matches("[A-Z]{3}"),
        "currency must be a code such as EUR, not " + Text.quote(currency));
    return currency;
  }
}
