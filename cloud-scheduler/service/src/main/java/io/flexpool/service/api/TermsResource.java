package io.flexpool.service.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.HomeTerms;
import io.flexpool.message.Management;
import io.flexpool.message.TermsStatus;
import io.flexpool.secret.Secrets;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Patch;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.ManagedGateway;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** A home's comfort band and daily limits. The gateway holds them, and has the last word. */
@Path("/api/v1/pools/{pool}/gateways/{asset}/terms")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
@Tag(name = "Gateways")
public class TermsResource {
  /** Where the operator's last change stands. */
  public enum ChangeState {
    NONE,
    /** The gateway has not confirmed it yet. */
    SENT,
    APPLIED,
    /** What gives more comfort holds, and the rest waits for the household. */
    WAITING,
    AGREED,
    DECLINED,
    /** It does not fit the gateway's config. */
    REFUSED
  }

  /**
   * A home's terms.
   *
   * @param inForce as the gateway has confirmed them; null if its agent does not say
   * @param wanted what is on its way to the gateway, or waits for the household
   * @param setBy who set those in force last
   * @param hasPage without a page, the household cannot agree to anything
   */
  public record TermsView(
      @Nullable TermsBody inForce,
      @Nullable TermsBody wanted,
      ChangeState state,
      @Nullable Instant askedAt,
      TermsStatus.@Nullable Source setBy,
      boolean hasPage,
      String version) {
    static TermsView of(ManagedGateway gateway) {
      Optional<TermsStatus> terms = Optional.ofNullable(gateway.terms());
      Optional<HomeTerms> wanted =
          gateway.awaitsTerms()
              ? Optional.ofNullable(gateway.change()).map(Management.TermsChange::wanted)
              : terms.map(TermsStatus::proposed);
      Optional<HomeTerms> inForce = terms.map(TermsStatus::inForce);
      return new TermsView(
          inForce.map(TermsBody::of).orElse(null),
          wanted.map(TermsBody::of).orElse(null),
          gateway.awaitsTerms()
              ? ChangeState.SENT
              : terms
                  .map(each -> ChangeState.valueOf(each.outcome().name()))
                  .orElse(ChangeState.NONE),
          gateway.changeAskedAt(),
          terms.map(TermsStatus::source).orElse(null),
          gateway.hasPage(),
          Secrets.digest(
                  wanted
                      .or(() -> inForce)
                      .map(HomeTerms::write)
                      .orElseGet(JsonBuilder::new)
                      .toBytes())
              .substring(0, 16));
    }
  }

  private final RequestContext context;
  private final ObjectMapper mapper;

  TermsResource(RequestContext context, ObjectMapper mapper) {
    this.context = context;
    this.mapper = mapper;
  }

  @GET
  @Operation(summary = "Show a home's comfort band and daily limits")
  public TermsView getTerms(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    return TermsView.of(RequestContext.gateway(pool, asset, ManagedGateway::of));
  }

  @PATCH
  @Operation(
      summary = "Ask for another comfort band, or other daily limits",
      description =
          "What is left out stays as it was last asked for. More comfort holds as soon as the"
              + " gateway has it, and less waits for the household to agree.")
  public TermsView patchTerms(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("if_version") @Nullable String version,
      Patch<TermsBody> changes) {
    ManagedGateway gateway = RequestContext.gateway(pool, asset, ManagedGateway::locked);
    HomeTerms inForce = changeable(gateway, version);
    TermsView before = TermsView.of(gateway);
    TermsBody last = Objects.requireNonNullElse(before.wanted, TermsBody.of(inForce));
    HomeTerms wanted =
        changes
            .applyTo(JsonBinding.readOwn(ObjectNode.class, mapper.valueToTree(last).toString()))
            .toTerms();
    Checks.require(
        wanted.hasPeriodsOf(inForce),
        "periods must have the times that the gateway's config gives them");
    if (!gateway.hasPage() && !inForce.safest(wanted).equals(wanted)) {
      throw new ConflictException(
          "this gives less comfort, and the household has no page on which to agree; the installer"
              + " can turn the page on, or change the config");
    }
    return wanted.equals(last.toTerms())
        ? before
        : ask(gateway, wanted, "ask_terms", wanted.changesFrom(inForce));
  }

  @DELETE
  @Path("wanted")
  @Operation(
      summary = "Withdraw what waits for the gateway or for the household",
      description = "What already holds stays.")
  public TermsView withdrawTerms(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("if_version") @Nullable String version) {
    ManagedGateway gateway = RequestContext.gateway(pool, asset, ManagedGateway::locked);
    HomeTerms inForce = changeable(gateway, version);
    TermsView before = TermsView.of(gateway);
    if (before.wanted == null) {
      throw new ConflictException(
          "nothing waits; the gateway or the household has answered already");
    }
    return before.wanted.toTerms().equals(inForce)
        ? before
        : ask(gateway, inForce, "withdraw_terms", "");
  }

  private TermsView ask(ManagedGateway gateway, HomeTerms wanted, String action, String more) {
    gateway.askForTerms(wanted, context.now());
    gateway.publish(context.now());
    context.auditAbout(gateway.pool(), gateway.asset(), action, more);
    return getTerms(gateway.pool(), gateway.asset());
  }

  /** Returns the terms in force. */
  private static HomeTerms changeable(ManagedGateway gateway, @Nullable String version) {
    TermsStatus terms = gateway.terms();
    ManagementResource.requireManaged(gateway);
    if (terms == null) {
      throw new ConflictException("the gateway " + gateway.asset() + " does not say its terms");
    }
    if (RequestContext.given(version)
        .filter(shown -> !shown.equals(TermsView.of(gateway).version))
        .isPresent()) {
      throw new ConflictException(
          "the terms have changed since they were shown; look at them again");
    }
    return terms.inForce();
  }
}
