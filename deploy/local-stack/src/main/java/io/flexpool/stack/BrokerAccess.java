package io.flexpool.stack;

import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Topic;
import io.flexpool.secret.Secrets;
import java.security.Principal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.security.auth.Subject;
import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager5;
import org.apache.activemq.artemis.spi.core.security.jaas.UserPrincipal;
import org.jspecify.annotations.Nullable;

/**
 * The embedded broker's logins: the service, and the gateways enrolled in the service's database.
 */
public final class BrokerAccess implements ActiveMQSecurityManager5, AutoCloseable {
  public static final String SERVICE = "flexpool";

  /** How long the broker may remember what a gateway is allowed. */
  static final Duration RECHECK = Duration.ofSeconds(5);

  private static final Logger LOG = Logger.getLogger(BrokerAccess.class.getName());
  private static final Pattern GATEWAY =
      Pattern.compile("([A-Za-z0-9][\\w-]{0,63})\\.([A-Za-z0-9][\\w-]{0,63})");

  private final Map<String, String> database;
  private final String servicePassword = Secrets.random();

  /** The hash that each connection was let in with. */
  private final Map<RemotingConnection, String> logins = new ConcurrentHashMap<>();

  private @Nullable Connection connection;

  /** Takes the service's FLEXPOOL_DB settings. */
  public BrokerAccess(Map<String, String> database) {
    this.database = Map.copyOf(database);
  }

  public String servicePassword() {
    return servicePassword;
  }

  @Override
  public @Nullable Subject authenticate(
      @Nullable String user,
      @Nullable String password,
      @Nullable RemotingConnection from,
      @Nullable String domain) {
    if (user == null || password == null) {
      return null;
    }
    Optional<String> login =
        gateway(user)
            .filter(gateway -> mayUse(gateway, from))
            .flatMap(this::passwordHash)
            .filter(hash -> Secrets.matches(password, hash));
    if (from != null) {
      login.ifPresent(accepted -> logins.putIfAbsent(from, accepted));
    }
    boolean known =
        user.equals(SERVICE) ? Secrets.areEqual(password, servicePassword) : login.isPresent();
    return known ? new Subject(false, Set.of(new UserPrincipal(user)), Set.of(), Set.of()) : null;
  }

  @Override
  public boolean authorize(Subject subject, Set<Role> roles, CheckType action, String address) {
    String user = subject.getPrincipals().stream().map(Principal::getName).findFirst().orElse("");
    if (user.equals(SERVICE)) {
      return true;
    }
    // Artemis spells a topic with dots, and may add "::" and the name of a queue.
    String topic = address.replaceFirst("::.*", "").replace('.', '/');
    return gateway(user)
        .filter(
            gateway ->
                switch (action) {
                  case SEND -> gateway.writable().contains(topic);
                  case CREATE_ADDRESS ->
                      gateway.writable().contains(topic) || gateway.readable().contains(topic);
                  case MANAGE, VIEW, EDIT, DELETE_ADDRESS -> false;
                  default -> gateway.readable().contains(topic);
                })
        .flatMap(this::passwordHash)
        .isPresent();
  }

  /** Ends the connections whose password was revoked or replaced since they logged in. */
  void dropStaleConnections() {
    logins.keySet().removeIf(RemotingConnection::isDestroyed);
    Map<RemotingConnection, String> before = Map.copyOf(logins);
    if (before.isEmpty()) {
      return;
    }
    try {
      Set<String> current = Set.copyOf(hashes("password_hash is not null"));
      before.forEach(
          (from, login) -> {
            if (!current.contains(login)) {
              logins.remove(from);
              from.fail(new ActiveMQSecurityException("the login has ended"));
            }
          });
    } catch (SQLException e) {
      LOG.fine("the logins are checked once the database is back: " + e.getMessage());
    }
  }

  // Artemis calls these two only on managers of an older version.
  @Override
  public boolean validateUser(String user, String password) {
    return false;
  }

  @Override
  public boolean validateUserAndRole(
      String user, String password, Set<Role> roles, CheckType action) {
    return false;
  }

  @Override
  public synchronized void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      LOG.log(Level.FINE, "the connection was already gone", e);
    }
    connection = null;
  }

  /** Whoever connects with a client id takes over its session. */
  private static boolean mayUse(GatewayAccess gateway, @Nullable RemotingConnection from) {
    String id = from == null ? "" : String.valueOf(from.getClientID());
    return !id.startsWith("flexpool")
        || (id + ":").startsWith(Topic.clientId(gateway.pool(), gateway.asset()) + ":");
  }

  private static Optional<GatewayAccess> gateway(String user) {
    Matcher ids = GATEWAY.matcher(user);
    return ids.matches()
        ? Optional.of(new GatewayAccess(ids.group(1), ids.group(2)))
        : Optional.empty();
  }

  private Optional<String> passwordHash(GatewayAccess gateway) {
    try {
      return hashes(
              "password_hash is not null and pool = ? and asset = ?",
              gateway.pool(),
              gateway.asset())
          .stream()
          .findFirst();
    } catch (SQLException e) {
      LOG.warning("cannot check a gateway's login: " + e.getMessage());
      return Optional.empty();
    }
  }

  private synchronized List<String> hashes(String condition, String... parameters)
      throws SQLException {
    if (connection == null || !connection.isValid(5)) {
      close();
      connection =
          DriverManager.getConnection(
              database.get("FLEXPOOL_DB_URL"),
              database.getOrDefault("FLEXPOOL_DB_USER", "flexpool"),
              database.getOrDefault("FLEXPOOL_DB_PASSWORD", ""));
    }
    try (PreparedStatement query =
        connection.prepareStatement("select password_hash from gateway where " + condition)) {
      for (int i = 0; i < parameters.length; i++) {
        query.setString(i + 1, parameters[i]);
      }
      List<String> hashes = new ArrayList<>();
      try (ResultSet row = query.executeQuery()) {
        while (row.next()) {
          hashes.add(row.getString(1));
        }
      }
      return hashes;
    }
  }
}
