package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.flexpool.flexibility.Agenda;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.planner.Plan;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Upload;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.RequestRules;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.StoredPool;
import io.flexpool.time.Times;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The requests of one day of a pool. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Requests")
public class RequestResource {
  /**
   * A request with its status.
   *
   * @param standing whether it comes from the pool's objective
   * @param promisedKw what plans have promised to it, and {@code firmKw} the part that holds with
   *     the pool's confidence
   * @param version for the parameter if_version
   */
  public record RequestView(
      String id,
      DayRequest.Status status,
      double shortKwh,
      boolean standing,
      SlotValues promisedKw,
      SlotValues firmKw,
      String version,
      @JsonUnwrapped RequestBody request) {
    static RequestView of(DayState day, DayRequest request) {
      SlotValues promisedKw = request.promisedKw();
      SlotValues firmKw =
          day.plan()
              .map(plan -> plan.plan().firmKw(request.item().station()))
              .filter(kw -> kw.size() == promisedKw.size())
              .orElse(promisedKw.map(kw -> 0));
      return new RequestView(
          request.id(),
          request.status(),
          request.shortKwh(),
          request.isStanding(),
          promisedKw,
          Plan.served(firmKw, promisedKw),
          request.version(),
          RequestBody.of(request.item()));
    }
  }

  /** Withdrawn ones included. */
  public record RequestList(List<RequestView> items) {}

  private final RequestContext context;
  private final Pools pools;

  RequestResource(RequestContext context, Pools pools) {
    this.context = context;
    this.pools = pools;
  }

  @GET
  @Path("requests")
  @Operation(summary = "List the day's requests, each with its status")
  public RequestList listRequests(@PathParam("pool") String pool, @PathParam("day") String date) {
    return pools.snapshot(
        pool,
        stored -> {
          DayState day = stored.day(Times.date("day", date));
          return new RequestList(
              day.requests().stream().map(request -> RequestView.of(day, request)).toList());
        });
  }

  @GET
  @Path("requests/{id}")
  @Operation(summary = "Show a request and its status")
  public RequestView getRequest(
      @PathParam("pool") String pool, @PathParam("day") String date, @PathParam("id") String id) {
    return pools.snapshot(pool, stored -> view(stored, Times.date("day", date), id));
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
    return put(RequestContext.day(pool, date), id, parameters, body);
  }

  @DELETE
  @Path("requests/{id}")
  @Operation(summary = "Withdraw a request, from the next slot that can be planned")
  public RequestView withdrawRequest(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("id") String id,
      @QueryParam("if_version") @Parameter(hidden = true) @Nullable String version) {
    LocalDate day = Times.date("day", date);
    return pools.locked(
        pool,
        held -> {
          RequestContext.given(version)
              .ifPresent(seen -> RequestRules.requireVersion(held.day(day), id, seen));
          RequestRules.withdraw(
                  held.pool(), held.day(day), Checks.id("id", id), context.actor(), context.now())
              .ifPresent(held::save);
          return view(held, day, id);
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
    return put(RequestContext.day(pool, date), Agenda.MAIN, parameters, body)
        .request()
        .withoutPriority();
  }

  @GET
  @Path("request")
  @Operation(summary = "Show the main request")
  public RequestBody getMainRequest(@PathParam("pool") String pool, @PathParam("day") String date) {
    return RequestBody.of(
        RequestRows.live(RequestContext.day(pool, date), Agenda.MAIN)
            .orElseThrow(() -> new NotFoundException("the day has no request"))
            .item()
            .request());
  }

  private RequestView put(
      PoolDay day, String id, RequestParameters parameters, Upload<RequestBody> body) {
    Agenda.Item item = parameters.item(id, body, day, context.ignored());
    return pools.locked(
        day.pool(),
        held -> {
          DayState state = held.day(day.date());
          parameters.requireVersion(state, id);
          held.save(RequestRules.put(state, item, context.actor(), context.now()));
          return view(held, day.date(), id);
        });
  }

  private static RequestView view(StoredPool pool, LocalDate date, String id) {
    DayState day = pool.day(date);
    return RequestView.of(
        day,
        day.request(Checks.id("id", id))
            .orElseThrow(() -> new NotFoundException("the day has no request " + Text.quote(id))));
  }
}
