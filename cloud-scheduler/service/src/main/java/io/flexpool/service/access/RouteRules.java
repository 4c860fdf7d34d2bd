package io.flexpool.service.access;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says who may call a route. One that no rule names is for operators of every pool if it changes
 * anything, and is closed to anybody who is limited.
 */
final class RouteRules {
  private static final Pattern OF_A_POOL = Pattern.compile("/api/v1/pools/([^/]+)(/.*)?");

  /**
   * The caller's own session, the dashboard's files, and lists that show only the caller's pools.
   */
  private static final Pattern FOR_ALL =
      Pattern.compile(
          "\\w+ /api/v1/session(/password)?|GET"
              + " (/api/v1/(pools|status|clock)|/q/openapi[\\w.]*|/(?!api/|q/).*)");

  /** These too show only the caller's pools. */
  private static final Pattern LOGS = Pattern.compile("GET /api/v1/(audit|refusals|alerts)");

  /** These show password hashes, who has access, or all that is known of a household. */
  private static final Pattern SENSITIVE =
      Pattern.compile(
          "GET /api/v1/+((broker|users|tokens|alert-channels)\\b.*|pools/[^/]+/meters\\b.*|pools/[^/]+/gateways/[^/]+/data\\b.*)");

  private static final Pattern FOR_INSTALLERS =
      Pattern.compile(
          "GET /api/v1/pools/[^/]+(/gateways(/[^/]+(/check)?)?|/enrolments/choices)?"
              + "|POST /api/v1/pools/[^/]+/(gateways(/[^/]+/check)?|enrolments(/preview)?)");

  private RouteRules() {}

  /** Why a call is refused; empty if it is not. {@code method} is GET for any that only reads. */
  static Optional<String> refusal(Rights rights, String method, String path) {
    String route = method + " " + path;
    if (FOR_ALL.matcher(route).matches()) {
      return Optional.empty();
    }
    Matcher pool = OF_A_POOL.matcher(path);
    if (pool.matches() && !rights.covers(pool.group(1))) {
      return Optional.of("you have no rights in this pool");
    }
    if (!pool.matches() && rights.pools() != null && !LOGS.matcher(route).matches()) {
      return Optional.of("this takes rights in every pool");
    }
    boolean allowed =
        switch (rights.role()) {
          case OPERATOR -> true;
          case VIEWER -> method.equals("GET") && !SENSITIVE.matcher(route).matches();
          case INSTALLER -> FOR_INSTALLERS.matcher(route).matches();
        };
    return allowed
        ? Optional.empty()
        : Optional.of(
            rights.role() == Caller.Role.INSTALLER
                ? "an installer may only enrol and check gateways"
                : "this takes the operator's role");
  }
}
