package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.Requests;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.RequestRow;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The requests of one day of a pool. */
@Path("/api/v1/pools/{pool}/days/{day}/requests")
@Produces(MediaType.APPLICATION_JSON)
public class RequestResource {
  private final Call call;
  private final PoolLock lock;
  private final Requests requests;

  RequestResource(Call call, PoolLock lock, Requests requests) {
    this.call = call;
    this.lock = lock;
    this.requests = requests;
  }

  @GET
  @Operation(summary = "List the day's requests, each with its status")
  public String list(@PathParam("pool") String pool, @PathParam("day") String date) {
    return new JsonBuilder()
        .put("items", RequestRow.of(Call.day(pool, date)), RequestResource::write)
        .toString();
  }

  @GET
  @Path("{id}")
  @Operation(summary = "Show a request and its status")
  public String get(
      @PathParam("pool") String pool, @PathParam("day") String date, @PathParam("id") String id) {
    return write(named(Call.day(pool, date), id)).toString();
  }

  @PUT
  @Path("{id}")
  @Operation(
      summary = "Add or change a request, also for the rest of today",
      description = DayResource.REQUEST_BODY)
  public String put(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("id") String id,
      byte[] body) {
    PoolDay day = Call.day(pool, date);
    Agenda.Item item = Uploads.item(call, day, id, body);
    return lock.call(pool, unused -> write(requests.put(day, item, call.actor()))).toString();
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Withdraw a request, from the next slot that can be planned")
  public String withdraw(
      @PathParam("pool") String pool, @PathParam("day") String date, @PathParam("id") String id) {
    PoolDay day = Call.day(pool, date);
    return lock.call(
            pool,
            unused -> {
              RequestRow row = named(day, id);
              if (row.isLive()) {
                requests.withdraw(day, row, call.actor());
              }
              return write(row);
            })
        .toString();
  }

  static JsonBuilder status(RequestRow row) {
    return new JsonBuilder()
        .put("id", row.name)
        .put("status", row.status)
        .put("short_kwh", row.shortKwh);
  }

  private static JsonBuilder write(RequestRow row) {
    return status(row).put("standing", row.standing).putAll(RequestJson.write(row.item()));
  }

  private static RequestRow named(PoolDay day, String id) {
    return RequestRow.named(day, Checks.id("id", id))
        .orElseThrow(() -> new NotFoundException("the day has no request " + Text.quote(id)));
  }
}
