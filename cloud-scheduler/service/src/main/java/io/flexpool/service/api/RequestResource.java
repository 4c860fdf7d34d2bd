package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.flexpool.flexibility.Agenda;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.body.Upload;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.Requests;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.RequestRow;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

/** The requests of one day of a pool. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Requests")
public class RequestResource {
  /** A request with its status. A {@code standing} one comes from the pool's objective. */
  public record RequestView(
      String id,
      RequestRow.Status status,
      double shortKwh,
      boolean standing,
      @JsonUnwrapped RequestBody request) {
    static RequestView of(RequestRow row) {
      return new RequestView(
          row.name, row.status, row.shortKwh, row.standing, RequestBody.of(row.item()));
    }
  }

  /** Withdrawn ones included. */
  public record RequestList(List<RequestView> items) {}

  private final Call call;
  private final PoolLock lock;
  private final Requests requests;

  RequestResource(Call call, PoolLock lock, Requests requests) {
    this.call = call;
    this.lock = lock;
    this.requests = requests;
  }

  @GET
  @Path("requests")
  @Operation(summary = "List the day's requests, each with its status")
  public RequestList listRequests(@PathParam("pool") String pool, @PathParam("day") String date) {
    return new RequestList(
        RequestRow.of(Call.day(pool, date)).stream().map(RequestView::of).toList());
  }

  @GET
  @Path("requests/{id}")
  @Operation(summary = "Show a request and its status")
  public RequestView getRequest(
      @PathParam("pool") String pool, @PathParam("day") String date, @PathParam("id") String id) {
    return RequestView.of(named(Call.day(pool, date), id));
  }

  @PUT
  @Path("requests/{id}")
  @Operation(
      summary = "Add or change a request, also for the rest of today",
      description = RequestBody.DESCRIPTION)
  public RequestView putRequest(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("id") String id,
      @BeanParam RequestParameters parameters,
      Upload<RequestBody> body) {
    return RequestView.of(put(Call.day(pool, date), id, parameters, body));
  }

  @DELETE
  @Path("requests/{id}")
  @Operation(summary = "Withdraw a request, from the next slot that can be planned")
  public RequestView withdrawRequest(
      @PathParam("pool") String pool, @PathParam("day") String date, @PathParam("id") String id) {
    PoolDay day = Call.day(pool, date);
    return lock.call(
        pool,
        unused -> {
          RequestRow row = named(day, id);
          if (row.isLive()) {
            requests.withdraw(day, row, call.actor());
          }
          return RequestView.of(row);
        });
  }

  @PUT
  @Path("request")
  @Operation(
      summary = "Set the main request, in place of the standing objective",
      description = RequestBody.DESCRIPTION)
  public RequestBody putMainRequest(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @BeanParam RequestParameters parameters,
      Upload<RequestBody> body) {
    return RequestBody.of(put(Call.day(pool, date), Agenda.MAIN, parameters, body).request());
  }

  @GET
  @Path("request")
  @Operation(summary = "Show the main request")
  public RequestBody getMainRequest(@PathParam("pool") String pool, @PathParam("day") String date) {
    return RequestBody.of(
        RequestRow.live(Call.day(pool, date), Agenda.MAIN)
            .orElseThrow(() -> new NotFoundException("the day has no request"))
            .request());
  }

  private RequestRow put(
      PoolDay day, String id, RequestParameters parameters, Upload<RequestBody> body) {
    Agenda.Item item = parameters.item(id, body, day.day());
    return lock.call(day.pool(), unused -> requests.put(day, item, call.actor()));
  }

  private static RequestRow named(PoolDay day, String id) {
    return RequestRow.named(day, Checks.id("id", id))
        .orElseThrow(() -> new NotFoundException("the day has no request " + Text.quote(id)));
  }
}
