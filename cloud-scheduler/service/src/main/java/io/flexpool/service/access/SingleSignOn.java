package io.flexpool.service.access;

import io.flexpool.input.Text;
import io.quarkus.oidc.OidcSession;
import io.quarkus.security.Authenticated;
import io.quarkus.security.identity.SecurityIdentity;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;

/**
 * Logs a browser in through an OpenID provider. Quarkus runs the code flow, and its result becomes
 * a session like any other.
 */
@Path("/sso")
public class SingleSignOn {
  /** No local name has a colon. */
  private static final String PREFIX = "sso:";

  private static final int MAX_NAME_CHARS = 100;

  private final boolean enabled;
  private final Sessions sessions;
  private final SecurityIdentity identity;
  private final OidcSession provider;
  private final RoutingContext http;

  SingleSignOn(
      @ConfigProperty(name = "quarkus.oidc.tenant-enabled") boolean enabled,
      Sessions sessions,
      SecurityIdentity identity,
      OidcSession provider,
      RoutingContext http) {
    this.enabled = enabled;
    this.sessions = sessions;
    this.identity = identity;
    this.provider = provider;
    this.http = http;
  }

  /** For the login page. */
  @GET
  @Path("enabled")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(hidden = true)
  public String isEnabled() {
    return Boolean.toString(enabled);
  }

  /**
   * It ends on the login page, since a browser does not send a strict cookie along redirects that
   * began on another site.
   */
  @GET
  @Path("login")
  @Authenticated
  @Operation(hidden = true)
  public Response logIn() {
    String name = Text.printable(identity.getPrincipal().getName());
    Optional<String> cookie =
        sessions.beginForProvider(
            PREFIX + name.substring(0, Math.min(name.length(), MAX_NAME_CHARS)),
            Rights.ofGroups(identity.getRoles()));
    // The provider is asked again at each login, so that it decides the rights each time.
    provider.logout().await().indefinitely();
    cookie.ifPresent(value -> SessionCookie.set(http, value, Sessions.LIFE));
    return Response.status(Response.Status.SEE_OTHER)
        .header(
            "Location", cookie.isPresent() ? "/login.html?signed_on" : "/login.html?error=no_role")
        .build();
  }
}
