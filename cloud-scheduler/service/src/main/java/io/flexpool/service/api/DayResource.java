package io.flexpool.service.api;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.message.Messages;
import io.flexpool.service.cycle.DayPlanner;
import io.flexpool.service.cycle.Forecasts;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.RequestRow;
import io.flexpool.time.Times;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** One day of a pool: forecast, offers, request, plan and delivery. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
public class DayResource {
  private static final int NOT_MET = 422;

  /** Where a day stands. {@code planRevision} is that of the plan in force. */
  public record DayView(
      Instant start,
      int slots,
      Instant gate,
      long offers,
      boolean requestPending,
      @Nullable Integer planRevision) {}

  private final DayPlanner planner;
  private final Forecasts forecasts;

  DayResource(DayPlanner planner, Forecasts forecasts) {
    this.planner = planner;
    this.forecasts = forecasts;
  }

  @GET
  @Operation(summary = "Show where a day stands")
  public DayView get(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = day(pool, date);
    return new DayView(
        day.day().start(),
        day.day().slots(),
        day.gate(),
        OfferRow.countOf(day),
        RequestRow.of(day).map(row -> row.pending).orElse(false),
        PlanRow.inForce(day).map(row -> row.revision).orElse(null));
  }

  @PUT
  @Path("forecast")
  @Operation(summary = "Publish the weather (start, outdoor_c, ghi_w_m2), which calls for offers")
  public String putForecast(
      @PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    return Messages.FORECAST
        .write(forecasts.publish(day(pool, date), Messages.readWeather(Bodies.parse(body))))
        .toString();
  }

  @GET
  @Path("offers")
  @Operation(summary = "The day's offers, as an array that 'flexpool plan' reads")
  public String offers(@PathParam("pool") String pool, @PathParam("day") String date) {
    return OfferRow.of(day(pool, date)).stream()
        .map(row -> row.payload)
        .collect(Collectors.joining(",\n", "[", "]"));
  }

  @PUT
  @Path("request")
  @Operation(summary = "Set the request: peak, self_consumption or follow")
  public String putRequest(
      @PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    PoolDay day = day(pool, date);
    Request request = RequestJson.read(Bodies.parse(body));
    planner.request(day, request);
    return RequestJson.write(request).toString();
  }

  @GET
  @Path("request")
  @Operation(summary = "Show the request")
  public String getRequest(@PathParam("pool") String pool, @PathParam("day") String date) {
    return RequestRow.of(day(pool, date))
        .orElseThrow(() -> new NotFoundException("the day has no request"))
        .payload;
  }

  @POST
  @Path("plan")
  @Operation(summary = "Plan now and answer with the commitment, or with 422 and the shortfalls")
  public Response plan(@PathParam("pool") String pool, @PathParam("day") String date) {
    PlanRow plan = planner.planOnDemand(day(pool, date));
    return Response.status(plan.committed ? 200 : NOT_MET).entity(plan.payload).build();
  }

  @GET
  @Path("plan")
  @Operation(summary = "Show the plan in force or, if there is none, why the request was not met")
  public String getPlan(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = day(pool, date);
    return PlanRow.inForce(day)
        .or(() -> PlanRow.latest(day))
        .orElseThrow(() -> new NotFoundException("the day has not been planned"))
        .payload;
  }

  @GET
  @Path("delivery")
  @Operation(summary = "Set what was measured against what was committed")
  public Delivery delivery(@PathParam("pool") String pool, @PathParam("day") String date) {
    return Delivery.of(day(pool, date));
  }

  private static PoolDay day(String pool, String date) {
    return PoolRow.named(pool).day(Times.date("day", date));
  }
}
