package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.planner.diary.Band;
import io.flexpool.series.Weather;
import io.flexpool.service.cycle.DayPlanner;
import io.flexpool.service.cycle.DayPrices;
import io.flexpool.service.cycle.Forecasts;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.Requests;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRow;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** Planning one day of a pool: forecast, offers, request and plan. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
public class DayResource {
  private static final int NOT_MET = 422;
  static final String REQUEST_BODY =
      "JSON with kind: peak (load_kw, target_kw), self_consumption (production_kw), follow"
          + " (request_kw, margin_kw, partial), limit (limit_kw) or cost (prices_per_mwh, currency,"
          + " fee_per_kwh, peak_charge_per_kw, paid_peak_kw, other_load_kw). Or a file of power or"
          + " prices over time, with the single numbers as query parameters. A priority, from 0"
          + " (first) to 1000, is 100 unless given.";

  /** Where a day stands. {@code planRevision} is that of the plan in force. */
  public record DayView(
      Instant start,
      int slots,
      Instant gate,
      boolean forecastPublished,
      @Nullable String forecastFailure,
      @Nullable String pricesFailure,
      int offers,
      boolean requestPending,
      @Nullable Integer planRevision,
      double atRiskKwh) {}

  private final Call call;
  private final PoolLock lock;
  private final DayPlanner planner;
  private final Requests requests;
  private final Forecasts forecasts;
  private final DayPrices prices;

  DayResource(
      Call call,
      PoolLock lock,
      DayPlanner planner,
      Requests requests,
      Forecasts forecasts,
      DayPrices prices) {
    this.prices = prices;
    this.requests = requests;
    this.call = call;
    this.lock = lock;
    this.planner = planner;
    this.forecasts = forecasts;
  }

  @GET
  @Operation(summary = "Show where a day stands")
  public DayView get(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    Optional<ForecastRow> forecast = ForecastRow.of(day);
    Optional<PlanRow.Summary> plan = PlanRow.inForce(day);
    return new DayView(
        day.day().start(),
        day.day().slots(),
        day.gate(),
        forecast.map(row -> row.published).orElse(false),
        forecast.map(row -> row.failure).orElse(null),
        prices.areLate(PoolRow.named(pool), day)
            ? PriceRow.of(day).map(row -> row.failure).orElse("none have been uploaded or fetched")
            : null,
        OfferRow.countOf(day),
        RequestRow.of(day).stream().anyMatch(row -> row.pending),
        plan.map(PlanRow.Summary::revision).orElse(null),
        plan.map(PlanRow.Summary::atRiskKwh).orElse(0.0));
  }

  @PUT
  @Path("forecast")
  @Operation(
      summary = "Publish the day's weather now, which calls for offers",
      description = "A weather file, or JSON with start, outdoor_c and ghi_w_m2.")
  public String putForecast(
      @PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    PoolDay day = Call.day(pool, date);
    Weather weather = Forecast.around(day.day(), Uploads.weather(call, day.day(), body));
    return Messages.FORECAST
        .write(lock.call(pool, unused -> forecasts.publish(day, weather, call.actor())))
        .toString();
  }

  @GET
  @Path("offers")
  @Transactional
  @Operation(summary = "The day's offers, as an array that 'flexpool plan' reads")
  public String offers(@PathParam("pool") String pool, @PathParam("day") String date) {
    return OfferRow.offers(Call.day(pool, date)).stream()
        .map(offer -> Messages.OFFER.write(offer).toString())
        .collect(Collectors.joining(",\n", "[", "]"));
  }

  @GET
  @Path("flexibility")
  @Transactional
  @Operation(
      summary =
          "The pool's baseline, and the most that it could shift if all started in the same slot")
  public String flexibility(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    Band band = Band.of(OfferRow.offers(day), day.day().slots());
    return new JsonBuilder()
        .put("baseline_kw", band.baselineKw())
        .put("down_kw", band.downKw())
        .put("up_kw", band.upKw())
        .toString();
  }

  @PUT
  @Path("request")
  @Operation(
      summary = "Set the main request, in place of the standing objective",
      description = REQUEST_BODY)
  public String putRequest(
      @PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    PoolDay day = Call.day(pool, date);
    Agenda.Item item = Uploads.item(call, day, Agenda.MAIN, body);
    lock.run(pool, unused -> requests.put(day, item, call.actor()));
    return RequestJson.write(item.request()).toString();
  }

  @GET
  @Path("request")
  @Operation(summary = "Show the main request")
  public String getRequest(@PathParam("pool") String pool, @PathParam("day") String date) {
    return RequestRow.live(Call.day(pool, date), Agenda.MAIN)
        .orElseThrow(() -> new NotFoundException("the day has no request"))
        .payload;
  }

  @POST
  @Path("inspect")
  @Transactional
  @Operation(
      summary =
          "Show how a file of power, or with kind=cost of prices, is read for this day, without"
              + " storing it",
      description =
          "Like every upload, it takes the parameters column, unit, stamps, dates, decimal and"
              + " zone.")
  public String inspect(
      @PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    return Uploads.inspect(call, Call.day(pool, date).day(), body).toJson().toString();
  }

  @POST
  @Path("what-if")
  @Transactional
  @Operation(
      summary = "Plan a request beside the others, without storing or sending anything",
      description = REQUEST_BODY)
  public String whatIf(@PathParam("pool") String pool, @PathParam("day") String date, byte[] body) {
    PoolDay day = Call.day(pool, date);
    return planner.whatIf(day, item(day, body)).toString();
  }

  @POST
  @Path("plan")
  @Operation(
      summary = "Plan now and answer with the commitment, or with 422 and the shortfalls",
      description =
          "With a body, that request is set first, and only if it can be planned. It is the main"
              + " one, unless the parameter id names another.")
  public Response plan(
      @PathParam("pool") String pool, @PathParam("day") String date, byte @Nullable [] body) {
    PoolDay day = Call.day(pool, date);
    Optional<Agenda.Item> item =
        body == null || body.length == 0 ? Optional.empty() : Optional.of(item(day, body));
    return lock.call(
        pool,
        row -> {
          item.ifPresent(given -> requests.put(day, given, call.actor()));
          boolean committed = planner.planOnDemand(row, day, call.actor()).committed;
          Response answer =
              Response.status(committed ? 200 : NOT_MET)
                  .type(MediaType.APPLICATION_JSON)
                  .entity(PlanDocument.of(day, PlanRow.latest(day).orElseThrow()))
                  .build();
          if (item.isPresent() && !committed) {
            // Thrown, so that the transaction and the request in it are rolled back.
            throw new WebApplicationException(answer);
          }
          return answer;
        });
  }

  /** The main request, unless the parameter id names another. */
  private Agenda.Item item(PoolDay day, byte[] body) {
    return Uploads.item(call, day, call.parameter("id").orElse(Agenda.MAIN), body);
  }

  @GET
  @Path("plan")
  @Transactional
  @Operation(summary = "Show the plan in force or, if there is none, why the request was not met")
  public String getPlan(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    return PlanRow.inForce(day)
        .or(() -> PlanRow.latest(day))
        .map(row -> PlanDocument.of(day, row))
        .orElseThrow(() -> new NotFoundException("the day has not been planned"));
  }
}
