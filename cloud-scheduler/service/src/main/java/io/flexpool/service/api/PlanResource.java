package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.inspection.Inspection;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Understood;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.body.Upload;
import io.flexpool.service.operation.rules.DayChange;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.time.LocalDay;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Planning one day of a pool. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Plans")
public class PlanResource {
  private static final int NOT_MET = 422;

  /** How a file was read, with its values for the day. */
  @RegisterForReflection
  public record InspectionView(
      String column,
      List<ColumnView> columns,
      String fileUnit,
      String form,
      double stepSeconds,
      boolean regular,
      String zone,
      int rows,
      String first,
      String last,
      String start,
      String end,
      String unit,
      int missingSlots,
      List<FileGap> gaps,
      SlotValues values) {}

  /** A column of a file. */
  @RegisterForReflection
  public record ColumnView(String name) {}

  /** A time without values. */
  @RegisterForReflection
  public record FileGap(String start, String end) {}

  private final RequestContext context;
  private final Pools pools;
  private final Reconciler reconciler;

  PlanResource(RequestContext context, Pools pools, Reconciler reconciler) {
    this.context = context;
    this.pools = pools;
    this.reconciler = reconciler;
  }

  @POST
  @Path("inspect")
  @Transactional
  @Operation(
      summary =
          "Show how a file of power, or with kind=cost of prices, is read for this day, without"
              + " storing it")
  public InspectionView inspectFile(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @QueryParam("kind") @Nullable String kind,
      @BeanParam FileParameters options,
      byte @Nullable [] body) {
    LocalDay day = RequestContext.day(pool, date).day();
    DataFile file = options.open(body, day);
    Understood found = file.understand("cost".equals(kind) ? Quantity.PRICE : Quantity.POWER);
    return JsonBinding.readOwn(
        InspectionView.class,
        Inspection.of(file, found, day.date(), day.zone()).toJson().toString());
  }

  @POST
  @Path("what-if")
  @Operation(
      summary = "Plan a request beside the others, without storing or sending anything",
      description = RequestBody.DESCRIPTION)
  public PlanView whatIf(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @QueryParam("id") @Nullable String id,
      @BeanParam RequestParameters parameters,
      Upload<RequestBody> body) {
    PoolDay day = RequestContext.day(pool, date);
    Agenda.Item item =
        parameters.item(RequestContext.given(id).orElse(Agenda.MAIN), body, day, context.ignored());
    return PlanView.ofWhatIf(
        day,
        item.request(),
        pools.snapshot(pool, stored -> reconciler.preview(stored, day.date(), item)));
  }

  @POST
  @Path("plan")
  @Operation(
      summary = "Plan now and answer with the commitment, or with 422 and the shortfalls",
      description =
          "With a body, that request is set first, and only if it can be planned. It is the main"
              + " one, unless the parameter id names another.")
  @APIResponseSchema(value = PlanView.class, responseDescription = "The plan")
  @APIResponse(
      responseCode = "422",
      description = "The request is not met",
      content = @Content(schema = @Schema(implementation = PlanView.class)))
  public RestResponse<PlanView> makePlan(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @QueryParam("id") @Nullable String id,
      @BeanParam RequestParameters parameters,
      @org.eclipse.microprofile.openapi.annotations.parameters.RequestBody(required = false)
          @Nullable Upload<RequestBody> body) {
    PoolDay day = RequestContext.day(pool, date);
    Optional<Agenda.Item> item =
        Optional.ofNullable(body)
            .filter(given -> !given.isEmpty())
            .map(
                given ->
                    parameters.item(
                        RequestContext.given(id).orElse(Agenda.MAIN),
                        given,
                        day,
                        context.ignored()));
    DayChange change =
        reconciler.planNow(
            pool,
            day.date(),
            item,
            state -> item.ifPresent(given -> parameters.requireVersion(state, given.id())),
            context.actor());
    PlanView view =
        change.madeAPlan()
            ? getPlan(pool, date)
            : pools.snapshot(
                pool,
                unused ->
                    PlanView.of(
                        day,
                        PlanRow.of(
                            day,
                            change.entry().orElseThrow(),
                            PlanRow.latest(day).map(PlanRow::revision).orElse(0)
                                + (item.isPresent() ? 1 : 0),
                            context.now())));
    return RestResponse.ResponseBuilder.<PlanView>create(change.madeAPlan() ? 200 : NOT_MET)
        .type(MediaType.APPLICATION_JSON)
        .entity(view)
        .build();
  }

  @GET
  @Path("plan")
  @Operation(summary = "Show the plan in force or, if there is none, why the request was not met")
  public PlanView getPlan(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = RequestContext.day(pool, date);
    return pools
        .snapshot(
            pool,
            unused ->
                PlanRow.inForce(day)
                    .or(() -> PlanRow.latest(day))
                    .map(row -> PlanView.of(day, row)))
        .orElseThrow(() -> new NotFoundException("the day has not been planned"));
  }

  @GET
  @Path("schedule.csv")
  @Produces(CsvExport.TYPE)
  @Operation(
      summary = "Export the whole pool's planned power by slot",
      description = "Buildings without an offer count with what they drew on the last whole day.")
  public RestResponse<String> exportSchedule(
      @PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = RequestContext.day(pool, date);
    LocalDay local = day.day();
    return pools.snapshot(
        pool,
        stored -> {
          Ledger ledger = stored.ledger();
          SlotValues offeredKw = ledger.offeredKw(local);
          SlotValues othersKw = ledger.withoutOfferKw(local);
          SlotValues offsetsKw = Delivered.scheduledKw(local, ledger.bookings(local, local));
          return CsvExport.of(
              pool + "-" + day.date() + "-schedule",
              "time,planned_kw,offered_baseline_kw,without_offer_kw,offset_kw",
              IntStream.range(0, local.slots()).boxed().toList(),
              t ->
                  Stream.of(
                      local.slotStart(t),
                      offeredKw.get(t) + othersKw.get(t) + offsetsKw.get(t),
                      offeredKw.get(t),
                      othersKw.get(t),
                      offsetsKw.get(t)));
        });
  }
}
