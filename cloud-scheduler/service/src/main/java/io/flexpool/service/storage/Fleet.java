package io.flexpool.service.storage;

import io.flexpool.service.fleet.Attention;
import io.flexpool.service.fleet.Versions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pool's gateways at one moment.
 *
 * @param silentSince a gateway that was last heard by then counts as gone
 * @param agentVersion the version that gateways should run
 * @param showsBreaks whether it says until when households have opted out, which tells when they
 *     are away
 */
public record Fleet(
    String pool,
    Instant now,
    LocalDate today,
    Instant silentSince,
    String agentVersion,
    boolean showsBreaks) {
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
    ATTENTION(
        "(unreleased or not revoked and (not online or silent or opted_out or note <> '' or health"
            + " not in ('', 'ok')))"),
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

  private static final String COLUMNS =
      """
      pool, asset, name, online, phase, revision, online_since, heard_at, opted_out, days_left, note, revoked, health,
      agent_version, profile, drive, silent, release_revision, lock_out_at, locked_out, unreleased, steered_until, station,
      enrolled_at, revoked_at, health_since, opted_out_since, opted_out_until,
      case when revoked then null
        when terms_change > 0 and terms_change > coalesce((terms::json ->> 'change')::bigint, 0) then 'terms sent'
        when terms_change > 0 and terms::json ->> 'outcome' = 'waiting' then 'household asked'
        when renewal > 0 then 'renewing its login' end as waits_for
      """;

  public Fleet hidingBreaks() {
    return new Fleet(pool, now, today, silentSince, agentVersion, false);
  }

  public long count(Filter filter) {
    return query("select count(*) from fleet where " + filter.condition, row -> row.getLong(1))
        .get(0);
  }

  /**
   * In no order, and without their tariffs. What they have delivered takes time to sum, so it is
   * there only if it is asked for.
   */
  public List<GatewayRow> list(Filter filter, boolean withDelivery) {
    return select(withDelivery ? DELIVERED_PERCENT : "null::float8", "null", filter.condition);
  }

  /** In the order given, with all that is known of them. */
  public List<GatewayRow> get(List<String> assets) {
    Map<String, GatewayRow> found =
        select(DELIVERED_PERCENT, TARIFF, "asset = any (?)", (Object) assets.toArray(String[]::new))
            .stream()
            .collect(Collectors.toMap(GatewayRow::asset, row -> row));
    return assets.stream().map(found::get).filter(Objects::nonNull).toList();
  }

  public Optional<GatewayRow> get(String asset) {
    return get(List.of(asset)).stream().findFirst();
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

  private List<GatewayRow> select(
      String delivered, String tariff, String condition, Object... parameters) {
    return query(
        "select "
            + COLUMNS
            + ", "
            + delivered
            + " as delivered_percent, "
            + tariff
            + " as tariff from fleet where "
            + condition,
        this::read,
        parameters);
  }

  private <T> List<T> query(String sql, Sql.RowReader<T> reader, Object... parameters) {
    return Sql.query(
        GATEWAYS + sql,
        reader,
        Stream.concat(Stream.of(now, today, silentSince, pool), Arrays.stream(parameters))
            .toArray());
  }

  private GatewayRow read(ResultSet row) throws SQLException {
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
        row.getString("tariff"),
        time(row, "heard_at"),
        attention(row, release == GatewayRow.Release.PENDING),
        !row.getBoolean("revoked")
            && time(row, "online_since") != null
            && Versions.isOlder(row.getString("agent_version"), agentVersion),
        row.getString("waits_for"));
  }

  /**
   * The gravest thing to say of it. There is one exactly for those that {@link Filter#ATTENTION}
   * keeps.
   */
  private @Nullable Attention attention(ResultSet row, boolean beingReleased) throws SQLException {
    String health = row.getString("health");
    if (row.getBoolean("unreleased")) {
      return Attention.unreleased(
          beingReleased,
          time(row, row.getBoolean("locked_out") ? "lock_out_at" : "revoked_at"),
          Objects.requireNonNull(time(row, "steered_until")));
    }
    if (row.getBoolean("revoked")) {
      return null;
    }
    if (time(row, "online_since") == null) {
      return Attention.neverConnected(time(row, "enrolled_at"));
    }
    if (!row.getBoolean("online")) {
      return health.equals("bad_config")
          ? Attention.badConfig(row.getString("note"), time(row, "health_since"))
          : row.getBoolean("locked_out")
              ? Attention.lockedOut(time(row, "lock_out_at"))
              : Attention.offline(time(row, "online_since"));
    }
    if (row.getBoolean("silent")) {
      return Attention.silent(time(row, "heard_at"));
    }
    boolean sound = health.isEmpty() || health.equals("ok");
    if (row.getBoolean("opted_out")) {
      return Attention.optedOut(
          time(row, "opted_out_since"), showsBreaks ? time(row, "opted_out_until") : null);
    }
    return sound && row.getString("note").isEmpty()
        ? null
        : Attention.ofHealth(health, row.getString("note"), time(row, "health_since"));
  }

  private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
    return Sql.instant(row, row.findColumn(column));
  }
}
