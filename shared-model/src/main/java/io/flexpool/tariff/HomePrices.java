package io.flexpool.tariff;

import io.flexpool.series.SlotValues;

/**
 * What a household pays for a kWh in each slot of a day.
 *
 * @param followsMarket whether the day-ahead price is a part of it
 */
public record HomePrices(SlotValues perKwh, boolean followsMarket) {
  public HomePrices {
    perKwh.requireWithin("the price per kWh", -1e6, 1e6);
  }
}
