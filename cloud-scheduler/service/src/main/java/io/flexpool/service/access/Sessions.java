package io.flexpool.service.access;

import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.LoginRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Begins and ends browsers' sessions, and finds who has a cookie or a token. It runs on the real
 * clock, also in a simulation.
 */
@Singleton
public class Sessions {
  public static final Duration LIFE = Duration.ofHours(12);

  /** Checked for names that do not exist, so that the time taken does not tell. */
  private static final String NOBODYS_HASH = "$7$" + Secrets.SLOW + "$AAAAAAAAAAAAAAAA$A";

  private final Optional<String> adminToken;
  private final AccountsCopy copy;
  private final DatabaseHealth database;
  private final Clock auditClock;
  private final Clock clock = Clock.systemUTC();

  Sessions(ServiceConfig config, AccountsCopy copy, DatabaseHealth database, Clock auditClock) {
    this.copy = copy;
    this.database = database;
    this.auditClock = auditClock;
    this.adminToken = config.adminToken().filter(token -> !token.isBlank());
  }

  /** Returns the session's cookie. It also works while the database does not. */
  public Optional<String> logIn(String name, String password) {
    Optional<AccountRow> user =
        name.matches("[\\w-]{1,64}")
            ? unlessDown(() -> Accounts.find(name, false)).orElseGet(() -> copy.user(name))
            : Optional.empty();
    if (!Secrets.matches(password, user.map(row -> row.secretHash).orElse(NOBODYS_HASH))
        || user.isEmpty()) {
      // A name that is nobody's may be a password in the wrong field.
      noteFailure(
          user.isPresent() ? name : "(unknown)",
          user.isPresent() ? "wrong password" : "no such user");
      return Optional.empty();
    }
    String cookie = Secrets.random();
    if (unlessDown(() -> store(newLogin(cookie, name), name, Rights.of(user.get()))).isPresent()) {
      copy.refresh();
    } else {
      copy.beginOwnSession(Accounts.digest(cookie), user.get(), clock.instant());
    }
    return Optional.of(cookie);
  }

  /**
   * For somebody whom the OpenID provider vouches for. Returns the cookie, if they have any rights.
   */
  Optional<String> beginForProvider(String name, Optional<Rights> rights) {
    if (rights.isEmpty()) {
      noteFailure(name, "the provider gives no role in flexpool");
      return Optional.empty();
    }
    String cookie = Secrets.random();
    LoginRow login = newLogin(cookie, null);
    login.name = name;
    login.role = rights.get().role().name();
    login.pools = rights.get().storedPools();
    QuarkusTransaction.requiringNew().run(() -> store(login, name, rights.get()));
    copy.refresh();
    return Optional.of(cookie);
  }

  private LoginRow newLogin(String cookie, @Nullable String account) {
    return new LoginRow(
        Accounts.digest(cookie), account, Secrets.random(), clock.instant().plus(LIFE));
  }

  private LoginRow store(LoginRow login, String name, Rights rights) {
    LoginRow.endExpired(clock.instant());
    login.persist();
    AuditRow.add(auditClock.instant(), name, null, "login", "as " + rights.inWords());
    return login;
  }

  private void noteFailure(String name, String why) {
    var unused =
        unlessDown(
            () -> {
              AuditRow.addFailedLogin(auditClock.instant(), name, why);
              return name;
            });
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
    if (!copy.endOwnSession(Accounts.digest(cookie))) {
      QuarkusTransaction.requiringNew().run(() -> LoginRow.deleteById(Accounts.digest(cookie)));
    }
  }

  /** As the database last had it. */
  Optional<Caller> rememberedToken(String token) {
    return copy.ofToken(Accounts.digest(token));
  }

  Optional<Caller> rememberedCookie(String cookie) {
    return copy.ofCookie(Accounts.digest(cookie), clock.instant());
  }

  /** The admin token needs no database, so metrics can still be read during an outage. */
  Optional<Caller> ofToken(String token) {
    if (adminToken.filter(admin -> Secrets.areEqual(admin, token)).isPresent()) {
      return Optional.of(new Caller("admin-token", Rights.ALL, null));
    }
    return QuarkusTransaction.requiringNew()
        .call(() -> AccountRow.ofToken(Accounts.digest(token)).map(row -> Caller.of(row, null)));
  }

  Optional<Caller> ofCookie(String cookie) {
    return QuarkusTransaction.requiringNew()
        .call(
            () ->
                LoginRow.<LoginRow>findByIdOptional(Accounts.digest(cookie))
                    .filter(login -> login.expiresAt.isAfter(clock.instant()))
                    .flatMap(login -> Caller.of(login, name -> Accounts.find(name, false))))
        .or(() -> copy.ofOwnSession(Accounts.digest(cookie), clock.instant()));
  }
}
