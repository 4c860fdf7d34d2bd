package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonObject;
import io.flexpool.service.cycle.ConflictException;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Times;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Pools and their gateways. */
@Path("/api/v1/pools")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@Transactional
public class PoolResource {
  private static final LocalTime DEFAULT_GATE_TIME = LocalTime.of(18, 0);

  /** A pool. */
  public record PoolView(String id, String zone, String gateTime) {
    static PoolView of(PoolRow row) {
      return new PoolView(row.id, row.zone, row.gateTime.toString());
    }
  }

  /** The pools. */
  public record Pools(List<PoolView> items) {}

  /** A gateway's last status. */
  public record GatewayView(
      String asset, boolean online, String phase, long revision, Instant updatedAt) {}

  /** A pool's gateways. */
  public record Gateways(List<GatewayView> items) {}

  @GET
  @Operation(summary = "List the pools")
  public Pools list() {
    return new Pools(PoolRow.<PoolRow>list("order by id").stream().map(PoolView::of).toList());
  }

  @GET
  @Path("{pool}")
  @Operation(summary = "Show a pool")
  public PoolView get(@PathParam("pool") String id) {
    return PoolView.of(PoolRow.named(id));
  }

  @PUT
  @Path("{pool}")
  @Operation(summary = "Create a pool from zone and gate_time, or change its gate time")
  public PoolView put(@PathParam("pool") String id, byte[] body) {
    JsonObject json = Bodies.parse(body);
    ZoneId zone = Times.zone("zone", json.text("zone"));
    LocalTime gateTime =
        json.has("gate_time")
            ? Times.timeOfDay("gate_time", json.text("gate_time"))
            : DEFAULT_GATE_TIME;
    PoolRow wanted =
        new PoolRow(Checks.id("pool", id), zone, gateTime.truncatedTo(ChronoUnit.SECONDS)).locked();
    PoolRow pool = PoolRow.<PoolRow>findByIdOptional(id).orElse(wanted);
    if (!pool.zone.equals(wanted.zone)) {
      throw new ConflictException(
          "the pool's days are stored in " + pool.zone + "; its zone cannot change");
    }
    pool.gateTime = wanted.gateTime;
    pool.persist();
    return PoolView.of(pool);
  }

  @GET
  @Path("{pool}/gateways")
  @Operation(summary = "List the gateways that have sent a status")
  public Gateways gateways(@PathParam("pool") String id) {
    return new Gateways(
        GatewayRow.of(PoolRow.named(id).id).stream()
            .map(
                row ->
                    new GatewayView(row.asset, row.online, row.phase, row.revision, row.updatedAt))
            .toList());
  }
}
