package io.flexpool.service.access;

import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Optional;

/** The cookie that holds a browser's session. */
public final class SessionCookie {
  private static final String NAME = "flexpool_session";

  private SessionCookie() {}

  public static Optional<String> of(RoutingContext http) {
    return Optional.ofNullable(http.request().getCookie(NAME)).map(Cookie::getValue);
  }

  public static void set(RoutingContext http, String value, Duration life) {
    boolean secure =
        http.request().isSSL() || "https".equals(http.request().getHeader("X-Forwarded-Proto"));
    http.response()
        .addCookie(
            Cookie.cookie(NAME, value)
                .setPath("/")
                .setHttpOnly(true)
                .setSecure(secure)
                .setSameSite(CookieSameSite.STRICT)
                .setMaxAge(life.toSeconds()));
  }
}
