package io.flexpool.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.LoginRow;
import io.flexpool.service.storage.Sql;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Users, API tokens and browser sessions. They run on the real clock, also in a simulation. */
@Singleton
public class Accounts {
  public static final Duration SESSION_LIFE = Duration.ofHours(12);

  private static final Logger LOG = Logger.getLogger(Accounts.class.getName());
  private static final String FIRST_USER = "admin";
  private static final Set<String> RESERVED = Set.of("scheduler", "admin-token");

  /** Checked for names that do not exist, so that the time taken does not tell. */
  private static final String NOBODYS_HASH = "$7$" + Secrets.SLOW + "$AAAAAAAAAAAAAAAA$A";

  private final Optional<String> adminToken;
  private final Clock clock = Clock.systemUTC();

  Accounts(ServiceConfig config) {
    this.adminToken = config.adminToken().filter(token -> !token.isBlank());
  }

  void createFirstUser(@Observes StartupEvent event) {
    if (adminToken.filter(token -> token.length() < 20).isPresent()) {
      LOG.warning(
          "FLEXPOOL_ADMIN_TOKEN is short enough to guess; use 20 random characters or more");
    }
    String password = Secrets.random();
    boolean created =
        QuarkusTransaction.requiringNew()
            .call(
                () -> {
                  Sql.lock("accounts");
                  if (AccountRow.count("token = false") > 0) {
                    return false;
                  }
                  save(
                      FIRST_USER,
                      false,
                      Caller.Role.OPERATOR,
                      Secrets.hash(password, Secrets.FAST));
                  return true;
                });
    if (created) {
      LOG.warning(
          "First start. Log in as "
              + FIRST_USER
              + " with the password "
              + password
              + " (it is shown only once)");
    }
  }

  /** Creates or replaces an account, which ends its sessions. Returns a secret that it made. */
  @Transactional
  public Optional<String> put(
      String name, boolean token, Caller.Role role, @Nullable String password) {
    Checks.require(
        !RESERVED.contains(Checks.id("name", name)), "the name " + name + " is reserved");
    if (password != null) {
      Checks.require(
          !token && password.length() >= 12 && password.length() <= 200,
          "password is for users, and must have 12 to 200 characters");
      save(name, false, role, Secrets.hash(password, Secrets.SLOW));
      return Optional.empty();
    }
    String secret = Secrets.random();
    save(name, token, role, token ? digest(secret) : Secrets.hash(secret, Secrets.FAST));
    return Optional.of(secret);
  }

  /** Returns the session's cookie. */
  @Transactional
  public Optional<String> logIn(String name, String password) {
    Optional<AccountRow> user =
        name.matches("[\\w-]{1,64}")
            ? AccountRow.<AccountRow>findByIdOptional(name).filter(row -> !row.token)
            : Optional.empty();
    if (!Secrets.matches(password, user.map(row -> row.secretHash).orElse(NOBODYS_HASH))
        || user.isEmpty()) {
      return Optional.empty();
    }
    LoginRow.delete("expiresAt < ?1", clock.instant());
    String cookie = Secrets.random();
    new LoginRow(digest(cookie), name, Secrets.random(), clock.instant().plus(SESSION_LIFE))
        .persist();
    return Optional.of(cookie);
  }

  @Transactional
  public void logOut(String cookie) {
    LoginRow.deleteById(digest(cookie));
  }

  /** The admin token needs no database, so metrics can still be read during an outage. */
  Optional<Caller> ofToken(String token) {
    if (adminToken.filter(admin -> Secrets.areEqual(admin, token)).isPresent()) {
      return Optional.of(new Caller("admin-token", Caller.Role.OPERATOR, null));
    }
    return QuarkusTransaction.requiringNew()
        .call(
            () ->
                AccountRow.<AccountRow>find("token = true and secretHash = ?1", digest(token))
                    .firstResultOptional()
                    .map(row -> caller(row, null)));
  }

  Optional<Caller> ofCookie(String cookie) {
    return QuarkusTransaction.requiringNew()
        .call(
            () ->
                LoginRow.<LoginRow>findByIdOptional(digest(cookie))
                    .filter(login -> login.expiresAt.isAfter(clock.instant()))
                    .flatMap(
                        login ->
                            AccountRow.<AccountRow>findByIdOptional(login.account)
                                .map(row -> caller(row, login.csrfToken))));
  }

  private static void save(String name, boolean token, Caller.Role role, String secretHash) {
    Checks.require(
        AccountRow.count("name = ?1 and token <> ?2", name, token) == 0,
        "the name " + name + " belongs to a " + (token ? "user" : "token"));
    AccountRow.delete("name", name);
    new AccountRow(name, token, role.name(), secretHash).persist();
  }

  private static Caller caller(AccountRow row, @Nullable String csrfToken) {
    return new Caller(row.name, Caller.Role.valueOf(row.role), csrfToken);
  }

  private static String digest(String secret) {
    return Secrets.digest(secret.getBytes(UTF_8));
  }
}
