package io.flexpool.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.LoginRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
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
  private final AccountsCopy copy;
  private final DatabaseHealth database;
  private final Clock clock = Clock.systemUTC();

  Accounts(ServiceConfig config, AccountsCopy copy, DatabaseHealth database) {
    this.copy = copy;
    this.database = database;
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
                  Locks.accounts();
                  if (operators() > 0) {
                    return false;
                  }
                  AccountRow.remove(FIRST_USER);
                  save(
                      FIRST_USER,
                      false,
                      Caller.Role.OPERATOR,
                      Secrets.hash(password, Secrets.FAST));
                  return true;
                });
    if (created) {
      LOG.warning(
          "There was no operator. Log in as "
              + FIRST_USER
              + " with the password "
              + password
              + " (it is shown only once)");
    }
  }

  /**
   * Creates or replaces an account, which ends its sessions. Another role alone keeps the secret.
   * Returns a secret that it made.
   */
  @Transactional
  public Optional<String> put(
      String name, boolean token, Caller.Role role, @Nullable String password) {
    Checks.require(
        !RESERVED.contains(Checks.id("name", name)), "the name " + name + " is reserved");
    if (password == null
        && find(name, token).filter(row -> !row.role.equals(role.name())).isPresent()) {
      setRole(name, token, role);
      return Optional.empty();
    }
    if (role != Caller.Role.OPERATOR) {
      requireAnotherOperator(name, token);
    }
    if (password != null) {
      Checks.require(!token, "password is for users");
      save(name, false, role, hashChosen("password", password));
      return Optional.empty();
    }
    String secret = Secrets.random();
    save(name, token, role, token ? digest(secret) : Secrets.hash(secret, Secrets.FAST));
    return Optional.of(secret);
  }

  /** Returns false if there is no such account. */
  @Transactional
  public boolean setRole(String name, boolean token, Caller.Role role) {
    if (role != Caller.Role.OPERATOR) {
      requireAnotherOperator(name, token);
    }
    return AccountRow.setRole(name, token, role.name());
  }

  /** Returns false if there is no such account. */
  @Transactional
  public boolean delete(String name, boolean token) {
    requireAnotherOperator(name, token);
    return find(name, token).isPresent() && AccountRow.remove(name);
  }

  /** Ends the user's other sessions. Returns false if {@code current} is wrong. */
  @Transactional
  public boolean changePassword(String name, String current, String next, String cookie) {
    String hash = hashChosen("new_password", next);
    Optional<AccountRow> user =
        find(name, false).filter(row -> Secrets.matches(current, row.secretHash));
    user.ifPresent(
        row -> {
          row.secretHash = hash;
          LoginRow.endOthers(name, digest(cookie));
        });
    return user.isPresent();
  }

  /** Returns the session's cookie. It also works while the database does not. */
  public Optional<String> logIn(String name, String password) {
    Optional<AccountRow> user =
        name.matches("[\\w-]{1,64}")
            ? unlessDown(() -> find(name, false)).orElseGet(() -> copy.user(name))
            : Optional.empty();
    if (!Secrets.matches(password, user.map(row -> row.secretHash).orElse(NOBODYS_HASH))
        || user.isEmpty()) {
      return Optional.empty();
    }
    String cookie = Secrets.random();
    if (unlessDown(() -> storeSession(name, cookie)).isPresent()) {
      copy.refresh();
    } else {
      copy.beginOwnSession(digest(cookie), user.get(), clock.instant());
    }
    return Optional.of(cookie);
  }

  private LoginRow storeSession(String name, String cookie) {
    LoginRow.endExpired(clock.instant());
    LoginRow login =
        new LoginRow(digest(cookie), name, Secrets.random(), clock.instant().plus(SESSION_LIFE));
    login.persist();
    return login;
  }

  private <T> Optional<T> unlessDown(Callable<T> work) {
    try {
      return database.isDown()
          ? Optional.empty()
          : Optional.of(QuarkusTransaction.requiringNew().call(work));
    } catch (RuntimeException e) {
      if (DatabaseHealth.isOutage(e)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  public void logOut(String cookie) {
    if (!copy.endOwnSession(digest(cookie))) {
      QuarkusTransaction.requiringNew().run(() -> LoginRow.deleteById(digest(cookie)));
    }
  }

  /** As the database last had it. */
  Optional<Caller> rememberedToken(String token) {
    return copy.ofToken(digest(token));
  }

  Optional<Caller> rememberedCookie(String cookie) {
    return copy.ofCookie(digest(cookie), clock.instant());
  }

  /** The admin token needs no database, so metrics can still be read during an outage. */
  Optional<Caller> ofToken(String token) {
    if (adminToken.filter(admin -> Secrets.areEqual(admin, token)).isPresent()) {
      return Optional.of(new Caller("admin-token", Caller.Role.OPERATOR, null));
    }
    return QuarkusTransaction.requiringNew()
        .call(() -> AccountRow.ofToken(digest(token)).map(row -> Caller.of(row, null)));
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
                                .map(row -> Caller.of(row, login.csrfToken))))
        .or(() -> copy.ofOwnSession(digest(cookie), clock.instant()));
  }

  private static Optional<AccountRow> find(String name, boolean token) {
    return AccountRow.<AccountRow>findByIdOptional(name).filter(row -> row.token == token);
  }

  private static long operators() {
    return AccountRow.countUsers(Caller.Role.OPERATOR.name());
  }

  private static void requireAnotherOperator(String name, boolean token) {
    Locks.accounts();
    if (!token
        && operators() == 1
        && find(name, false)
            .filter(row -> row.role.equals(Caller.Role.OPERATOR.name()))
            .isPresent()) {
      throw new ConflictException(name + " is the last operator; add another one first");
    }
  }

  private static String hashChosen(String field, String password) {
    Checks.require(
        password.length() >= 12 && password.length() <= 200,
        field + " must have 12 to 200 characters");
    return Secrets.hash(password, Secrets.SLOW);
  }

  private static void save(String name, boolean token, Caller.Role role, String secretHash) {
    Checks.require(
        find(name, !token).isEmpty(),
        "the name " + name + " belongs to a " + (token ? "user" : "token"));
    AccountRow.<AccountRow>findByIdOptional(name).ifPresent(AccountRow::delete);
    AccountRow.flush();
    new AccountRow(name, token, role.name(), secretHash).persist();
  }

  private static String digest(String secret) {
    return Secrets.digest(secret.getBytes(UTF_8));
  }
}
