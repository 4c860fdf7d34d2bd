package io.flexpool.stack;

import io.flexpool.message.GatewayAccess;
import io.flexpool.message.LoadTopic;
import io.flexpool.message.MeterAccess;
import io.flexpool.message.Topic;
import io.flexpool.secret.Secrets;
import java.security.Principal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
 * The embedded broker's logins: the service, and the gateways and meters enrolled in the service's
 * database.
 */
public final class BrokerAccess implements ActiveMQSecurityManager5, AutoCloseable {
  public static final String SERVICE = "flexpool";

  private static final Pattern GATEWAY =
      Pattern.compile("([A-Za-z0-9][\\w-]{0,63})\\.([A-Za-z0-9][\\w-]{0,63})(@\\d{1,19})?");

  private static final Pattern METER =
      Pattern.compile("[A-Za-z0-9][\\w-]{0,63}\\.meter\\.[A-Za-z0-9][\\w-]{0,63}");

  private final BrokerLogins passwords;
  private final String servicePassword = Secrets.random();

  private record Login(String user, String hash) {}

  /** What each gateway's connection was let in with. */
  private final Map<RemotingConnection, Login> logins = new ConcurrentHashMap<>();

  /** Takes the service's FLEXPOOL_DB settings. */
  public BrokerAccess(Map<String, String> database) {
    this.passwords = new BrokerLogins(database);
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
    boolean known =
        user.equals(SERVICE)
            ? Secrets.areEqual(password, servicePassword)
            : admits(user, password, from);
    return known ? new Subject(false, Set.of(new UserPrincipal(user)), Set.of(), Set.of()) : null;
  }

  /**
   * Artemis asks again for each packet. A connection keeps the name and password that it began
   * with.
   */
  private boolean admits(String user, String password, @Nullable RemotingConnection from) {
    Login earlier = from == null ? null : logins.get(from);
    if (earlier != null) {
      return earlier.user.equals(user) && holds(earlier);
    }
    boolean mayConnect =
        METER.matcher(user).matches()
            ? !clientId(from).startsWith("flexpool")
            : gateway(user).filter(gateway -> mayUse(gateway, from)).isPresent();
    Optional<String> hash = mayConnect ? passwords.check(user, password) : Optional.empty();
    if (from != null) {
      hash.ifPresent(accepted -> logins.put(from, new Login(user, accepted)));
    }
    return hash.isPresent();
  }

  private boolean holds(Login login) {
    return passwords.hash(login.user).filter(login.hash::equals).isPresent();
  }

  @Override
  public boolean authorize(Subject subject, Set<Role> roles, CheckType action, String address) {
    String user = subject.getPrincipals().stream().map(Principal::getName).findFirst().orElse("");
    if (user.equals(SERVICE)) {
      return true;
    }
    // Artemis spells a topic with dots, and may add "::" and the name of a queue.
    String topic = address.replaceFirst("::.*", "").replace('.', '/');
    Optional<MeterAccess> meter = passwords.meter(user);
    if (meter.isPresent()) {
      return (action == CheckType.SEND || action == CheckType.CREATE_ADDRESS)
          && LoadTopic.parse(topic).filter(meter.get()::maySend).isPresent();
    }
    return gateway(user)
        .filter(
            gateway ->
                switch (action) {
                  case SEND -> gateway.writable().contains(topic);
                  case CREATE_ADDRESS ->
                      gateway.writable().contains(topic) || mayRead(gateway, topic);
                  case MANAGE, VIEW, EDIT, DELETE_ADDRESS -> false;
                  default -> mayRead(gateway, topic);
                })
        .flatMap(unused -> passwords.hash(user))
        .isPresent();
  }

  private static boolean mayRead(GatewayAccess gateway, String topic) {
    return gateway.readable().contains(topic) || gateway.readableIfAllowed().contains(topic);
  }

  /** Ends the connections whose password was revoked or replaced since they logged in. */
  void dropStaleConnections() {
    logins.keySet().removeIf(RemotingConnection::isDestroyed);
    logins.forEach(
        (from, login) -> {
          if (!holds(login)) {
            logins.remove(from);
            from.fail(new ActiveMQSecurityException("the login has ended"));
          }
        });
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
  public void close() {
    passwords.close();
  }

  /** Whoever connects with a client id takes over its session. */
  private static boolean mayUse(GatewayAccess gateway, @Nullable RemotingConnection from) {
    String id = clientId(from);
    return !id.startsWith("flexpool")
        || (id + ":").startsWith(Topic.clientId(gateway.pool(), gateway.asset()) + ":");
  }

  private static String clientId(@Nullable RemotingConnection from) {
    return from == null ? "" : String.valueOf(from.getClientID());
  }

  private static Optional<GatewayAccess> gateway(String user) {
    Matcher ids = GATEWAY.matcher(user);
    return ids.matches()
        ? Optional.of(new GatewayAccess(ids.group(1), ids.group(2)))
        : Optional.empty();
  }
}
