package io.flexpool.protocols.uftp;

import io.flexpool.input.Text;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * An order as the aggregator's own statement has it.
 *
 * @param lackingKwh the most that may have been missing: what was short, and what was not measured
 */
public record OwnAccount(BigDecimal price, String currency, double orderedKwh, double lackingKwh) {
  /** Meters and baselines differ by this share of an order without either side being wrong. */
  private static final double TOLERANCE = 0.05;

  /** Why a settlement of it is disputed, if it is. One that is kinder to us than we are stands. */
  public Optional<String> dispute(Incoming.Item item, String settledCurrency, Market market) {
    if (!settledCurrency.equals(currency) || Rejections.differ(item.price(), price)) {
      return Optional.of("The order's price is " + price.toPlainString() + " " + currency);
    }
    if (Rejections.differ(item.net(), item.price().subtract(item.penalty()))) {
      return Optional.of("NetSettlement is not Price less Penalty");
    }
    if (!market.absolute() && Math.abs(item.orderedKwh() - orderedKwh) > 0.03) {
      return Optional.of("The order is for " + Text.fixed(orderedKwh, 3) + " kWh");
    }

    double claimedKwh =
        Math.max(
            item.deficiencyKwh(), market.absolute() ? 0 : item.orderedKwh() - item.deliveredKwh());
    if (claimedKwh > lackingKwh + TOLERANCE * orderedKwh) {
      return Optional.of(
          "We measured a deficiency of at most %s kWh, not %s"
              .formatted(Text.fixed(lackingKwh, 3), Text.fixed(claimedKwh, 3)));
    }
    return item.penalty().signum() > 0 && claimedKwh == 0
        ? Optional.of("There is a penalty without a deficiency")
        : Optional.empty();
  }
}
