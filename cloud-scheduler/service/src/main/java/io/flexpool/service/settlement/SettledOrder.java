package io.flexpool.service.settlement;

import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grid operator's order, and what has become of its money.
 *
 * @param request the id of its line among the statement's requests
 * @param reference the operator's own
 * @param paidIn the month whose payments took its last settlement
 */
public record SettledOrder(
    String contract,
    long conversation,
    String request,
    LocalDate day,
    String reference,
    ConversationRow.State state,
    BigDecimal price,
    @Nullable BigDecimal settled,
    @Nullable String paidIn) {
  static List<SettledOrder> within(String pool, DateRange range) {
    return rows(pool, range)
        .map(
            order -> {
              String contract = ContractRow.<ContractRow>findById(order.contract).name;
              return new SettledOrder(
                  contract,
                  order.id,
                  contract + "-" + order.id,
                  Objects.requireNonNull(order.day),
                  Objects.requireNonNull(order.orderReference),
                  order.state(),
                  Objects.requireNonNull(order.price),
                  order.settled,
                  order.paidIn == null ? null : YearMonth.from(order.paidIn).toString());
            })
        .toList();
  }

  static Stream<ConversationRow> rows(String pool, DateRange range) {
    return ContractRow.of(pool).stream()
        .flatMap(
            contract -> ConversationRow.orders(contract.id, range.from(), range.to()).stream());
  }
}
