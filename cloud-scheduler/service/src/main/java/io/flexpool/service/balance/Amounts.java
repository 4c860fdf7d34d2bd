package io.flexpool.service.balance;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Energy in whole Wh and money in whole cents, so that sums of parts are exact. */
public final class Amounts {
  private Amounts() {}

  public static long wh(double kwh) {
    return Math.round(1000 * kwh);
  }

  public static double kwh(long wh) {
    return wh / 1000.0;
  }

  public static BigDecimal money(long cents) {
    return BigDecimal.valueOf(cents, 2);
  }

  public static long cents(BigDecimal money) {
    return money.movePointRight(2).longValueExact();
  }

  /**
   * Splits a total in proportion to weights that are not negative, by the largest remainders. With
   * no weight at all, nobody gets anything.
   */
  public static long[] split(long total, double... weights) {
    double sum = Arrays.stream(weights).sum();
    long[] parts = new long[weights.length];
    if (sum == 0) {
      return parts;
    }

    double[] exact =
        Arrays.stream(weights).map(weight -> Math.abs(total) * (weight / sum)).toArray();
    Arrays.setAll(parts, i -> (long) exact[i]);
    int[] next =
        IntStream.range(0, parts.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> parts[i] - exact[i]))
            .limit(Math.abs(total) - Arrays.stream(parts).sum())
            .mapToInt(i -> i)
            .toArray();
    for (int i : next) {
      parts[i]++;
    }
    return Arrays.stream(parts).map(part -> Long.signum(total) * part).toArray();
  }
}
