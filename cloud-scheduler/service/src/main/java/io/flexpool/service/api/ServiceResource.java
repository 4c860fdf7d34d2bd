package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.access.Rights;
import io.flexpool.service.body.Body;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.broker.MosquittoFiles;
import io.flexpool.service.intake.Refusals;
import io.flexpool.service.operation.EmergencyStop;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.DatabaseHealth;
import io.flexpool.service.storage.RefusalRow;
import io.flexpool.service.storage.Roster;
import io.flexpool.time.SteppedClock;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** What concerns the service as a whole. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Service")
public class ServiceResource {
  /** The service's time. */
  public record ClockView(Instant now, boolean simulated) {}

  /** A time for a simulated clock. */
  @RegisterForReflection
  public record ClockSetting(Instant now) implements Body {}

  /** What this replica can reach, and the pools as it last knew them. */
  public record StatusView(boolean database, boolean broker, List<PoolResource.PoolView> pools) {}

  /** An entry of the audit trail. */
  public record AuditView(
      Instant at, String actor, @Nullable String pool, String action, String detail) {
    static AuditView of(AuditRow row) {
      return new AuditView(row.at, row.actor, row.pool, row.action, row.detail);
    }
  }

  /** {@code place} is the topic or the route. */
  public record RefusalView(Instant at, String place, String cause, String detail) {}

  private static final Pattern POOL_OF_PLACE =
      Pattern.compile("^(?:/api/v1/pools|flexpool/v1)/([^/]+)");

  private final RequestContext context;
  private final Refusals refusals;
  private final MosquittoFiles mosquitto;
  private final DatabaseHealth database;
  private final BrokerConnection broker;
  private final Roster roster;
  private final EmergencyStop stop;
  private final Clock clock;

  ServiceResource(
      RequestContext context,
      Refusals refusals,
      MosquittoFiles mosquitto,
      DatabaseHealth database,
      BrokerConnection broker,
      Roster roster,
      EmergencyStop stop,
      Clock clock) {
    this.context = context;
    this.database = database;
    this.broker = broker;
    this.roster = roster;
    this.stop = stop;
    this.refusals = refusals;
    this.mosquitto = mosquitto;
    this.clock = clock;
  }

  @GET
  @Path("status")
  @Operation(
      summary = "Show whether the database and the broker work",
      description = "It needs neither.")
  public StatusView getStatus() {
    return new StatusView(
        !database.isDown(),
        broker.isConnected(),
        roster.copy().pools().values().stream()
            .filter(row -> context.rights().covers(row.id))
            .map(
                row ->
                    PoolResource.view(row, row.stopped || stop.isPending(row.id), clock.instant()))
            .toList());
  }

  @GET
  @Path("audit")
  @Operation(summary = "Who asked for what, newest first")
  public Paging.Page<AuditView> listAudit(
      @QueryParam("pool") @Nullable String pool, @BeanParam Paging paging) {
    Optional<String> wanted = RequestContext.given(pool).map(id -> Checks.id("pool", id));
    if (wanted.filter(id -> !context.rights().covers(id)).isPresent()) {
      throw new WebApplicationException("you have no rights in this pool", 403);
    }
    List<String> pools = wanted.map(id -> List.of(id)).orElse(context.rights().pools());
    return paging.of(
        pools == null ? AuditRow.newestFirst() : AuditRow.newestFirst(pools), AuditView::of);
  }

  @GET
  @Path("refusals")
  @Operation(
      summary =
          "The last " + RefusalRow.KEPT + " messages and calls that were refused, newest first")
  public Paging.Page<RefusalView> listRefusals(@BeanParam Paging paging) {
    refusals.flush();
    return paging.of(
        RefusalRow.newestFirst().list().stream()
            .filter(row -> maySee(context.rights(), row.place))
            .map(row -> new RefusalView(row.at, row.place, row.cause, row.detail))
            .toList());
  }

  /** Whether a topic or a route is within somebody's pools. */
  static boolean maySee(Rights rights, String place) {
    return rights.pools() == null
        || POOL_OF_PLACE.matcher(place).results().anyMatch(pool -> rights.covers(pool.group(1)));
  }

  @GET
  @Path("clock")
  @Operation(summary = "Show the service's time")
  public ClockView getClock() {
    return new ClockView(clock.instant(), clock instanceof SteppedClock);
  }

  @PUT
  @Path("clock")
  @Operation(summary = "Set a simulated clock")
  public ClockView setClock(ClockSetting setting) {
    if (!(clock instanceof SteppedClock simulated)) {
      throw new ConflictException("the service runs on the real clock");
    }
    simulated.set(setting.now());
    return getClock();
  }

  @GET
  @Path("broker/mosquitto/passwords")
  @Produces(MediaType.TEXT_PLAIN)
  @Transactional
  @Operation(summary = "Mosquitto's password_file")
  public String getMosquittoPasswords() {
    return mosquitto.passwords();
  }

  @GET
  @Path("broker/mosquitto/acl")
  @Produces(MediaType.TEXT_PLAIN)
  @Transactional
  @Operation(summary = "Mosquitto's acl_file")
  public String getMosquittoAcl() {
    return mosquitto.acl();
  }
}
