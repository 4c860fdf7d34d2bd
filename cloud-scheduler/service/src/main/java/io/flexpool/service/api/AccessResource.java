package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.access.Accounts;
import io.flexpool.service.access.Caller;
import io.flexpool.service.access.Rights;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Patch;
import io.flexpool.service.storage.AccountRow;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The users and API tokens that may use the service. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
@Tag(name = "Access")
public class AccessResource {
  private static final String PUT_DESCRIPTION =
      "Without a password, a secret is made and shown once. Other rights alone keep the secret."
          + " Without pools, an account keeps those that it has.";

  /**
   * An account. Its {@code pools} are null if it has rights in all. {@code secret} is there only in
   * the answer that made it.
   */
  public record AccountView(
      String name, Caller.Role role, @Nullable List<String> pools, @Nullable String secret) {
    static AccountView of(String name, Rights rights, @Nullable String secret) {
      return new AccountView(name, rights.role(), rights.pools(), secret);
    }
  }

  /** Only a user may have a password. */
  @RegisterForReflection
  public record AccountSettings(
      Caller.Role role, @Nullable List<String> pools, @Nullable String password) implements Body {}

  /** What is left out stays. With {@code pools} null, the role holds in all. */
  @RegisterForReflection
  public record RoleChange(Caller.Role role, @Nullable List<String> pools)
      implements Body, Patch.Lenient {}

  private final RequestContext context;
  private final Accounts accounts;

  AccessResource(RequestContext context, Accounts accounts) {
    this.context = context;
    this.accounts = accounts;
  }

  @GET
  @Path("users")
  @Operation(summary = "List the users")
  public Paging.Page<AccountView> listUsers(@BeanParam Paging paging) {
    return list(false, paging);
  }

  @PUT
  @Path("users/{name}")
  @Operation(summary = "Create a user, or replace their password", description = PUT_DESCRIPTION)
  public AccountView putUser(@PathParam("name") String name, AccountSettings settings) {
    return put(false, name, settings);
  }

  @PATCH
  @Path("users/{name}")
  @Operation(summary = "Change a user's role or pools")
  public AccountView patchUser(@PathParam("name") String name, Patch<RoleChange> change) {
    return patch(false, name, change);
  }

  @DELETE
  @Path("users/{name}")
  @Operation(summary = "Delete a user, unless they are the last operator")
  public void deleteUser(@PathParam("name") String name) {
    delete(false, name);
  }

  @GET
  @Path("tokens")
  @Operation(summary = "List the API tokens")
  public Paging.Page<AccountView> listTokens(@BeanParam Paging paging) {
    return list(true, paging);
  }

  @PUT
  @Path("tokens/{name}")
  @Operation(summary = "Create or replace a token", description = PUT_DESCRIPTION)
  public AccountView putToken(@PathParam("name") String name, AccountSettings settings) {
    return put(true, name, settings);
  }

  @PATCH
  @Path("tokens/{name}")
  @Operation(summary = "Change a token's role or pools")
  public AccountView patchToken(@PathParam("name") String name, Patch<RoleChange> change) {
    return patch(true, name, change);
  }

  @DELETE
  @Path("tokens/{name}")
  @Operation(summary = "Delete a token")
  public void deleteToken(@PathParam("name") String name) {
    delete(true, name);
  }

  private static Paging.Page<AccountView> list(boolean token, Paging paging) {
    return paging.of(
        AccountRow.inOrder(token), row -> AccountView.of(row.name, Rights.of(row), null));
  }

  private AccountView put(boolean token, String name, AccountSettings settings) {
    Optional<Rights> before = rightsOf(token, name);
    Rights rights =
        new Rights(
            settings.role,
            settings.pools != null ? settings.pools : before.map(Rights::pools).orElse(null));
    Optional<String> secret = accounts.put(name, token, rights, settings.password);
    if (before.isEmpty()) {
      context.audit(
          null, token ? "add_token" : "add_user", path(token, name) + " as " + rights.inWords());
    } else {
      logRights(token, name, before.get(), rights);
      if (secret.isPresent() || settings.password != null) {
        context.audit(null, token ? "replace_token" : "reset_password", path(token, name));
      }
    }
    return AccountView.of(name, rights, secret.orElse(null));
  }

  private AccountView patch(boolean token, String name, Patch<RoleChange> changes) {
    Rights before = rightsOf(token, name).orElseThrow(AccessResource::unknown);
    RoleChange next =
        changes.applyTo(JsonBinding.tree(new RoleChange(before.role(), before.pools())));
    Rights rights = new Rights(next.role, next.pools);
    accounts.setRights(name, token, rights);
    logRights(token, name, before, rights);
    return AccountView.of(name, rights, null);
  }

  private void delete(boolean token, String name) {
    if (!accounts.delete(Checks.id("name", name), token)) {
      throw unknown();
    }
    context.audit(null, token ? "delete_token" : "delete_user", path(token, name));
  }

  private void logRights(boolean token, String name, Rights before, Rights after) {
    if (!after.equals(before)) {
      context.audit(
          null,
          "change_rights",
          path(token, name) + " as " + after.inWords() + " (was " + before.inWords() + ")");
    }
  }

  private static Optional<Rights> rightsOf(boolean token, String name) {
    return Accounts.find(Checks.id("name", name), token).map(Rights::of);
  }

  private static String path(boolean token, String name) {
    return (token ? "tokens/" : "users/") + name;
  }

  private static NotFoundException unknown() {
    return new NotFoundException("there is no such account");
  }
}
