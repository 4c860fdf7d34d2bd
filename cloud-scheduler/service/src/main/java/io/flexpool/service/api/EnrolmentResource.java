package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import io.flexpool.service.access.Caller;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.Upload;
import io.flexpool.service.gateways.CredentialRevocation;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.FormerHousehold;
import io.flexpool.service.storage.GatewayLogins;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StationRows;
import io.flexpool.service.storage.TariffRows;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Gives, replaces and ends gateways' logins. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Gateways")
public class EnrolmentResource {
  private static final String RELEASE =
      "Its activations are withdrawn and planned anew. Its old login lasts until it confirms that,"
          + " for ten minutes at most, unless immediately=true.";

  private static final String REUSE =
      "A revoked id is taken to be a new household's, unless same_household=true. The former one's"
          + " data then stay under ID-former.";

  private static final String NAMES =
      "The header of a file's names, or none; by default it is found";

  /** Shown once: only the password's hash is kept. {@code config} is the gateway's agent.toml. */
  public record Enrolment(String asset, String username, String password, String config) {}

  /** {@code zip} is the base64 of an archive with each gateway's ASSET/agent.toml. */
  public record Enrolments(List<Enrolment> items, String zip) {}

  /**
   * How a list was read.
   *
   * @param nameColumn the header under which the names were found; null for none
   * @param otherColumns the headers of the columns that are left out
   */
  public record EnrolmentPreview(
      @Nullable String nameColumn, List<String> otherColumns, List<PlannedEnrolment> items) {}

  /**
   * {@code revoked} says that the id was in use before. Any {@code problem} would refuse the whole
   * list.
   */
  public record PlannedEnrolment(
      String asset,
      String name,
      @Nullable String station,
      @Nullable String tariff,
      boolean revoked,
      @Nullable String problem) {}

  /** A station or a tariff. */
  public record Choice(String id, String name) {}

  /** What a new gateway can be given. */
  public record EnrolmentChoices(List<Choice> stations, List<Choice> tariffs) {
    @Nullable String lacking(NewGateway gateway) {
      return lacks(stations, gateway.station())
          ? "the pool has no such station"
          : lacks(tariffs, gateway.tariff()) ? "the pool has no such tariff" : null;
    }

    private static boolean lacks(List<Choice> choices, @Nullable String id) {
      return id != null && choices.stream().noneMatch(each -> each.id.equals(id));
    }
  }

  private final RequestContext context;
  private final Pools pools;
  private final CredentialRevocation revocation;
  private final Reconciler reconciler;
  private final GatewayResource gateways;
  private final ConfigFiles files;

  EnrolmentResource(
      RequestContext context,
      Pools pools,
      CredentialRevocation revocation,
      Reconciler reconciler,
      GatewayResource gateways,
      ConfigFiles files) {
    this.context = context;
    this.pools = pools;
    this.revocation = revocation;
    this.reconciler = reconciler;
    this.gateways = gateways;
    this.files = files;
  }

  @POST
  @Path("gateways")
  @Operation(
      summary = "Enrol a gateway",
      description = "The answer holds its credentials and config file. " + REUSE)
  public Enrolment enrolGateway(
      @PathParam("pool") String pool,
      @QueryParam("same_household") @Parameter(hidden = true) @Nullable String same,
      NewGateway gateway) {
    return enrol(pool, List.of(gateway), same).get(0);
  }

  @POST
  @Path("enrolments")
  @Operation(
      summary = "Enrol up to 1,000 gateways, all or none",
      description =
          "A file has the columns asset, name, station and tariff. The parameter column names"
              + " another column for the names. "
              + REUSE)
  public Enrolments enrolGateways(
      @PathParam("pool") String pool,
      @QueryParam("column") @Parameter(hidden = true) @Nullable String column,
      @QueryParam("same_household") @Parameter(hidden = true) @Nullable String same,
      Upload<GatewayList> body) {
    GatewayTable table = read(body, column);
    table.otherColumns().forEach(header -> context.ignored().add("column " + header));
    List<Enrolment> made = enrol(pool, table.list().gateways(), same);
    return new Enrolments(made, Base64.getEncoder().encodeToString(ConfigFiles.zip(made)));
  }

  @POST
  @Path("enrolments/preview")
  @Transactional
  @Operation(summary = "Show how a list would be enrolled, without storing anything")
  public EnrolmentPreview previewEnrolment(
      @PathParam("pool") String pool,
      @QueryParam("column") @Parameter(description = NAMES) @Nullable String column,
      Upload<GatewayList> body) {
    GatewayTable table = read(body, column);
    EnrolmentChoices choices = getEnrolmentChoices(pool);
    Map<String, Boolean> revoked = GatewayLogins.revokedOfKnown(pool);
    List<PlannedEnrolment> items =
        table.list().gateways().stream()
            .map(
                each ->
                    new PlannedEnrolment(
                        each.asset(),
                        Objects.requireNonNullElse(each.name(), ""),
                        each.station(),
                        each.tariff(),
                        revoked.getOrDefault(each.asset(), false),
                        revoked.getOrDefault(each.asset(), true)
                            ? choices.lacking(each)
                            : "it is enrolled already"))
            .toList();
    return new EnrolmentPreview(table.nameColumn(), table.otherColumns(), items);
  }

  @GET
  @Path("enrolments/choices")
  @Transactional
  @Operation(summary = "List the stations and tariffs that a new gateway can be given")
  public EnrolmentChoices getEnrolmentChoices(@PathParam("pool") String pool) {
    return new EnrolmentChoices(
        StationRows.of(PoolRow.named(pool).id).stream()
            .map(each -> new Choice(each.id(), each.name()))
            .toList(),
        TariffRows.of(pool).stream()
            .map(TariffRows.Version::id)
            .distinct()
            .map(id -> new Choice(id, ""))
            .toList());
  }

  @POST
  @Path("gateways/{asset}/credentials")
  @Operation(summary = "Rotate a gateway's credentials", description = RELEASE)
  public Enrolment rotateCredentials(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("immediately") @Nullable String immediately) {
    Enrolment made = files.enrolment(pool, asset);
    endLogin(
        pool,
        row -> {
          if (gateways.getGateway(pool, asset).revoked()) {
            throw new ConflictException(
                "the gateway " + asset + " was revoked; enrol it again with same_household=true");
          }
          context.auditAbout(pool, asset, "rotate", "");
          revocation.replaceLogin(
              row,
              asset,
              Secrets.hash(made.password, Secrets.FAST),
              Fields.flag("immediately", immediately));
        });
    return made;
  }

  @DELETE
  @Path("gateways/{asset}")
  @Operation(
      summary = "Revoke a gateway, whose messages are refused from now on",
      description = RELEASE)
  public GatewayRow revokeGateway(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("immediately") @Nullable String immediately) {
    endLogin(
        pool,
        row -> {
          context.auditAbout(pool, Checks.id("asset", asset), "revoke", "");
          revocation.revoke(row, asset, Fields.flag("immediately", immediately));
        });
    return gateways.getGateway(pool, asset);
  }

  private static GatewayTable read(Upload<GatewayList> body, @Nullable String column) {
    return body.json()
        .map(list -> new GatewayTable(list, null, List.of()))
        .orElseGet(() -> GatewayTable.read(body.file(), RequestContext.given(column)));
  }

  private List<Enrolment> enrol(String pool, List<NewGateway> list, @Nullable String same) {
    boolean sameHousehold = Fields.flag("same_household", same);
    if (sameHousehold && context.rights().role() != Caller.Role.OPERATOR) {
      throw new WebApplicationException(
          "only an operator can give a revoked household its gateway back", 403);
    }
    return pools.locked(
        pool,
        held -> {
          Map<String, Boolean> revoked = GatewayLogins.revokedOfKnown(pool);
          for (NewGateway each : list) {
            if (!sameHousehold && revoked.getOrDefault(each.asset(), false)) {
              Locks.settlement(pool);
              context.auditAbout(
                  pool,
                  FormerHousehold.move(held, each.asset(), context.now()),
                  "give_id_away",
                  "");
            }
          }
          return list.stream().map(each -> enrol(held.row(), each)).toList();
        });
  }

  private Enrolment enrol(PoolRow pool, NewGateway gateway) {
    Enrolment made = files.enrolment(pool.id, gateway.asset());
    if (!GatewayLogins.enrol(
        pool.id,
        made.asset,
        Objects.requireNonNullElse(gateway.name(), ""),
        Secrets.hash(made.password, Secrets.FAST),
        context.now())) {
      throw new ConflictException(
          "the gateway " + made.asset + " is enrolled; rotate its credentials to issue new ones");
    }
    // The same household stays where it was, unless it is told otherwise.
    Optional.ofNullable(gateway.station())
        .ifPresent(station -> StationRows.assign(pool.id, made.asset, station));
    Optional.ofNullable(gateway.tariff())
        .ifPresent(
            tariff ->
                TariffRows.assign(
                    pool.id,
                    made.asset,
                    new TariffRows.HomeTariffChange(pool.today(context.now()).date(), tariff)));
    context.auditAbout(pool.id, made.asset, "enrol", "");
    return made;
  }

  /** The release is stored first, so that it need not wait for the planner. */
  private void endLogin(String pool, Consumer<LockedPool> release) {
    pools.change(pool, release);
    reconciler.reconcile(pool);
  }
}
