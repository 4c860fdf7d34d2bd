package io.flexpool.reading;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Finds an hourly market in rows of a finer step, where only each hour's first row has a price. */
final class HourlyPrices {
  private static final int HOUR = 3600;

  private HourlyPrices() {}

  /**
   * Gives those rows their hour's price. One such hour amid finer prices has a real gap, and stays.
   */
  static void fill(long[] starts, long[] ends, double[] prices) {
    NavigableMap<Long, int[]> hours = new TreeMap<>();
    for (int first = 0; first < prices.length; first++) {
      long end = starts[first] + HOUR;
      int last = first;
      while (!Double.isNaN(prices[first])
          && last + 1 < prices.length
          && ends[last] < end
          && starts[last + 1] == ends[last]
          && Double.isNaN(prices[last + 1])) {
        last++;
      }
      if (starts[first] % HOUR == 0 && last > first && ends[last] == end) {
        hours.put(starts[first], new int[] {first, last});
      }
    }
    hours.forEach(
        (start, rows) -> {
          if (hours.containsKey(start - HOUR) || hours.containsKey(start + HOUR)) {
            Arrays.fill(prices, rows[0], rows[1] + 1, prices[rows[0]]);
          }
        });
  }
}
