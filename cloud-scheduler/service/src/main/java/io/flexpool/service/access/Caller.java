package io.flexpool.service.access;

import io.flexpool.service.storage.AccountRow;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who made a request. Only a browser's session has a {@code csrfToken}. */
public record Caller(String name, Role role, @Nullable String csrfToken) {
  private static final String KEY = Caller.class.getName();

  /** A viewer reads. An operator also changes. */
  public enum Role {
    VIEWER,
    OPERATOR
  }

  public static Caller of(RoutingContext request) {
    return Objects.requireNonNull(request.get(KEY), "the route is open to all");
  }

  static Caller of(AccountRow account, @Nullable String csrfToken) {
    return new Caller(account.name, Role.valueOf(account.role), csrfToken);
  }

  void attachTo(RoutingContext request) {
    request.put(KEY, this);
  }
}
