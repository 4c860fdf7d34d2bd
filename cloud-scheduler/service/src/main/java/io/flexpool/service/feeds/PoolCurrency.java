package io.flexpool.service.feeds;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Series;
import io.flexpool.service.storage.PoolRow;
import org.jspecify.annotations.Nullable;

/**
 * The currency that a pool counts in.
 *
 * @param eurRate what a euro is worth in it, if the operator has said so
 */
public record PoolCurrency(String code, @Nullable Double eurRate) {
  public static PoolCurrency of(PoolRow pool) {
    return new PoolCurrency(pool.currency, pool.eurRate);
  }

  /** Refuses prices for whose currency there is no rate, in the name of their {@code source}. */
  public DayAheadPrices convert(DayAheadPrices prices, String source) {
    if (prices.currency().equals(code)) {
      return prices;
    }
    Double rate = eurRate;
    boolean euros = prices.currency().equals("EUR");
    if (!euros || rate == null) {
      throw new BadInputException(
          Fault.INVALID_VALUE,
          "%s quotes in %s, but the pool counts in %s; %s"
              .formatted(
                  source,
                  prices.currency(),
                  code,
                  euros ? "set its eur_rate" : "convert the prices first"));
    }
    return new DayAheadPrices(
        code,
        new Series(prices.perMwh().start(), prices.perMwh().values().map(price -> rate * price)),
        prices.licence());
  }
}
