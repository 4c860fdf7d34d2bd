package io.flexpool.service.access;

import io.flexpool.service.storage.AccountRow;
import io.flexpool.service.storage.LoginRow;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Who made a request. Only a browser's session has a {@code csrfToken}. */
public record Caller(String name, Rights rights, @Nullable String csrfToken) {
  private static final String KEY = Caller.class.getName();

  /** A viewer reads. An operator also changes. An installer only enrols and checks gateways. */
  public enum Role {
    VIEWER,
    OPERATOR,
    INSTALLER
  }

  public static Caller of(RoutingContext request) {
    return Objects.requireNonNull(request.get(KEY), "the route is open to all");
  }

  static Caller of(AccountRow account, @Nullable String csrfToken) {
    return new Caller(account.name, Rights.of(account), csrfToken);
  }

  /** Empty if its account is gone. */
  static Optional<Caller> of(LoginRow login, Function<String, Optional<AccountRow>> accounts) {
    String account = login.account;
    return account != null
        ? accounts.apply(account).map(row -> of(row, login.csrfToken))
        : Optional.of(
            new Caller(
                Objects.requireNonNull(login.name),
                Rights.of(Objects.requireNonNull(login.role), login.pools),
                login.csrfToken));
  }

  void attachTo(RoutingContext request) {
    request.put(KEY, this);
  }
}
