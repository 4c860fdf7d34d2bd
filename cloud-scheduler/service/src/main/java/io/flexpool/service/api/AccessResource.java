package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.service.access.Accounts;
import io.flexpool.service.access.Caller;
import io.flexpool.service.access.Door;
import io.flexpool.service.access.LoginThrottle;
import io.flexpool.service.storage.AccountRow;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Logging in, and the users and API tokens that may. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class AccessResource {
  /** The caller. A browser sends {@code csrfToken} back as X-CSRF-Token with each change. */
  public record SessionView(String name, String role, @Nullable String csrfToken) {}

  /** An account. {@code secret} is there only in the answer that made it. */
  public record AccountView(String name, String role, @Nullable String secret) {}

  private final Call call;
  private final Accounts accounts;
  private final LoginThrottle throttle;

  AccessResource(Call call, Accounts accounts, LoginThrottle throttle) {
    this.call = call;
    this.accounts = accounts;
    this.throttle = throttle;
  }

  /** Only JSON is taken, which a form on another site cannot send. */
  @POST
  @Path("session")
  @Operation(summary = "Log a browser in with name and password")
  public void logIn(byte[] body) {
    Checks.require(call.sendsJson(), "the body must be application/json");
    JsonObject json = Call.json(body);
    String name = json.text("name");
    Checks.length(
        "name and password together", name.length() + json.text("password").length(), 0, 300);
    if (!throttle.allows(name)) {
      throw new WebApplicationException("too many failed logins; wait a minute", 429);
    }
    String cookie =
        accounts
            .logIn(name, json.text("password"))
            .orElseThrow(
                () -> new WebApplicationException("the name or the password is wrong", 401));
    throttle.succeeded(name);
    setCookie(cookie, Accounts.SESSION_LIFE);
  }

  @GET
  @Path("session")
  @Operation(summary = "Show who is calling")
  public SessionView session() {
    return new SessionView(
        call.actor(), JsonBuilder.label(call.caller().role()), call.caller().csrfToken());
  }

  @DELETE
  @Path("session")
  @Operation(summary = "Log out")
  public void logOut() {
    Optional.ofNullable(call.http().request().getCookie(Door.COOKIE))
        .ifPresent(cookie -> accounts.logOut(cookie.getValue()));
    setCookie("", Duration.ZERO);
  }

  @GET
  @Path("{kind: users|tokens}")
  @Operation(summary = "List the users or the API tokens")
  public Paging.Page<AccountView> list(@PathParam("kind") String kind, @BeanParam Paging paging) {
    return paging.of(
        AccountRow.<AccountRow>find("token = ?1 order by name", kind.equals("tokens")),
        row -> new AccountView(row.name, row.role.toLowerCase(Locale.ROOT), null));
  }

  @PUT
  @Path("{kind: users|tokens}/{name}")
  @Transactional
  @Operation(
      summary = "Create or replace a user or a token",
      description =
          "JSON with role: viewer or operator. A user may have a password; otherwise a secret is"
              + " made and shown once.")
  public AccountView put(
      @PathParam("kind") String kind, @PathParam("name") String name, byte[] body) {
    JsonObject json = Call.json(body);
    Caller.Role role = json.choice("role", Caller.Role.values());
    Optional<String> secret =
        accounts.put(
            name, kind.equals("tokens"), role, json.has("password") ? json.text("password") : null);
    call.audit(null, "grant", kind + "/" + name + " as " + JsonBuilder.label(role));
    return new AccountView(name, JsonBuilder.label(role), secret.orElse(null));
  }

  @DELETE
  @Path("{kind: users|tokens}/{name}")
  @Transactional
  @Operation(summary = "Delete a user or a token")
  public void delete(@PathParam("kind") String kind, @PathParam("name") String name) {
    if (AccountRow.delete(
            "name = ?1 and token = ?2", Checks.id("name", name), kind.equals("tokens"))
        == 0) {
      throw new NotFoundException("there is no such account");
    }
    call.audit(null, "withdraw", kind + "/" + name);
  }

  private void setCookie(String value, Duration life) {
    boolean secure =
        call.http().request().isSSL()
            || "https".equals(call.http().request().getHeader("X-Forwarded-Proto"));
    call.http()
        .response()
        .addCookie(
            Cookie.cookie(Door.COOKIE, value)
                .setPath("/")
                .setHttpOnly(true)
                .setSecure(secure)
                .setSameSite(CookieSameSite.STRICT)
                .setMaxAge(life.toSeconds()));
  }
}
