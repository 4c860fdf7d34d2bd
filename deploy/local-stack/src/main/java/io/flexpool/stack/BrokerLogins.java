package io.flexpool.stack;

import io.flexpool.message.GatewayAccess;
import io.flexpool.message.MeterAccess;
import io.flexpool.secret.Secrets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The logins of gateways and meters, copied from the service's database. The copy also serves while
 * the database is down, so that no gateway is turned away for that.
 */
final class BrokerLogins implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(BrokerLogins.class.getName());

  /** A table or a column is missing. */
  private static final Set<String> NOT_MIGRATED = Set.of("42P01", "42703");

  /** A login does not wait longer for a database that hangs. */
  private static final long PATIENCE_MS = 2000;

  private static final String LOGINS =
      """
      select * from (
        select pool, asset as id, false as meter, null as station, password_hash, login from gateway where password_hash is not null
        union all select pool, asset, false, null, renewal_hash, renewal from gateway where renewal_hash is not null
        union all select pool, id, true, station, password_hash, 0 from meter) logins
      """;

  /** A password's hash and, for a meter, what it may send. */
  private record Login(String hash, @Nullable MeterAccess meter) {}

  private final Map<String, String> database;
  private final ScheduledExecutorService reader =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "gateway-passwords");
            thread.setDaemon(true);
            return thread;
          });
  private volatile Map<String, Login> byUsername = new ConcurrentHashMap<>();
  private volatile boolean failing;
  private volatile @Nullable Connection connection;

  /** Takes the service's FLEXPOOL_DB settings. */
  BrokerLogins(Map<String, String> database) {
    this.database = Map.copyOf(database);
    var unused = reader.scheduleWithFixedDelay(this::readAll, 0, 1, TimeUnit.SECONDS);
  }

  /** As of a second ago, or of the last time that the database answered. */
  Optional<String> hash(String username) {
    return Optional.ofNullable(byUsername.get(username)).map(Login::hash);
  }

  Optional<MeterAccess> meter(String username) {
    return Optional.ofNullable(byUsername.get(username)).map(Login::meter);
  }

  /** The hash that a password matches, as of now if the database answers. */
  Optional<String> check(String username, String password) {
    if (!failing) {
      CompletableFuture.runAsync(() -> readOne(username), reader)
          .orTimeout(PATIENCE_MS, TimeUnit.MILLISECONDS)
          .exceptionally(
              late -> {
                failing = true;
                return null;
              })
          .join();
    }
    return hash(username).filter(hash -> Secrets.matches(password, hash));
  }

  private void readAll() {
    read("").ifPresent(all -> byUsername = all);
  }

  private void readOne(String username) {
    if (!failing) {
      read(
              "where pool = ? and id = ?",
              username.substring(0, username.indexOf('.')),
              username.substring(username.lastIndexOf('.') + 1).replaceFirst("@.*", ""))
          .ifPresent(found -> byUsername.compute(username, (name, old) -> found.get(name)));
    }
  }

  private Optional<Map<String, Login>> read(String condition, String... parameters) {
    try (PreparedStatement query = connection().prepareStatement(LOGINS + condition)) {
      for (int i = 0; i < parameters.length; i++) {
        query.setString(i + 1, parameters[i]);
      }
      Map<String, Login> found = new ConcurrentHashMap<>();
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          MeterAccess meter =
              row.getBoolean(3)
                  ? new MeterAccess(row.getString(1), row.getString(2), row.getString(4))
                  : null;
          found.put(
              meter == null
                  ? new GatewayAccess(row.getString(1), row.getString(2)).username(row.getLong(6))
                  : meter.username(),
              new Login(row.getString(5), meter));
        }
      }
      failing = false;
      return Optional.of(found);
    } catch (SQLException e) {
      LOG.fine("the gateways' logins stay as they were: " + e.getMessage());
      // Before the service's first start, the database works but has no tables, or older ones.
      failing = !NOT_MIGRATED.contains(String.valueOf(e.getSQLState()));
      disconnect();
      return Optional.empty();
    }
  }

  private Connection connection() throws SQLException {
    Connection known = connection;
    if (known == null) {
      Properties login = new Properties();
      login.put("user", database.getOrDefault("FLEXPOOL_DB_USER", "flexpool"));
      login.put("password", database.getOrDefault("FLEXPOOL_DB_PASSWORD", ""));
      login.put("socketTimeout", "10");
      known = DriverManager.getConnection(database.get("FLEXPOOL_DB_URL"), login);
      connection = known;
    }
    return known;
  }

  private void disconnect() {
    try (Connection known = connection) {
      connection = null;
    } catch (SQLException e) {
      LOG.log(Level.FINE, "the connection was already gone", e);
    }
  }

  @Override
  public void close() {
    reader.shutdownNow();
    disconnect();
  }
}
