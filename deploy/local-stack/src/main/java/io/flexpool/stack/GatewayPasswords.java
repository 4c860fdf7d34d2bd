package io.flexpool.stack;

import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The hashes of the gateways' passwords, copied from the service's database. The copy also serves
 * while the database is down, so that no gateway is turned away for that.
 */
final class GatewayPasswords implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(GatewayPasswords.class.getName());

  private static final String UNDEFINED_TABLE = "42P01";

  /** A login does not wait longer for a database that hangs. */
  private static final long PATIENCE_MS = 2000;

  private final Map<String, String> database;
  private final ScheduledExecutorService reader =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "gateway-passwords");
            thread.setDaemon(true);
            return thread;
          });
  private volatile Map<String, String> byUsername = new ConcurrentHashMap<>();
  private volatile boolean failing;
  private volatile @Nullable Connection connection;

  /** Takes the service's FLEXPOOL_DB settings. */
  GatewayPasswords(Map<String, String> database) {
    this.database = Map.copyOf(database);
    var unused = reader.scheduleWithFixedDelay(this::readAll, 0, 1, TimeUnit.SECONDS);
  }

  /** As of a second ago, or of the last time that the database answered. */
  Optional<String> hash(String username) {
    return Optional.ofNullable(byUsername.get(username));
  }

  /** The hash that a password matches, as of now if the database answers. */
  Optional<String> check(GatewayAccess gateway, String password) {
    if (!failing) {
      CompletableFuture.runAsync(() -> readOne(gateway), reader)
          .orTimeout(PATIENCE_MS, TimeUnit.MILLISECONDS)
          .exceptionally(
              late -> {
                failing = true;
                return null;
              })
          .join();
    }
    return hash(gateway.username()).filter(hash -> Secrets.matches(password, hash));
  }

  private void readAll() {
    read("").ifPresent(all -> byUsername = all);
  }

  private void readOne(GatewayAccess gateway) {
    if (!failing) {
      read(" and pool = ? and asset = ?", gateway.pool(), gateway.asset())
          .ifPresent(
              found -> byUsername.compute(gateway.username(), (name, old) -> found.get(name)));
    }
  }

  private Optional<Map<String, String>> read(String condition, String... parameters) {
    try (PreparedStatement query =
        connection()
            .prepareStatement(
                "select pool || '.' || asset, password_hash from gateway where password_hash is not"
                    + " null"
                    + condition)) {
      for (int i = 0; i < parameters.length; i++) {
        query.setString(i + 1, parameters[i]);
      }
      Map<String, String> found = new ConcurrentHashMap<>();
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          found.put(row.getString(1), row.getString(2));
        }
      }
      failing = false;
      return Optional.of(found);
    } catch (SQLException e) {
      LOG.fine("the gateways' logins stay as they were: " + e.getMessage());
      // Before the service's first start, the database works but has no tables.
      failing = !UNDEFINED_TABLE.equals(e.getSQLState());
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
