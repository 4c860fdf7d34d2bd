package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.planner.diary.Band;
import io.flexpool.series.SlotValues;
import io.flexpool.service.delivery.Bar;
import io.flexpool.service.delivery.BuildingDelivery;
import io.flexpool.service.delivery.BuildingSlot;
import io.flexpool.service.delivery.ControlEstimate;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PoolDay;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** What came of a day, for the pool and for each building. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
public class DeliveryResource {
  /** The day's activations. */
  public record Timeline(List<Bar> bars) {}

  /** A building's day. The envelope is the widest that it offers, and empty without an offer. */
  public record BuildingDay(List<BuildingSlot> slots, List<Double> downKw, List<Double> upKw) {}

  @GET
  @Path("delivery")
  @Operation(
      summary =
          "The pool's delivery against its commitment, by slot, with the paper's three metrics")
  public Delivery delivery(@PathParam("pool") String pool, @PathParam("day") String date) {
    return Delivery.of(Call.day(pool, date));
  }

  @GET
  @Path("delivery.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the pool's delivery by slot")
  public Response exportDelivery(@PathParam("pool") String pool, @PathParam("day") String date) {
    return CsvExport.of(
        pool + "-" + Call.day(pool, date).date(),
        "time,committed_kw,scheduled_kw,delivered_kw,unreported_kw,measured_kw,net_effect_kw,firm_kw,hot_water_kw",
        delivery(pool, date).slots(),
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
                slot.hotWaterKw()));
  }

  @GET
  @Path("control-group")
  @Operation(summary = "The buildings that were left alone, and the pool's effect as they show it")
  public ControlEstimate controlGroup(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    return ControlEstimate.of(Call.day(pool, date));
  }

  @GET
  @Path("timeline")
  @Operation(summary = "The activations, grouped when there are many")
  public Timeline timeline(@PathParam("pool") String pool, @PathParam("day") String date) {
    return new Timeline(Bar.of(Call.day(pool, date)));
  }

  @GET
  @Path("buildings")
  @Operation(summary = "Delivery by activated building, the largest shortfall first")
  public Paging.Page<BuildingDelivery> buildings(
      @PathParam("pool") String pool, @PathParam("day") String date, @BeanParam Paging paging) {
    return paging.of(BuildingDelivery.of(Call.day(pool, date)));
  }

  @GET
  @Path("buildings.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the delivery by building")
  public Response exportBuildings(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    return CsvExport.of(
        pool + "-" + day.date() + "-buildings",
        "asset,name,committed_kwh,delivered_kwh,unreported_kwh,stop_reason",
        BuildingDelivery.of(day),
        each ->
            Stream.of(
                each.asset(),
                each.name(),
                each.committedKwh(),
                each.deliveredKwh(),
                each.unreportedKwh(),
                each.stopReason()));
  }

  @GET
  @Path("buildings/{asset}")
  @Operation(summary = "One building's offer, activations and reports, by slot")
  public BuildingDay building(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("asset") String asset) {
    PoolDay day = Call.day(pool, date);
    Optional<Band> band =
        OfferRow.of(day, Checks.id("asset", asset))
            .map(row -> Band.of(List.of(row.offer()), day.day().slots()));
    Function<Function<Band, SlotValues>, List<Double>> side =
        which -> band.map(which).stream().flatMap(kw -> kw.stream().boxed()).toList();
    return new BuildingDay(
        BuildingSlot.of(day, asset), side.apply(Band::downKw), side.apply(Band::upKw));
  }

  @GET
  @Path("buildings/{asset}/reports.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export one building's day")
  public Response exportBuilding(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @PathParam("asset") String asset) {
    return CsvExport.of(
        Checks.id("asset", asset) + "-" + Call.day(pool, date).date(),
        "time,baseline_kw,committed_kw,applied_kw,power_kw,minutes_outside_comfort,stop_reason,hot_water_kw",
        building(pool, date, asset).slots(),
        slot ->
            Stream.of(
                slot.start(),
                slot.baselineKw(),
                slot.committedKw(),
                slot.appliedKw(),
                slot.powerKw(),
                slot.minutesOutsideComfort(),
                slot.stopReason(),
                slot.hotWaterKw()));
  }
}
