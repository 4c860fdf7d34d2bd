package io.flexpool.service.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Patch;
import io.flexpool.service.body.Upload;
import io.flexpool.service.feeds.DayPrices;
import io.flexpool.service.feeds.Forecasts;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.EmergencyStop;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.Erasure;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.time.Times;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Pools: their settings, weather and prices. */
@Path("/api/v1/pools")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Pools")
public class PoolResource {
  /** A pool. {@code today} is the date in its zone. */
  public record PoolView(
      String id,
      String zone,
      String gateTime,
      @Nullable Double latitude,
      @Nullable Double longitude,
      boolean openMeteo,
      @Schema(implementation = PoolSettings.ObjectiveSettings.class) @Nullable JsonObject objective,
      boolean stopped,
      double confidence,
      double controlPercent,
      @Nullable String priceSource,
      @Nullable String biddingZone,
      String currency,
      List<LocalDate> holidays,
      boolean makeUpLosses,
      String issuer,
      @Nullable Double eurRate,
      LocalDate today,
      Instant now) {}

  /** The days whose weather, or whose prices, were taken. */
  public record KeptDays(List<LocalDate> days) {}

  /** The days from today on that have weather from a file, weather from Open-Meteo, and prices. */
  public record Coverage(
      List<LocalDate> uploadedWeather, List<LocalDate> fetchedWeather, List<LocalDate> prices) {}

  /** How far a new pool has come. The numbers count gateways. */
  public record Progress(
      boolean weather,
      boolean objective,
      long enrolled,
      long online,
      long offering,
      boolean planned,
      boolean load) {}

  private final RequestContext context;
  private final Pools pools;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final EmergencyStop stop;
  private final GatewayAvailability availability;
  private final ObjectMapper mapper;

  PoolResource(
      RequestContext context,
      Pools pools,
      Forecasts forecasts,
      DayPrices prices,
      EmergencyStop stop,
      GatewayAvailability availability,
      ObjectMapper mapper) {
    this.context = context;
    this.pools = pools;
    this.forecasts = forecasts;
    this.prices = prices;
    this.stop = stop;
    this.availability = availability;
    this.mapper = mapper;
  }

  @GET
  @Operation(summary = "List the pools in which the caller has rights")
  public Paging.Page<PoolView> listPools(@BeanParam Paging paging) {
    return paging.of(
        PoolRow.inOrder().list().stream()
            .filter(row -> context.rights().covers(row.id))
            .map(this::view)
            .toList());
  }

  @GET
  @Path("{pool}")
  @Operation(summary = "Show a pool")
  public PoolView getPool(@PathParam("pool") String id) {
    return view(PoolRow.named(id));
  }

  @PUT
  @Path("{pool}")
  @Operation(summary = "Create or replace a pool")
  public PoolView putPool(@PathParam("pool") String id, PoolSettings settings) {
    ZoneId zone = Times.zone("zone", settings.zone());
    return pools.lockedOrNew(
        id,
        () -> new PoolRow(id, zone, PoolSettings.DEFAULT_GATE_TIME),
        pool -> save(pool, settings));
  }

  @PATCH
  @Path("{pool}")
  @Operation(
      summary = "Change some of a pool's settings",
      description = "A null sets one to its default.")
  public PoolView patchPool(@PathParam("pool") String id, Patch<PoolSettings> changes) {
    return pools.locked(
        id,
        pool ->
            save(
                pool,
                changes.applyTo(
                    JsonBinding.readOwn(
                        ObjectNode.class, mapper.valueToTree(view(pool.row())).toString()))));
  }

  @DELETE
  @Path("{pool}")
  @Operation(
      summary = "Delete a pool with all its data, and lock its gateways out",
      description =
          "It must be stopped. Unless immediately=true, each gateway that is online must have"
              + " confirmed that.")
  public void deletePool(
      @PathParam("pool") String id, @QueryParam("immediately") @Nullable String immediately) {
    pools.change(
        id,
        pool -> {
          if (!pool.row().stopped) {
            throw new ConflictException("stop the pool first, so that its buildings are released");
          }
          long waiting = availability.fleet(id).count(Fleet.Filter.STOPPING);
          if (waiting > 0 && !Fields.flag("immediately", immediately)) {
            throw new ConflictException(
                waiting + " gateways that are online have yet to confirm the stop");
          }
          Locks.settlement(id);
          Erasure.pool(pool, context.now());
          context.audit(id, "delete_pool", "");
        });
  }

  @GET
  @Path("{pool}/progress")
  @Transactional
  @Operation(summary = "Show which steps of its set-up a pool has taken")
  public Progress getProgress(@PathParam("pool") String id) {
    PoolRow pool = PoolRow.named(id);
    Fleet fleet = availability.fleet(id);
    return new Progress(
        pool.openMeteo || ForecastRow.anyOf(id),
        pool.objective != null || RequestRows.anyOf(id),
        fleet.count(Fleet.Filter.ENROLLED),
        fleet.count(Fleet.Filter.ONLINE),
        fleet.count(Fleet.Filter.OFFERING),
        PlanRow.anyOf(id),
        !LoadStates.of(id).isEmpty());
  }

  @GET
  @Path("{pool}/coverage")
  @Transactional
  @Operation(summary = "Show for which days from today on the weather and the prices are there")
  public Coverage getCoverage(@PathParam("pool") String id) {
    PoolDay today = PoolRow.named(id).today(context.now());
    return new Coverage(
        ForecastRow.daysFrom(today, false),
        ForecastRow.daysFrom(today, true),
        PriceRow.daysFrom(today));
  }

  @PUT
  @Path("{pool}/weather")
  @Operation(summary = "Upload the coming days' weather, to be published before each gate")
  public KeptDays putWeather(
      @PathParam("pool") String id, @BeanParam FileParameters file, Upload<WeatherBody> body) {
    return new KeptDays(
        pools.locked(
            id,
            pool ->
                forecasts.keep(
                    pool,
                    file.weather(body, pool.row().today(context.now()).day()),
                    context.actor())));
  }

  @PUT
  @Path("{pool}/prices")
  @Operation(
      summary = "Upload the prices of today and the coming days",
      description = "A table, or a reply of Energy-Charts or ENTSO-E. Only whole days are kept.")
  public KeptDays putPrices(
      @PathParam("pool") String id, @BeanParam FileParameters file, byte @Nullable [] body) {
    return new KeptDays(
        pools.locked(
            id,
            pool ->
                prices.keep(
                    pool,
                    file.open(body, pool.row().today(context.now()).day()).prices(),
                    context.actor())));
  }

  private PoolView save(LockedPool held, PoolSettings settings) {
    PoolRow pool = held.row();
    settings.applyTo(held, context.ignored());
    pool.persist();
    context.audit(pool.id, "pool", mapper.valueToTree(settings).toString());
    return view(pool);
  }

  private PoolView view(PoolRow row) {
    return view(row, row.stopped || stop.isPending(row.id), context.now());
  }

  static PoolView view(PoolRow row, boolean stopped, Instant now) {
    return new PoolView(
        row.id,
        row.zone,
        row.gateTime.toString(),
        row.latitude,
        row.longitude,
        row.openMeteo,
        row.objective == null ? null : JsonSource.parseOwn(row.objective),
        stopped,
        row.confidence,
        row.controlPercent,
        row.priceSource,
        row.biddingZone,
        row.currency,
        row.holidays().dates().stream().sorted().toList(),
        row.makeUpLosses,
        row.issuer,
        row.eurRate,
        row.today(now).date(),
        now);
  }
}
