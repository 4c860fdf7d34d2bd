package io.flexpool.service.balance;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A household's part, over a day or more.
 *
 * @param promisedKwh its share of the pool's promise
 * @param deliveredKwh its share of the pool's delivery, which may be more
 * @param shiftedKwh what it drew less than its baseline while it was held down
 * @param saving what steering has saved it, at its own tariff or else at the day's prices; negative
 *     for a loss, and null without prices
 * @param marketSaving the same at the day's prices, whatever its tariff
 * @param minutesOutsideComfort null if its gateway reported none of them
 * @param feedbackKwh what it drew less than its baseline while feedback lowered it, where the plan
 *     has not counted that
 */
public record HouseholdBalance(
    double promisedKwh,
    double deliveredKwh,
    double shiftedKwh,
    @Nullable BigDecimal saving,
    @Nullable BigDecimal marketSaving,
    @Nullable Long minutesOutsideComfort,
    int activations,
    double feedbackKwh,
    long feedbackMinutes) {
  public static final HouseholdBalance NONE =
      new HouseholdBalance(0, 0, 0, null, null, null, 0, 0, 0);

  public static HouseholdBalance ofComfort(@Nullable Long minutesOutside) {
    return new HouseholdBalance(0, 0, 0, null, null, minutesOutside, 0, 0, 0);
  }

  public HouseholdBalance plus(HouseholdBalance other) {
    DoubleBinaryOperator sum = (one, more) -> Amounts.kwh(Amounts.wh(one) + Amounts.wh(more));
    return new HouseholdBalance(
        sum.applyAsDouble(promisedKwh, other.promisedKwh),
        sum.applyAsDouble(deliveredKwh, other.deliveredKwh),
        sum.applyAsDouble(shiftedKwh, other.shiftedKwh),
        sum(saving, other.saving),
        sum(marketSaving, other.marketSaving),
        Stream.of(minutesOutsideComfort, other.minutesOutsideComfort)
            .filter(Objects::nonNull)
            .reduce(Long::sum)
            .orElse(null),
        activations + other.activations,
        sum.applyAsDouble(feedbackKwh, other.feedbackKwh),
        feedbackMinutes + other.feedbackMinutes);
  }

  private static @Nullable BigDecimal sum(@Nullable BigDecimal one, @Nullable BigDecimal other) {
    return one == null ? other : other == null ? one : one.add(other);
  }
}
