package io.flexpool.service.api;

import io.flexpool.flexibility.Agenda;
import io.flexpool.inspection.Inspection;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Understood;
import io.flexpool.service.body.Records;
import io.flexpool.service.body.Upload;
import io.flexpool.service.cycle.DayPlanner;
import io.flexpool.service.cycle.PoolLock;
import io.flexpool.service.cycle.Requests;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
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
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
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

  private final Call call;
  private final PoolLock lock;
  private final DayPlanner planner;
  private final Requests requests;

  PlanResource(Call call, PoolLock lock, DayPlanner planner, Requests requests) {
    this.call = call;
    this.lock = lock;
    this.planner = planner;
    this.requests = requests;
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
    LocalDay day = Call.day(pool, date).day();
    DataFile file = options.open(body, day);
    Understood found = file.understand("cost".equals(kind) ? Quantity.PRICE : Quantity.POWER);
    return Records.readOwn(
        InspectionView.class,
        Inspection.of(file, found, day.date(), day.zone()).toJson().toString());
  }

  @POST
  @Path("what-if")
  @Transactional
  @Operation(
      summary = "Plan a request beside the others, without storing or sending anything",
      description = RequestBody.DESCRIPTION)
  public PlanView whatIf(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @QueryParam("id") @Nullable String id,
      @BeanParam RequestParameters parameters,
      Upload<RequestBody> body) {
    PoolDay day = Call.day(pool, date);
    Agenda.Item item = parameters.item(Call.given(id).orElse(Agenda.MAIN), body, day.day());
    return PlanView.ofWhatIf(day, item.request(), planner.whatIf(day, item));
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
    PoolDay day = Call.day(pool, date);
    Optional<Agenda.Item> item =
        Optional.ofNullable(body)
            .filter(given -> !given.isEmpty())
            .map(given -> parameters.item(Call.given(id).orElse(Agenda.MAIN), given, day.day()));
    return lock.call(
        pool,
        row -> {
          item.ifPresent(given -> requests.put(day, given, call.actor()));
          boolean committed = planner.planOnDemand(row, day, call.actor()).committed;
          RestResponse<PlanView> answer =
              RestResponse.ResponseBuilder.<PlanView>create(committed ? 200 : NOT_MET)
                  .type(MediaType.APPLICATION_JSON)
                  .entity(PlanView.of(day, PlanRow.latest(day).orElseThrow()))
                  .build();
          if (item.isPresent() && !committed) {
            // Thrown, so that the transaction and the request in it are rolled back.
            throw new WebApplicationException(answer.toResponse());
          }
          return answer;
        });
  }

  @GET
  @Path("plan")
  @Transactional
  @Operation(summary = "Show the plan in force or, if there is none, why the request was not met")
  public PlanView getPlan(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    return PlanRow.inForce(day)
        .or(() -> PlanRow.latest(day))
        .map(row -> PlanView.of(day, row))
        .orElseThrow(() -> new NotFoundException("the day has not been planned"));
  }
}
