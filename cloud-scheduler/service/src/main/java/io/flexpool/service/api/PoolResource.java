package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.planner.diary.ControlGroup;
import io.flexpool.planner.diary.Policy;
import io.flexpool.service.cycle.ConflictException;
import io.flexpool.service.cycle.DayPrices;
import io.flexpool.service.cycle.Forecasts;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.PriceSource;
import io.flexpool.service.cycle.Repairs;
import io.flexpool.service.cycle.StandingObjective;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Sql;
import io.flexpool.time.Times;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Pools: their settings, weather, prices, emergency stop and audit trail. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class PoolResource {
  private static final LocalTime DEFAULT_GATE_TIME = LocalTime.of(18, 0);

  /** A pool. {@code today} is the date in its zone. */
  public record PoolView(
      String id,
      String zone,
      String gateTime,
      @Nullable Double latitude,
      @Nullable Double longitude,
      boolean openMeteo,
      @JsonRawValue @Schema(implementation = Object.class) @Nullable String objective,
      boolean stopped,
      double confidence,
      double controlPercent,
      @Nullable String priceSource,
      @Nullable String biddingZone,
      LocalDate today,
      Instant now) {}

  /** The days whose weather, or whose prices, were taken. */
  public record WeatherView(List<LocalDate> days) {}

  /** An entry of the audit trail. */
  public record AuditView(
      Instant at, String actor, @Nullable String pool, String action, String detail) {}

  private final Call call;
  private final PoolLock lock;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final Repairs repairs;

  PoolResource(Call call, PoolLock lock, Forecasts forecasts, DayPrices prices, Repairs repairs) {
    this.prices = prices;
    this.call = call;
    this.lock = lock;
    this.forecasts = forecasts;
    this.repairs = repairs;
  }

  @GET
  @Path("pools")
  @Operation(summary = "List the pools")
  public Paging.Page<PoolView> list(@BeanParam Paging paging) {
    return paging.of(PoolRow.<PoolRow>find("order by id"), this::view);
  }

  @GET
  @Path("pools/{pool}")
  @Operation(summary = "Show a pool")
  public PoolView get(@PathParam("pool") String id) {
    return view(PoolRow.named(id));
  }

  @PUT
  @Path("pools/{pool}")
  @Transactional
  @Operation(
      summary = "Create or replace a pool",
      description =
          "JSON with zone, and optionally gate_time, latitude, longitude, open_meteo, confidence,"
              + " control_percent, price_source, bidding_zone and objective.")
  public PoolView put(@PathParam("pool") String id, byte[] body) {
    JsonObject json = Call.json(body);
    ZoneId zone = Times.zone("zone", json.text("zone"));
    Sql.lock(PoolRow.lockName(Checks.id("pool", id)));
    PoolRow pool =
        PoolRow.<PoolRow>findByIdOptional(id)
            .orElseGet(() -> new PoolRow(id, zone, DEFAULT_GATE_TIME));
    if (!pool.zone.equals(zone.getId())) {
      throw new ConflictException(
          "the pool's days are stored in " + pool.zone + "; its zone cannot change");
    }
    pool.gateTime =
        json.has("gate_time")
            ? Times.timeOfDay("gate_time", json.text("gate_time")).truncatedTo(ChronoUnit.SECONDS)
            : DEFAULT_GATE_TIME;
    pool.openMeteo = json.has("open_meteo") && json.flag("open_meteo");
    boolean located = pool.openMeteo || json.has("latitude") || json.has("longitude");
    pool.latitude = located ? Checks.within("latitude", json.number("latitude"), -90, 90) : null;
    pool.longitude =
        located ? Checks.within("longitude", json.number("longitude"), -180, 180) : null;
    pool.confidence =
        Policy.requireConfidence(
            "confidence", json.numberOr("confidence", Policy.DEFAULT_CONFIDENCE));
    pool.controlPercent =
        ControlGroup.requirePercent("control_percent", json.numberOr("control_percent", 0));
    PriceSource source =
        json.has("price_source") ? json.choice("price_source", PriceSource.values()) : null;
    pool.priceSource = source == null ? null : JsonBuilder.label(source);
    pool.biddingZone = source == null ? null : source.requireZone(json.text("bidding_zone"));
    pool.objective = null;
    if (json.has("objective")) {
      BadInputException.locating(
          "objective", () -> StandingObjective.read(json.object("objective")));
      pool.objective = json.object("objective").toBuilder().toString();
    }
    pool.persist();
    call.audit(id, "pool", json.toBuilder().toString());
    return view(pool);
  }

  @PUT
  @Path("pools/{pool}/weather")
  @Operation(
      summary = "Upload the coming days' weather, to be published before each gate",
      description = "A weather file, or JSON with start, outdoor_c and ghi_w_m2.")
  public WeatherView putWeather(@PathParam("pool") String id, byte[] body) {
    return new WeatherView(
        lock.call(
            id,
            pool ->
                forecasts.keep(
                    pool,
                    Uploads.weather(call, pool.today(call.now()).day(), body),
                    call.actor())));
  }

  @PUT
  @Path("pools/{pool}/prices")
  @Operation(
      summary = "Upload the prices of today and the coming days",
      description = "A table, or a reply of Energy-Charts or ENTSO-E. Only whole days are kept.")
  public WeatherView putPrices(@PathParam("pool") String id, byte[] body) {
    return new WeatherView(
        lock.call(
            id,
            pool ->
                prices.keep(
                    pool, Uploads.prices(call, pool.today(call.now()).day(), body), call.actor())));
  }

  @POST
  @Path("pools/{pool}/stop")
  @Operation(summary = "Emergency stop: release every building, and plan nothing")
  public PoolView stop(@PathParam("pool") String id) {
    return lock.call(
        id,
        pool -> {
          repairs.stop(pool, call.actor());
          return view(pool);
        });
  }

  @DELETE
  @Path("pools/{pool}/stop")
  @Operation(summary = "Resume after a stop")
  public PoolView resume(@PathParam("pool") String id) {
    return lock.call(
        id,
        pool -> {
          repairs.resume(pool, call.actor());
          return view(pool);
        });
  }

  @GET
  @Path("audit")
  @Operation(
      summary = "Who asked for what, newest first",
      description = "The parameter pool narrows it to one pool.")
  public Paging.Page<AuditView> audit(@BeanParam Paging paging) {
    return paging.of(
        call.parameter("pool")
            .map(
                pool ->
                    AuditRow.<AuditRow>find("pool = ?1 order by id desc", Checks.id("pool", pool)))
            .orElseGet(() -> AuditRow.find("order by id desc")),
        row -> new AuditView(row.at, row.actor, row.pool, row.action, row.detail));
  }

  private PoolView view(PoolRow row) {
    return new PoolView(
        row.id,
        row.zone,
        row.gateTime.toString(),
        row.latitude,
        row.longitude,
        row.openMeteo,
        row.objective,
        row.stopped,
        row.confidence,
        row.controlPercent,
        row.priceSource,
        row.biddingZone,
        row.today(call.now()).date(),
        call.now());
  }
}
