package io.flexpool.service.access;

import io.flexpool.message.LoadTopic;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.secret.Secrets;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.MeterRows;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Stands before every route, Quarkus' own and static files included. A route is closed unless it is
 * listed here, or {@link RouteRules} opens it to the caller.
 */
@Singleton
public class AuthFilter {
  private static final String SESSION = "/api/v1/session";
  private static final Set<String> OPEN =
      Set.of(
          "/q/health",
          "/q/health/live",
          "/q/health/ready",
          "/q/health/started",
          "/login.html",
          "/login.js",
          "/sso/enabled",
          "/sso/login",
          "/style.css",
          "/icon.svg");

  /** What a stop takes. If the database does not answer, its last known accounts decide. */
  private static final Pattern WITHOUT_DATABASE =
      Pattern.compile("POST /api/v1/pools/[^/]+/stop|GET (/api/v1/(status|session)|(?!/api/).*)");

  /** A meter's login opens these for posting, and nothing else. */
  private static final Pattern LOAD =
      Pattern.compile("POST /api/v1/pools/([^/]+)/(?:stations/([^/]+)/)?load");

  private static final long PATIENCE_MS = 500;

  private final Sessions sessions;
  private final DatabaseHealth database;

  AuthFilter(Sessions sessions, DatabaseHealth database) {
    this.database = database;
    this.sessions = sessions;
  }

  void install(@Observes Filters filters) {
    filters.register(this::admit, 1000);
  }

  private void admit(RoutingContext request) {
    request
        .response()
        .putHeader(
            "Content-Security-Policy",
            "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Referrer-Policy", "no-referrer")
        .putHeader("Cache-Control", "no-store");
    String path = request.normalizedPath();
    // Routing drops matrix parameters and decodes escapes, and so would see another path than we
    // do.
    if (path.contains(";") || path.toLowerCase(Locale.ROOT).matches(".*%(2f|3b|5c|00).*")) {
      refuse(request, 400, "the path holds a character that no route has");
    } else if (path.equals(SignedMessage.PATH)
        && request.request().method().equals(HttpMethod.POST)) {
      admitSigned(request);
    } else if (reads(request)
        ? OPEN.contains(path)
        : path.equals(SESSION) && request.request().method().equals(HttpMethod.POST)) {
      request.next();
    } else {
      identify(request, path)
          .onSuccess(
              caller ->
                  caller.ifPresentOrElse(
                      known -> authorise(request, path, known), () -> challenge(request, path)))
          .onFailure(unused -> refuse(request, 503, "the database is not available"));
    }
  }

  /** A UFTP message is its own login, so its size is checked before any of it is read. */
  private static void admitSigned(RoutingContext request) {
    String length = String.valueOf(request.request().getHeader("Content-Length"));
    if (!length.matches("\\d{1,18}")) {
      refuse(request, 411, "the header Content-Length is missing");
    } else if (Long.parseLong(length) > Element.MAX_BYTES) {
      refuse(request, 413, "larger than the limit of " + Element.MAX_BYTES + " bytes");
    } else {
      request.next();
    }
  }

  private Future<Optional<Caller>> identify(RoutingContext request, String path) {
    Optional<Caller> remembered =
        WITHOUT_DATABASE.matcher(request.request().method() + " " + path).matches()
            ? identify(request, sessions::rememberedToken, sessions::rememberedCookie)
            : Optional.empty();
    if (remembered.isPresent() && database.isDown()) {
      return Future.succeededFuture(remembered);
    }
    Future<Optional<Caller>> stored =
        request
            .vertx()
            .executeBlocking(
                () ->
                    identify(
                        request,
                        token ->
                            sessions
                                .ofToken(token)
                                .or(() -> meter(token, request.request().method() + " " + path)),
                        sessions::ofCookie),
                false);
    return remembered.isEmpty()
        ? stored
        : stored.timeout(PATIENCE_MS, TimeUnit.MILLISECONDS).otherwise(remembered);
  }

  /** A meter is known only on the routes of its loads, and there it may do what an operator may. */
  private static Optional<Caller> meter(String token, String route) {
    Matcher load = LOAD.matcher(route);
    return !load.matches()
        ? Optional.empty()
        : QuarkusTransaction.requiringNew()
            .call(() -> MeterRows.ofToken(token))
            .filter(meter -> meter.maySend(new LoadTopic(load.group(1), load.group(2))))
            .map(meter -> new Caller("meter " + meter.id(), Rights.ALL, null));
  }

  private static Optional<Caller> identify(
      RoutingContext request,
      Function<String, Optional<Caller>> ofToken,
      Function<String, Optional<Caller>> ofCookie) {
    String authorization = request.request().getHeader("Authorization");
    if (authorization != null) {
      return authorization.regionMatches(true, 0, "Bearer ", 0, 7)
          ? ofToken.apply(authorization.substring(7).strip())
          : Optional.empty();
    }
    return SessionCookie.of(request).flatMap(ofCookie);
  }

  private static void authorise(RoutingContext request, String path, Caller caller) {
    String csrfToken = caller.csrfToken();
    Optional<String> refusal =
        RouteRules.refusal(
            caller.rights(), reads(request) ? "GET" : request.request().method().name(), path);
    if (!reads(request)
        && csrfToken != null
        && !Secrets.areEqual(
            csrfToken, String.valueOf(request.request().getHeader("X-CSRF-Token")))) {
      refuse(request, 403, "the header X-CSRF-Token is missing or wrong");
    } else if (refusal.isPresent()) {
      refuse(request, 403, refusal.get());
    } else {
      caller.attachTo(request);
      request.next();
    }
  }

  private static void challenge(RoutingContext request, String path) {
    if (reads(request) && path.equals("/")) {
      request.response().setStatusCode(302).putHeader("Location", "/login.html").end();
    } else {
      request.response().putHeader("WWW-Authenticate", "Bearer");
      refuse(request, 401, "log in, or send a token as 'Authorization: Bearer'");
    }
  }

  private static boolean reads(RoutingContext request) {
    return Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(request.request().method());
  }

  private static void refuse(RoutingContext request, int status, String detail) {
    request.request().resume();
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", ProblemJson.TYPE)
        .end(ProblemJson.of(status, detail).toString());
  }
}
