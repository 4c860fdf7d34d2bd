package io.flexpool.service.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.LoginRow;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Makes, changes and deletes users and API tokens. */
@Singleton
public class Accounts {
  private static final Logger LOG = Logger.getLogger(Accounts.class.getName());
  private static final String FIRST_USER = "admin";
  private static final Set<String> RESERVED = Set.of("scheduler", "admin-token");

  private final Optional<String> adminToken;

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
                  Locks.accounts();
                  if (operators() > 0) {
                    return false;
                  }
                  AccountRow.remove(FIRST_USER);
                  save(FIRST_USER, false, Rights.ALL, Secrets.hash(password, Secrets.FAST));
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
   * Creates or replaces an account, which ends its sessions. Other rights alone keep the secret.
   * Returns a secret that it made.
   */
  @Transactional
  public Optional<String> put(
      String name, boolean token, Rights rights, @Nullable String password) {
    Checks.require(
        !RESERVED.contains(Checks.id("name", name)), "the name " + name + " is reserved");
    if (password == null
        && find(name, token).filter(row -> !Rights.of(row).equals(rights)).isPresent()) {
      setRights(name, token, rights);
      return Optional.empty();
    }
    if (!rights.equals(Rights.ALL)) {
      requireAnotherOperator(name, token);
    }
    if (password != null) {
      Checks.require(!token, "password is for users");
      save(name, false, rights, hashChosen("password", password));
      return Optional.empty();
    }
    String secret = Secrets.random();
    save(name, token, rights, token ? digest(secret) : Secrets.hash(secret, Secrets.FAST));
    return Optional.of(secret);
  }

  /** Its sessions go on, with these rights. */
  @Transactional
  public void setRights(String name, boolean token, Rights rights) {
    if (!rights.equals(Rights.ALL)) {
      requireAnotherOperator(name, token);
    }
    find(name, token)
        .ifPresent(
            row -> {
              row.role = rights.role().name();
              row.pools = rights.storedPools();
            });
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

  public static Optional<AccountRow> find(String name, boolean token) {
    return AccountRow.<AccountRow>findByIdOptional(name).filter(row -> row.token == token);
  }

  private static long operators() {
    return AccountRow.countUsers(Caller.Role.OPERATOR.name());
  }

  private static void requireAnotherOperator(String name, boolean token) {
    Locks.accounts();
    if (!token
        && operators() == 1
        && find(name, false).filter(row -> Rights.of(row).equals(Rights.ALL)).isPresent()) {
      throw new ConflictException(
          name + " is the last operator of every pool; add another one first");
    }
  }

  private static String hashChosen(String field, String password) {
    Checks.require(
        password.length() >= 12 && password.length() <= 200,
        field + " must have 12 to 200 characters");
    return Secrets.hash(password, Secrets.SLOW);
  }

  private static void save(String name, boolean token, Rights rights, String secretHash) {
    Checks.require(
        find(name, !token).isEmpty(),
        "the name " + name + " belongs to a " + (token ? "user" : "token"));
    AccountRow.<AccountRow>findByIdOptional(name).ifPresent(AccountRow::delete);
    AccountRow.flush();
    new AccountRow(name, token, rights.role().name(), rights.storedPools(), secretHash).persist();
  }

  static String digest(String secret) {
    return Secrets.digest(secret.getBytes(UTF_8));
  }
}
