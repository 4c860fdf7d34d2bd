package io.flexpool.service.access;

import io.flexpool.secret.Secrets;
import io.flexpool.service.Job;
import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.LoginRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;

/**
 * A copy of the accounts and sessions, so that an operator can stop a pool while the database is
 * down.
 */
@Singleton
class AccountsCopy {
  private static final Logger LOG = Logger.getLogger(AccountsCopy.class.getName());

  private static final Duration OWN_SESSION_LIFE = Duration.ofHours(1);

  /** The rows belong to no transaction. */
  private record Rows(List<AccountRow> accounts, List<LoginRow> logins) {}

  /** One that could not be stored. It ends with the password that it began with. */
  private record OwnSession(LoginRow login, String secretHash) {}

  private final Map<String, OwnSession> ownSessions = new ConcurrentHashMap<>();
  private volatile Rows rows = new Rows(List.of(), List.of());

  @Job
  @Scheduled(every = "2s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void refresh() {
    try {
      rows =
          QuarkusTransaction.requiringNew()
              .call(() -> new Rows(AccountRow.listAll(), LoginRow.listAll()));
    } catch (RuntimeException e) {
      LOG.fine("the copy of the accounts stays as it was: " + e);
    }
  }

  Optional<AccountRow> user(String name) {
    return rows.accounts.stream().filter(row -> !row.token && row.name.equals(name)).findFirst();
  }

  Optional<Caller> ofToken(String hash) {
    return rows.accounts.stream()
        .filter(row -> row.token && row.secretHash.equals(hash))
        .findFirst()
        .map(row -> Caller.of(row, null));
  }

  Optional<Caller> ofCookie(String hash, Instant now) {
    return rows.logins.stream()
        .filter(login -> login.cookieHash.equals(hash) && login.expiresAt.isAfter(now))
        .findFirst()
        .flatMap(login -> Caller.of(login, this::user))
        .or(() -> ofOwnSession(hash, now));
  }

  Optional<Caller> ofOwnSession(String hash, Instant now) {
    return Optional.ofNullable(ownSessions.get(hash))
        .filter(session -> session.login.expiresAt.isAfter(now))
        .flatMap(
            session ->
                user(Objects.requireNonNull(session.login.account))
                    .filter(row -> row.secretHash.equals(session.secretHash))
                    .map(row -> Caller.of(row, session.login.csrfToken)));
  }

  /** Only this replica knows it. */
  void beginOwnSession(String cookieHash, AccountRow user, Instant now) {
    ownSessions.values().removeIf(session -> session.login.expiresAt.isBefore(now));
    ownSessions.put(
        cookieHash,
        new OwnSession(
            new LoginRow(cookieHash, user.name, Secrets.random(), now.plus(OWN_SESSION_LIFE)),
            user.secretHash));
  }

  /** Returns whether it was one that only this replica knew. */
  boolean endOwnSession(String cookieHash) {
    return ownSessions.remove(cookieHash) != null;
  }
}
