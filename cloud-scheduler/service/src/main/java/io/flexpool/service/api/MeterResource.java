package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.message.MeterAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.body.Body;
import io.flexpool.service.storage.MeterRows;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StationRows;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The logins with which meters send their readings. */
@Path("/api/v1/pools/{pool}/meters")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Load")
public class MeterResource {
  private static final int MAX_METERS = 2 * StationRows.MAX_STATIONS;

  /** Without a {@code station}, it may send the load of the whole grid and of every station. */
  @RegisterForReflection
  public record MeterSettings(@Nullable String station) implements Body {}

  /**
   * A meter's login.
   *
   * @param topics the filters of those that it may publish on
   * @param password for the broker, and as a token for posting; only the answer that made it has it
   */
  public record MeterView(
      String id,
      @Nullable String station,
      URI broker,
      String username,
      List<String> topics,
      @Nullable String password) {}

  private final RequestContext context;
  private final Pools pools;
  private final URI broker;

  MeterResource(RequestContext context, Pools pools, ServiceConfig config) {
    this.context = context;
    this.pools = pools;
    this.broker = config.mqtt().publicUrl().orElse(config.mqtt().url());
  }

  @GET
  @Operation(summary = "List the meters' logins")
  public Paging.Page<MeterView> listMeters(
      @PathParam("pool") String pool, @BeanParam Paging paging) {
    return pools.snapshot(
        pool,
        stored -> paging.of(MeterRows.of(pool).stream().map(meter -> view(meter, null)).toList()));
  }

  @PUT
  @Path("{meter}")
  @Operation(
      summary = "Create or replace a meter's login",
      description =
          "It can send readings, and do nothing else. Its password is shown once, and an older one"
              + " ends.")
  public MeterView putMeter(
      @PathParam("pool") String pool, @PathParam("meter") String id, MeterSettings settings) {
    MeterAccess meter = new MeterAccess(pool, id, settings.station);
    String password = Secrets.random();
    return pools.locked(
        pool,
        held -> {
          Optional.ofNullable(meter.station())
              .ifPresent(station -> StationRows.named(pool, station));
          MeterRows.save(meter, password);
          Checks.require(
              MeterRows.of(pool).size() <= MAX_METERS,
              "a pool has at most " + MAX_METERS + " meters");
          context.audit(pool, "meter", id + ": " + String.join(", ", meter.writable()));
          return view(meter, password);
        });
  }

  @DELETE
  @Path("{meter}")
  @Operation(summary = "End a meter's login")
  public void deleteMeter(@PathParam("pool") String pool, @PathParam("meter") String id) {
    pools.change(
        pool,
        held -> {
          if (!MeterRows.delete(pool, Checks.id("meter", id))) {
            throw new NotFoundException("the pool " + pool + " has no meter " + id);
          }
          context.audit(pool, "delete_meter", id);
        });
  }

  private MeterView view(MeterAccess meter, @Nullable String password) {
    return new MeterView(
        meter.id(), meter.station(), broker, meter.username(), meter.writable(), password);
  }
}
