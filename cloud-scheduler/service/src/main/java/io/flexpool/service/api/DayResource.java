package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Band;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.body.Records;
import io.flexpool.service.body.Upload;
import io.flexpool.service.cycle.DayPrices;
import io.flexpool.service.cycle.Forecasts;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.Presence;
import io.flexpool.service.storage.ForecastRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.PriceRow;
import io.flexpool.service.storage.RequestRow;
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
      return Records.readOwn(OfferView.class, Messages.OFFER.write(offer).toString());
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

  private final Call call;
  private final PoolLock lock;
  private final Forecasts forecasts;
  private final DayPrices prices;
  private final Presence presence;

  DayResource(Call call, PoolLock lock, Forecasts forecasts, DayPrices prices, Presence presence) {
    this.call = call;
    this.lock = lock;
    this.forecasts = forecasts;
    this.prices = prices;
    this.presence = presence;
  }

  @GET
  @Operation(summary = "Show where a day stands")
  public DayView getDay(@PathParam("pool") String pool, @PathParam("day") String date) {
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
  @Operation(summary = "Publish the day's weather now, which calls for offers")
  public ForecastView putForecast(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @BeanParam FileParameters file,
      Upload<WeatherBody> body) {
    PoolDay day = Call.day(pool, date);
    Weather weather = Forecast.around(day.day(), file.weather(body, day.day()));
    return Records.readOwn(
        ForecastView.class,
        Messages.FORECAST
            .write(lock.call(pool, unused -> forecasts.publish(day, weather, call.actor())))
            .toString());
  }

  @GET
  @Path("prices")
  @Operation(summary = "Show a day's prices, with their source and its licence")
  public PricesView getPrices(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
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
    return OfferRow.offers(Call.day(pool, date)).stream().map(OfferView::of).toList();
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
    PoolDay day = Call.day(pool, date);
    List<Offer> offers = OfferRow.offers(day);
    Band band = presence.band(day, offers);
    return new FlexibilityView(
        Band.baselineKw(offers, day.day().slots()), band.downKw(), band.upKw());
  }
}
