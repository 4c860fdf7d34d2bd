package io.flexpool.service.storage;

import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.RequestBalance;
import io.flexpool.service.operation.rules.PoolDay;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The days' balances, of which statements are made. */
public final class BalanceRows {
  private static final String HOUSEHOLD_SUMS =
      "sum(promised_wh), sum(delivered_wh), sum(shifted_wh), sum(saving_cents)::bigint,"
          + " sum(minutes_outside_comfort)::bigint, sum(activations), sum(feedback_wh),"
          + " sum(feedback_minutes), sum(market_saving_cents)::bigint";
  private static final String PERIOD = " where pool = ? and day between ? and ? ";

  private BalanceRows() {}

  /** In place of what the day had. */
  public static void save(
      PoolDay day,
      Balance pool,
      List<RequestBalance> requests,
      Map<String, HouseholdBalance> households) {
    Sql.update("delete from day_balance where pool = ? and day = ?", day.pool(), day.date());
    if (requests.isEmpty() && households.isEmpty()) {
      return;
    }

    Sql.update(
        "insert into day_balance values (?, ?, ?, ?, ?, ?, ?, ?)",
        day.pool(),
        day.date(),
        Amounts.wh(pool.promisedKwh()),
        Amounts.wh(pool.firmKwh()),
        Amounts.wh(pool.deliveredKwh()),
        Amounts.wh(pool.shortKwh()),
        Amounts.wh(pool.unmeasuredKwh()),
        Amounts.wh(pool.sideEffectsKwh()));
    Sql.batch(
        "insert into request_balance values (?, ?, ?, ?, ?::timestamptz, ?::timestamptz, ?, ?, ?,"
            + " ?, ?::bigint)",
        requests.stream()
            .map(
                each -> {
                  Double overKwh = each.overLimitKwh();
                  return new @Nullable Object[] {
                    day.pool(),
                    day.date(),
                    each.id(),
                    each.kind(),
                    each.start(),
                    each.end(),
                    Amounts.wh(each.promisedKwh()),
                    Amounts.wh(each.deliveredKwh()),
                    Amounts.wh(each.shortKwh()),
                    Amounts.wh(each.unmeasuredKwh()),
                    overKwh == null ? null : Amounts.wh(overKwh)
                  };
                })
            .toList());
    Sql.batch(
        "insert into household_balance values (?, ?, ?, ?, ?, ?, ?::bigint, ?::bigint, ?, ?, ?,"
            + " ?::bigint)",
        households.entrySet().stream()
            .map(
                entry -> {
                  HouseholdBalance each = entry.getValue();
                  return new @Nullable Object[] {
                    day.pool(),
                    day.date(),
                    entry.getKey(),
                    Amounts.wh(each.promisedKwh()),
                    Amounts.wh(each.deliveredKwh()),
                    Amounts.wh(each.shiftedKwh()),
                    cents(each.saving()),
                    each.minutesOutsideComfort(),
                    each.activations(),
                    Amounts.wh(each.feedbackKwh()),
                    each.feedbackMinutes(),
                    cents(each.marketSaving())
                  };
                })
            .toList());
  }

  public static Map<LocalDate, Balance> days(String pool, LocalDate from, LocalDate to) {
    return Sql.map(
        "select day, promised_wh, firm_wh, delivered_wh, short_wh, unmeasured_wh, side_effects_wh"
            + " from day_balance"
            + PERIOD
            + "order by day",
        row ->
            Map.entry(
                row.getObject(1, LocalDate.class),
                new Balance(
                    kwh(row, 2), kwh(row, 3), kwh(row, 4), kwh(row, 5), kwh(row, 6), kwh(row, 7))),
        pool,
        from,
        to);
  }

  public static List<RequestBalance> requests(String pool, LocalDate from, LocalDate to) {
    return Sql.query(
        "select day, name, kind, start_at, end_at, promised_wh, delivered_wh, short_wh,"
            + " unmeasured_wh, over_limit_wh from request_balance"
            + PERIOD
            + "order by day, start_at, name",
        row ->
            new RequestBalance(
                row.getObject(1, LocalDate.class),
                row.getString(2),
                row.getString(3),
                Sql.instant(row, 4),
                Sql.instant(row, 5),
                kwh(row, 6),
                kwh(row, 7),
                kwh(row, 8),
                kwh(row, 9),
                row.getObject(10) == null ? null : kwh(row, 10)),
        pool,
        from,
        to);
  }

  /** By asset. */
  public static Map<String, HouseholdBalance> households(
      String pool, LocalDate from, LocalDate to) {
    return Sql.map(
        "select asset, "
            + HOUSEHOLD_SUMS
            + " from household_balance"
            + PERIOD
            + "group by asset order by length(asset), asset",
        row -> Map.entry(row.getString(1), household(row)),
        pool,
        from,
        to);
  }

  /** The sum of all households by day, or one asset's part. */
  public static Map<LocalDate, HouseholdBalance> householdDays(
      String pool, LocalDate from, LocalDate to, Optional<String> asset) {
    return Sql.map(
        "select day, "
            + HOUSEHOLD_SUMS
            + " from household_balance"
            + PERIOD
            + (asset.isPresent() ? "and asset = ? " : "")
            + "group by day order by day",
        row -> Map.entry(row.getObject(1, LocalDate.class), household(row)),
        Stream.concat(Stream.of(pool, from, to), asset.stream()).toArray());
  }

  /** The days on which a household was steered whose saving is not known. */
  public static List<LocalDate> daysWithoutPrices(String pool, LocalDate from, LocalDate to) {
    return Sql.query(
        "select distinct day from household_balance"
            + PERIOD
            + "and activations + feedback_minutes > 0 and saving_cents is null order by 1",
        row -> row.getObject(1, LocalDate.class),
        pool,
        from,
        to);
  }

  /** Keeps the days before one as they are, since their reports are about to be deleted. */
  public static void fixBefore(PoolDay day) {
    Sql.update(
        "update day_balance set fixed = true where pool = ? and day < ? and not fixed",
        day.pool(),
        day.date());
  }

  private static HouseholdBalance household(ResultSet row) throws SQLException {
    return new HouseholdBalance(
        kwh(row, 2),
        kwh(row, 3),
        kwh(row, 4),
        money(row, 5),
        money(row, 10),
        row.getObject(6, Long.class),
        row.getInt(7),
        kwh(row, 8),
        row.getLong(9));
  }

  private static double kwh(ResultSet row, int column) throws SQLException {
    return Amounts.kwh(row.getLong(column));
  }

  private static @Nullable BigDecimal money(ResultSet row, int column) throws SQLException {
    return row.getObject(column) == null ? null : Amounts.money(row.getLong(column));
  }

  private static @Nullable Long cents(@Nullable BigDecimal money) {
    return money == null ? null : Amounts.cents(money);
  }
}
