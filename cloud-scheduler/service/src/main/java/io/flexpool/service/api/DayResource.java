package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.planner.Plan;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.diary.Band;
import io.flexpool.planner.problem.Goal;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Upload;
import io.flexpool.service.feeds.DayPrices;
import io.flexpool.service.feeds.Forecasts;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.DayState;
import io.flexpool.service.operation.rules.Missing;
import io.flexpool.service.operation.rules.PlanBasis;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.StoredPool;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** What is known of one day of a pool before it is planned: weather, prices and offers. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Days")
public class DayResource {
  /**
   * Where a day stands.
   *
   * @param planRevision that of the plan in force
   * @param plannedAt when it was last planned, and {@code plannedBecause} why; revisions do not
   *     count
   * @param missing what it lacks to be planned as it should be
   * @param expectedSaving of a plan for the lowest cost, in {@code savingCurrency}
   */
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
      double atRiskKwh,
      @Nullable Instant plannedAt,
      @Nullable String plannedBecause,
      boolean timeRanOut,
      List<MissingView> missing,
      @Nullable Double expectedSaving,
      @Nullable String savingCurrency) {}

  /** Something that a day lacks, as a code and in words. */
  public record MissingView(Missing what, String reason) {}

  /** The forecast message. */
  @RegisterForReflection
  public record ForecastView(
      int version,
      String day,
      String zone,
      Instant issuedAt,
      Instant gate,
      Instant start,
      SlotValues outdoorC,
      @JsonProperty("ghi_w_m2") SlotValues ghiWM2) {}

  /** The offer message. */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record OfferView(
      int version,
      String day,
      String zone,
      String asset,
      Instant issuedAt,
      double risk,
      int recoverySlots,
      int maxActivations,
      SlotValues baselineKw,
      List<EnvelopeView> envelopes,
      List<ShiftView> shifts,
      @Nullable JsonObject baseline,
      @Nullable JsonObject store) {
    static OfferView of(Offer offer) {
      return JsonBinding.readOwn(OfferView.class, Messages.OFFER.write(offer).toString());
    }
  }

  /** The offsets that a building bears for one duration, by start slot. */
  @RegisterForReflection
  public record EnvelopeView(int durationSlots, SlotValues downKw, SlotValues upKw) {}

  /** An activation on offer, with its lead and its rebound. */
  @RegisterForReflection
  public record ShiftView(
      int leadSlots,
      double leadShare,
      int durationSlots,
      int reboundSlots,
      double reboundShare,
      SlotValues kw) {}

  /** The sum of the offers, by slot. */
  public record FlexibilityView(SlotValues baselineKw, SlotValues downKw, SlotValues upKw) {}

  /** A day's prices. */
  public record PricesView(
      Instant start, String currency, String source, String licence, SlotValues pricesPerMwh) {}

  private final RequestContext context;
  private final Pools pools;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final GatewayAvailability availability;

  DayResource(
      RequestContext context,
      Pools pools,
      Forecasts forecasts,
      DayPrices prices,
      GatewayAvailability availability) {
    this.context = context;
    this.pools = pools;
    this.forecasts = forecasts;
    this.prices = prices;
    this.availability = availability;
  }

  @GET
  @Operation(summary = "Show where a day stands")
  public DayView getDay(@PathParam("pool") String pool, @PathParam("day") String date) {
    return pools.snapshot(pool, stored -> view(stored, stored.day(Times.date("day", date))));
  }

  private DayView view(StoredPool pool, DayState state) {
    PoolDay day = state.day();
    Optional<ForecastRow> forecast = ForecastRow.of(day);
    Optional<DayPlan> plan = state.plan().map(DayState.PlanInForce::plan);
    Optional<Plan> saving =
        plan.map(DayPlan::plan)
            .filter(
                each ->
                    each.goal() == Goal.LOWEST_COST
                        && state.basis().filter(PlanBasis::halted).isEmpty());
    return new DayView(
        day.day().start(),
        day.day().slots(),
        day.gate(),
        forecast.map(row -> row.published).orElse(false),
        forecast.map(row -> row.failure).orElse(null),
        prices.areLate(pool.row(), day)
            ? PriceRow.of(day).map(row -> row.failure).orElse("none have been uploaded or fetched")
            : null,
        state.offers().all(),
        state.hasPendingRequests(),
        PlanRow.inForce(day).map(PlanRow::revision).orElse(null),
        state.plan().map(DayState.PlanInForce::atRiskKwh).orElse(0.0),
        state.basis().map(PlanBasis::plannedAt).orElse(null),
        state.basis().map(basis -> basis.trigger().reason()).orElse(null),
        plan.filter(DayPlan::timeRanOut).isPresent(),
        Missing.of(pool.pool(), state).stream()
            .map(each -> new MissingView(each, each.reason()))
            .toList(),
        saving.map(each -> 0 - each.objective()).orElse(null),
        saving.map(Plan::unit).orElse(null));
  }

  @PUT
  @Path("forecast")
  @Operation(summary = "Publish the day's weather now, which calls for offers")
  public ForecastView putForecast(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @BeanParam FileParameters file,
      Upload<WeatherBody> body) {
    PoolDay day = RequestContext.day(pool, date);
    Weather weather = Forecast.around(day.day(), file.weather(body, day.day()));
    return JsonBinding.readOwn(
        ForecastView.class,
        Messages.FORECAST
            .write(
                pools.locked(pool, held -> forecasts.publish(held, day, weather, context.actor())))
            .toString());
  }

  @GET
  @Path("prices")
  @Operation(summary = "Show a day's prices, with their source and its licence")
  public PricesView getPrices(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = RequestContext.day(pool, date);
    PriceRow row =
        PriceRow.of(day)
            .filter(known -> known.perMwh.length > 0)
            .orElseThrow(() -> new NotFoundException("the day has no prices"));
    return new PricesView(
        day.day().start(), row.currency, row.source, row.licence, SlotValues.of(row.perMwh));
  }

  @GET
  @Path("offers")
  @Transactional
  @Operation(summary = "The day's offers, as an array that 'flexpool plan' reads")
  public List<OfferView> listOffers(@PathParam("pool") String pool, @PathParam("day") String date) {
    return pools.current(pool).ledger().offers(RequestContext.day(pool, date).day()).stream()
        .map(OfferView::of)
        .toList();
  }

  @GET
  @Path("flexibility")
  @Transactional
  @Operation(
      summary =
          "The pool's baseline, and the most that it could shift if all started in the same slot",
      description =
          "Until the day is over, gateways that cannot be counted on add nothing but their"
              + " baselines.")
  public FlexibilityView getFlexibility(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    Band band = availability.band(RequestContext.day(pool, date));
    return new FlexibilityView(band.baselineKw(), band.downKw(), band.upKw());
  }
}
