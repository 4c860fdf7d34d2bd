package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.access.Accounts;
import io.flexpool.service.access.Caller;
import io.flexpool.service.access.LoginThrottle;
import io.flexpool.service.access.SessionCookie;
import io.flexpool.service.access.Sessions;
import io.flexpool.service.body.Body;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** A browser's login. */
@Path("/api/v1/session")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Access")
public class SessionResource {
  /**
   * The caller, whose {@code pools} are null if they have rights in all. A browser sends {@code
   * csrfToken} back as X-CSRF-Token with each change.
   */
  public record SessionView(
      String name, Caller.Role role, @Nullable List<String> pools, @Nullable String csrfToken) {}

  /** A user's name and password. */
  @RegisterForReflection
  public record Credentials(String name, String password) implements Body {
    public Credentials {
      Checks.length("name and password together", name.length() + password.length(), 0, 300);
    }
  }

  /** The new one has 12 to 200 characters. */
  @RegisterForReflection
  public record PasswordChange(String currentPassword, String newPassword) implements Body {
    public PasswordChange {
      Checks.length("current_password", currentPassword.length(), 0, 300);
    }
  }

  private final RequestContext context;
  private final Accounts accounts;
  private final Sessions sessions;
  private final LoginThrottle throttle;

  SessionResource(
      RequestContext context, Accounts accounts, Sessions sessions, LoginThrottle throttle) {
    this.context = context;
    this.accounts = accounts;
    this.sessions = sessions;
    this.throttle = throttle;
  }

  /** Only JSON is taken, which a form on another site cannot send. */
  @POST
  @Operation(summary = "Log a browser in")
  public void logIn(Credentials credentials) {
    Checks.require(
        String.valueOf(context.http().request().getHeader("Content-Type"))
            .toLowerCase(Locale.ROOT)
            .startsWith(MediaType.APPLICATION_JSON),
        "the body must be application/json");
    countAttempt(credentials.name);
    String cookie =
        sessions
            .logIn(credentials.name, credentials.password)
            .orElseThrow(
                () -> new WebApplicationException("the name or the password is wrong", 401));
    throttle.succeeded(credentials.name);
    SessionCookie.set(context.http(), cookie, Sessions.LIFE);
  }

  @GET
  @Operation(summary = "Show who is calling")
  public SessionView getSession() {
    return new SessionView(
        context.actor(),
        context.rights().role(),
        context.rights().pools(),
        context.caller().csrfToken());
  }

  @DELETE
  @Operation(summary = "Log out")
  public void logOut() {
    SessionCookie.of(context.http()).ifPresent(sessions::logOut);
    SessionCookie.set(context.http(), "", Duration.ZERO);
  }

  @PUT
  @Path("password")
  @Operation(summary = "Change one's own password, which ends one's other sessions")
  public void changePassword(PasswordChange change) {
    countAttempt(context.actor());
    Checks.require(
        accounts.changePassword(
            context.actor(),
            change.currentPassword,
            change.newPassword,
            SessionCookie.of(context.http()).orElse("")),
        "current_password is wrong");
    throttle.succeeded(context.actor());
    context.audit(null, "password", "users/" + context.actor());
  }

  private void countAttempt(String name) {
    if (!throttle.allows(name)) {
      throw new WebApplicationException("too many failed logins; wait a minute", 429);
    }
  }
}
