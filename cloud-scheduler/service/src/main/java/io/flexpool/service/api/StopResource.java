package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.gateways.FleetSelection;
import io.flexpool.service.operation.EmergencyStop;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.Pools;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;

/** A pool's emergency stop. */
@Path("/api/v1/pools/{pool}/stop")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Pools")
public class StopResource {
  /**
   * How far a stop has come.
   *
   * @param stored until it is, nobody counts as having confirmed it
   * @param unconfirmed the gateways that may still steer
   */
  public record StopView(
      boolean stopped, boolean stored, long confirmed, Paging.Page<GatewayRow> unconfirmed) {}

  private final RequestContext context;
  private final Pools pools;
  private final EmergencyStop stop;
  private final Reconciler reconciler;

  StopResource(RequestContext context, Pools pools, EmergencyStop stop, Reconciler reconciler) {
    this.context = context;
    this.pools = pools;
    this.stop = stop;
    this.reconciler = reconciler;
  }

  @POST
  @Operation(
      summary = "Emergency stop: release every building, and plan nothing",
      description =
          "It also works while the database is down. GET says which gateways have confirmed it.")
  @APIResponseSchema(
      value = PoolResource.PoolView.class,
      responseDescription = "The broker has every gateway's release")
  @APIResponse(
      responseCode = "202",
      description = "The stop is stored, and goes out once the broker takes it",
      content = @Content(schema = @Schema(implementation = PoolResource.PoolView.class)))
  public RestResponse<PoolResource.PoolView> stopPool(@PathParam("pool") String id) {
    EmergencyStop.Stopping progress =
        stop.stop(id, context.actor())
            .orElseThrow(
                () ->
                    new WebApplicationException(
                        "the database is not available, and the pool is not known without it",
                        503));
    if (!progress.sent() && !progress.stored()) {
      throw new WebApplicationException(
          "the stop has reached neither the broker nor the database; the service goes on trying",
          503);
    }
    return RestResponse.status(
        progress.sent() ? RestResponse.Status.OK : RestResponse.Status.ACCEPTED,
        PoolResource.view(progress.pool(), true, context.now()));
  }

  @GET
  @Operation(summary = "Show how many gateways have confirmed the stop, and list the others")
  public StopView getStop(@PathParam("pool") String id, @BeanParam Paging paging) {
    boolean pending = stop.isPending(id);
    return pools.snapshot(
        id,
        pool -> {
          Fleet fleet = pool.fleet();
          boolean stored = pool.row().stopped;
          Fleet.Filter others = pending && !stored ? Fleet.Filter.ENROLLED : Fleet.Filter.UNSTOPPED;
          return new StopView(
              stored || pending,
              stored,
              fleet.count(Fleet.Filter.STOPPED),
              paging.of(
                  new FleetSelection(others, "", false, FleetSelection.Order.NAME).assets(fleet),
                  fleet::get));
        });
  }

  @DELETE
  @Operation(summary = "Resume after a stop")
  public PoolResource.PoolView resumePool(@PathParam("pool") String id) {
    stop.resume(Checks.id("pool", id), context.actor());
    reconciler.reconcile(id);
    return pools.snapshot(
        id,
        pool ->
            PoolResource.view(pool.row(), pool.row().stopped || stop.isPending(id), context.now()));
  }
}
