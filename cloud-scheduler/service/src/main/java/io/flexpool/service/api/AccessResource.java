package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.access.Accounts;
import io.flexpool.service.access.Caller;
import io.flexpool.service.body.Body;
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
      "Without a password, a secret is made and shown once. Another role alone keeps the secret.";

  /** An account. {@code secret} is there only in the answer that made it. */
  public record AccountView(String name, Caller.Role role, @Nullable String secret) {}

  /** Only a user may have a password. */
  @RegisterForReflection
  public record AccountSettings(Caller.Role role, @Nullable String password) implements Body {}

  /** Another role. */
  @RegisterForReflection
  public record RoleChange(Caller.Role role) implements Body {}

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
  @Operation(summary = "Change a user's role")
  public AccountView patchUser(@PathParam("name") String name, RoleChange change) {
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
  @Operation(summary = "Change a token's role")
  public AccountView patchToken(@PathParam("name") String name, RoleChange change) {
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
        AccountRow.inOrder(token),
        row -> new AccountView(row.name, Caller.Role.valueOf(row.role), null));
  }

  private AccountView put(boolean token, String name, AccountSettings settings) {
    return granted(
        token,
        new AccountView(
            name,
            settings.role,
            accounts.put(name, token, settings.role, settings.password).orElse(null)));
  }

  private AccountView patch(boolean token, String name, RoleChange change) {
    requireFound(accounts.setRole(Checks.id("name", name), token, change.role));
    return granted(token, new AccountView(name, change.role, null));
  }

  private void delete(boolean token, String name) {
    requireFound(accounts.delete(Checks.id("name", name), token));
    context.audit(null, "withdraw", path(token, name));
  }

  private AccountView granted(boolean token, AccountView account) {
    context.audit(
        null, "grant", path(token, account.name) + " as " + JsonBuilder.label(account.role));
    return account;
  }

  private static String path(boolean token, String name) {
    return (token ? "tokens/" : "users/") + name;
  }

  private static void requireFound(boolean found) {
    if (!found) {
      throw new NotFoundException("there is no such account");
    }
  }
}
