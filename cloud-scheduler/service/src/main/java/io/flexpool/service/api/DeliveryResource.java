package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.planner.diary.Band;
import io.flexpool.series.SlotValues;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.delivery.Bar;
import io.flexpool.service.delivery.BuildingDelivery;
import io.flexpool.service.delivery.BuildingSlot;
import io.flexpool.service.delivery.ControlEstimate;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.delivery.StoredDay;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.OfferRow;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;

/** What came of a day, for the pool and for each building. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
@Tag(name = "Delivery")
public class DeliveryResource {
  /** The day's activations. */
  public record Timeline(List<Bar> bars) {}

  /** A building's day. The envelope is the widest that it offers, and empty without an offer. */
  public record BuildingDay(
      List<BuildingSlot> slots, SlotValues downKw, SlotValues upKw, HouseholdBalance balance) {}

  @GET
  @Path("delivery")
  @Operation(
      summary =
          "The pool's delivery against its commitment, by slot, with the paper's three metrics")
  public Delivery getDelivery(@PathParam("pool") String pool, @PathParam("day") String date) {
    return Delivery.of(RequestContext.day(pool, date));
  }

  @GET
  @Path("delivery.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the pool's delivery by slot")
  public RestResponse<String> exportDelivery(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    return CsvExport.of(
        pool + "-" + RequestContext.day(pool, date).date(),
        "time,committed_kw,scheduled_kw,delivered_kw,unreported_kw,measured_kw,net_effect_kw,firm_kw,hot_water_kw,balance_promised_kw,balance_delivered_kw",
        getDelivery(pool, date).slots(),
        slot ->
            Stream.of(
                slot.start(),
                slot.committedKw(),
                slot.scheduledKw(),
                slot.deliveredKw(),
                slot.unreportedKw(),
                slot.measuredKw(),
                slot.netEffectKw(),
                slot.firmKw(),
                slot.hotWaterKw(),
                slot.balancePromisedKw(),
                slot.balanceDeliveredKw()));
  }

  @GET
  @Path("control-group")
  @Operation(summary = "The buildings that were left alone, and the pool's effect as they show it")
  public ControlEstimate getControlGroup(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    return ControlEstimate.of(RequestContext.day(pool, date));
  }

  @GET
  @Path("timeline")
  @Operation(summary = "The activations, grouped when there are many")
  public Timeline getTimeline(@PathParam("pool") String pool, @PathParam("day") String date) {
    return new Timeline(Bar.of(RequestContext.day(pool, date)));
  }

  @GET
  @Path("buildings")
  @Operation(summary = "Delivery by activated building, the largest shortfall first")
  public Paging.Page<BuildingDelivery> listBuildings(
      @PathParam("pool") String pool, @PathParam("day") String date, @BeanParam Paging paging) {
    return paging.of(BuildingDelivery.of(RequestContext.day(pool, date)));
  }

  @GET
  @Path("buildings.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the delivery by building")
  public RestResponse<String> exportBuildings(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = RequestContext.day(pool, date);
    return CsvExport.of(
        pool + "-" + day.date() + "-buildings",
        "asset,name,committed_kwh,delivered_kwh,unreported_kwh,stop_reason,balance_promised_kwh,balance_delivered_kwh",
        BuildingDelivery.of(day),
        each ->
            Stream.of(
                each.asset(),
                each.name(),
                each.committedKwh(),
                each.deliveredKwh(),
                each.unreportedKwh(),
                each.stopReason(),
                each.balance().promisedKwh(),
                each.balance().deliveredKwh()));
  }

  @GET
  @Path("buildings/{asset}")
  @Operation(summary = "One building's offer, activations and reports, by slot")
  public BuildingDay getBuilding(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("asset") String asset) {
    PoolDay day = RequestContext.day(pool, date);
    Optional<Band> band =
        OfferRow.of(day, Checks.id("asset", asset))
            .map(row -> Band.of(List.of(row.offer()), day.day().slots()));
    return new BuildingDay(
        BuildingSlot.of(day, asset),
        band.map(Band::downKw).orElse(SlotValues.of()),
        band.map(Band::upKw).orElse(SlotValues.of()),
        new StoredDay(day).households().getOrDefault(asset, HouseholdBalance.NONE));
  }

  @GET
  @Path("buildings/{asset}/reports.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export one building's day")
  public RestResponse<String> exportBuilding(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("asset") String asset) {
    return CsvExport.of(
        Checks.id("asset", asset) + "-" + RequestContext.day(pool, date).date(),
        "time,baseline_kw,committed_kw,applied_kw,power_kw,minutes_outside_comfort,stop_reason,hot_water_kw,grid_limit_kw",
        getBuilding(pool, date, asset).slots(),
        slot ->
            Stream.of(
                slot.start(),
                slot.baselineKw(),
                slot.committedKw(),
                slot.appliedKw(),
                slot.powerKw(),
                slot.minutesOutsideComfort(),
                slot.stopReason(),
                slot.hotWaterKw(),
                slot.gridLimit() == null ? null : slot.gridLimit().kw()));
  }
}
