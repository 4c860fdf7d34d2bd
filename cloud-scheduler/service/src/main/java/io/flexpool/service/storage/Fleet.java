package io.flexpool.service.storage;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A pool's gateways at one moment.
 *
 * @param silentSince a gateway that was last heard by then counts as gone
 */
public record Fleet(String pool, Instant now, LocalDate today, Instant silentSince) {
  private static final String GATEWAYS =
      """
      with moment as (select ?::timestamptz as now, ?::date as today, ?::timestamptz as silent_since),
      fleet as (
        select g.*, today, online and coalesce(heard_at <= silent_since, false) as silent,
          revision < release_revision and steered_until > now as unreleased
        from gateway g, moment where pool = ?)
      """;

  private static final String DELIVERED_PERCENT =
      """
      (select (100.0 * sum(delivered_wh) / nullif(sum(promised_wh), 0))::float8 from household_balance b
       where b.pool = fleet.pool and b.asset = fleet.asset and day between today - 30 and today - 1)
      """;

  private static final String TARIFF =
      "(select tariff from home_tariff t where t.pool = fleet.pool and t.asset = fleet.asset and"
          + " valid_from <= today order by valid_from desc limit 1)";

  /** Which gateways are meant. */
  public enum Filter {
    ALL("true"),
    ENROLLED("not revoked"),
    ONLINE("online and not silent and not revoked"),
    OFFERING("online and not silent and not revoked and phase = 'offering'"),
    ATTENTION("(unreleased or not revoked and (not online or silent or opted_out or note <> ''))"),
    UNRELEASED("unreleased"),
    /** They have been connected at some time, and have not confirmed the pool's stop. */
    UNSTOPPED(
        "(unreleased or not revoked and online_since is not null and revision < (select"
            + " stop_revision from pool where id = fleet.pool and stopped))"),
    /** They have confirmed it. */
    STOPPED(
        "not revoked and revision >= (select stop_revision from pool where id = fleet.pool and"
            + " stopped)"),
    /** They have yet to confirm it, and can. */
    STOPPING(
        "online and not silent and not locked_out and revision < (select stop_revision from pool"
            + " where id = fleet.pool and stopped)");

    private final String condition;

    Filter(String condition) {
      this.condition = condition;
    }
  }

  /** Each puts first what needs a look: the ill, the old, and those that deliver least. */
  public enum Order {
    ID(""),
    NAME("name = '', lower(name), "),
    HEALTH("unreleased desc, revoked, online and not silent, health in ('', 'ok'), health, "),
    VERSION(
        "string_to_array(substring(agent_version from '^\\d{1,6}(?:\\.\\d{1,6})*'), '.')::int[]"
            + " nulls first, agent_version, "),
    DELIVERY("delivered_percent nulls last, ");

    private final String keys;

    Order(String keys) {
      this.keys = keys;
    }
  }

  private static final String MATCHES =
      " and position(lower(?) in lower(concat_ws(' ', asset, name, health, agent_version, profile,"
          + " drive, station))) > 0";

  public long count(Filter filter, String search) {
    return query(
            "select count(*) from fleet where " + filter.condition + MATCHES,
            row -> row.getLong(1),
            search)
        .get(0);
  }

  /**
   * {@code search} is part of an id, a name, a health, a version, a profile, a drive or a station.
   */
  public List<GatewayRow> list(Filter filter, String search, Order order, int offset, int limit) {
    return select(
        filter.condition
            + MATCHES
            + " order by "
            + order.keys
            + "length(asset), asset offset ? limit ?",
        search,
        offset,
        limit);
  }

  public Optional<GatewayRow> get(String asset) {
    return select("asset = ?", asset).stream().findFirst();
  }

  /**
   * The assets that cannot be counted on. One that went offline is given until {@code
   * offlineSince}.
   */
  public Set<String> unavailable(Instant offlineSince) {
    return Set.copyOf(
        query(
            "select asset from fleet where revoked or opted_out or silent or lock_out_at is not"
                + " null or (not online and online_since <= ?)",
            row -> row.getString(1),
            offlineSince));
  }

  private List<GatewayRow> select(String condition, Object... parameters) {
    return query(
        "select *, "
            + DELIVERED_PERCENT
            + " as delivered_percent, "
            + TARIFF
            + " as tariff from fleet where "
            + condition,
        Fleet::read,
        parameters);
  }

  private <T> List<T> query(String sql, Sql.RowReader<T> reader, Object... parameters) {
    return Sql.query(
        GATEWAYS + sql,
        reader,
        Stream.concat(Stream.of(now, today, silentSince, pool), Arrays.stream(parameters))
            .toArray());
  }

  private static GatewayRow read(ResultSet row) throws SQLException {
    boolean silent = row.getBoolean("silent");
    long releaseRevision = row.getLong("release_revision");
    GatewayRow.Release release =
        releaseRevision == 0
            ? GatewayRow.Release.NONE
            : row.getLong("revision") >= releaseRevision
                ? GatewayRow.Release.CONFIRMED
                : row.getObject("lock_out_at") != null && !row.getBoolean("locked_out")
                    ? GatewayRow.Release.PENDING
                    : GatewayRow.Release.UNCONFIRMED;
    return new GatewayRow(
        row.getString("asset"),
        row.getString("name"),
        row.getBoolean("online") && !silent,
        row.getString("phase"),
        row.getLong("revision"),
        Sql.instant(row, row.findColumn(silent ? "heard_at" : "online_since")),
        row.getBoolean("opted_out"),
        row.getInt("days_left"),
        row.getString("note"),
        row.getBoolean("revoked"),
        row.getString("health"),
        row.getString("agent_version"),
        row.getString("profile"),
        row.getString("drive"),
        silent,
        release,
        row.getBoolean("unreleased") ? Sql.instant(row, row.findColumn("steered_until")) : null,
        row.getObject("delivered_percent", Double.class),
        row.getString("station"),
        row.getString("tariff"));
  }
}
