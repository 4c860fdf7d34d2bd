package io.flexpool.service.api;

import io.flexpool.message.Diagnosis;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.ManagedGateway;
import io.flexpool.service.storage.OutboxRow;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/**
 * Checks gateways, and renews their logins, without a visit. A gateway that is offline does either
 * when it is back.
 */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
@Tag(name = "Gateways")
public class ManagementResource {
  private static final String RENEWAL =
      "The gateway makes a new password, and the old one holds until the gateway has logged in with"
          + " it.";

  /**
   * A gateway's last check and its recent events, newest first. Neither holds an indoor
   * temperature.
   *
   * @param possible whether its agent can be checked from afar
   * @param askedAt null unless an answer is awaited
   * @param madeAt null if no answer has ever come
   */
  public record CheckView(
      boolean possible,
      @Nullable Instant askedAt,
      @Nullable Instant madeAt,
      List<FindingView> findings,
      List<EventView> events) {
    static CheckView of(ManagedGateway gateway) {
      Optional<Diagnosis> last = gateway.diagnosis();
      List<EventView> events =
          last.stream()
              .flatMap(each -> each.events().stream())
              .map(each -> new EventView(each.at(), each.text()))
              .collect(Collectors.toCollection(ArrayList::new));
      Collections.reverse(events);
      return new CheckView(
          gateway.managed() && !gateway.revoked(),
          gateway.diagnosisWanted() == 0 ? null : gateway.diagnosisAskedAt(),
          last.map(Diagnosis::madeAt).orElse(null),
          last.stream()
              .flatMap(each -> each.findings().stream())
              .map(each -> new FindingView(each.subject(), each.ok(), each.detail()))
              .toList(),
          events);
    }
  }

  /** One thing that the gateway has tried. */
  public record FindingView(String subject, boolean ok, String detail) {}

  /** Something that has happened on the gateway. */
  public record EventView(Instant at, String text) {}

  /** How far a renewal has come. */
  public enum RenewalState {
    NONE,
    /** The gateway has not answered yet. */
    SENT,
    /** It has made a password, and tries it until the broker takes it. */
    TRYING
  }

  /** {@code renewedAt} is when the last renewal was completed. */
  public record RenewalView(
      boolean possible,
      RenewalState state,
      @Nullable Instant askedAt,
      @Nullable Instant renewedAt) {
    static RenewalView of(ManagedGateway gateway) {
      return new RenewalView(
          gateway.canRenew(),
          gateway.renewal() == 0
              ? RenewalState.NONE
              : gateway.renewalHash() == null ? RenewalState.SENT : RenewalState.TRYING,
          gateway.renewal() == 0 ? null : gateway.renewalAskedAt(),
          gateway.renewedAt());
    }
  }

  /**
   * How many gateways were asked now, and how many others are enrolled. Those cannot renew, or were
   * asked before.
   */
  public record Renewals(int asked, long others) {}

  private final RequestContext context;
  private final GatewayAvailability availability;

  ManagementResource(RequestContext context, GatewayAvailability availability) {
    this.context = context;
    this.availability = availability;
  }

  @GET
  @Path("gateways/{asset}/check")
  @Operation(summary = "Show a gateway's last check, and its recent events")
  public CheckView getCheck(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    return CheckView.of(RequestContext.gateway(pool, asset, ManagedGateway::of));
  }

  @POST
  @Path("gateways/{asset}/check")
  @Operation(
      summary = "Have a gateway check itself, and send its recent events",
      description = "It writes nothing to the heat pump. GET has the answer.")
  public CheckView runCheck(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    ManagedGateway gateway = RequestContext.gateway(pool, asset, ManagedGateway::locked);
    requireManaged(gateway);
    long revision = OutboxRow.nextRevision(context.now());
    gateway.askForDiagnosis(revision, context.now());
    gateway.publish(revision, context.now());
    context.auditAbout(pool, asset, "check", "");
    return getCheck(pool, asset);
  }

  @GET
  @Path("gateways/{asset}/renewal")
  @Operation(summary = "Show how the renewal of a gateway's login stands")
  public RenewalView getRenewal(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    return RenewalView.of(RequestContext.gateway(pool, asset, ManagedGateway::of));
  }

  @POST
  @Path("gateways/{asset}/renewal")
  @Operation(summary = "Renew a gateway's login over the air", description = RENEWAL)
  public RenewalView renewLogin(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    ManagedGateway gateway = RequestContext.gateway(pool, asset, ManagedGateway::locked);
    requireManaged(gateway);
    if (!gateway.canRenew()) {
      throw new ConflictException(
          "the gateway " + asset + " does not log in with a password that this service has issued");
    }
    renew(gateway, OutboxRow.nextRevision(context.now()));
    return getRenewal(pool, asset);
  }

  @DELETE
  @Path("gateways/{asset}/renewal")
  @Operation(summary = "Give a renewal up, so that the old login alone holds")
  public RenewalView cancelRenewal(
      @PathParam("pool") String pool, @PathParam("asset") String asset) {
    ManagedGateway gateway = RequestContext.gateway(pool, asset, ManagedGateway::locked);
    if (gateway.renewal() != 0) {
      gateway.cancelRenewal();
      gateway.publish(context.now());
      context.auditAbout(pool, asset, "cancel_renewal", "");
    }
    return getRenewal(pool, asset);
  }

  @POST
  @Path("renewals")
  @Operation(
      summary = "Renew the logins of all of a pool's gateways that can",
      description = RENEWAL)
  public Renewals renewLogins(@PathParam("pool") String pool) {
    long enrolled = availability.fleet(pool).count(Fleet.Filter.ENROLLED);
    long revision = OutboxRow.nextRevision(context.now());
    List<String> assets = ManagedGateway.renewable(pool);
    assets.forEach(
        asset ->
            ManagedGateway.locked(pool, asset)
                .filter(ManagedGateway::canRenew)
                .ifPresent(gateway -> renew(gateway, revision)));
    return new Renewals(assets.size(), enrolled - assets.size());
  }

  static void requireManaged(ManagedGateway gateway) {
    if (gateway.revoked()) {
      throw new ConflictException("the gateway " + gateway.asset() + " was revoked");
    }
    if (!gateway.managed()) {
      throw new ConflictException(
          "the gateway "
              + gateway.asset()
              + " has not connected yet, or its agent is too old to be managed from afar");
    }
  }

  /** One that is under way goes on, since the gateway may be about to use its password. */
  private void renew(ManagedGateway gateway, long revision) {
    if (gateway.renewal() == 0) {
      gateway.askForRenewal(revision, context.now());
      gateway.publish(revision, context.now());
      context.auditAbout(gateway.pool(), gateway.asset(), "ask_renewal", "");
    }
  }
}
