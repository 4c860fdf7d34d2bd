package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.message.LoadTopic;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.Weather;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Upload;
import io.flexpool.service.broker.BrokerConnection;
import io.flexpool.service.load.LoadIntake;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The measured load of a pool's grid, and of its stations. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Load")
public class LoadResource {
  private static final String ADDING =
      "The load includes the pool's heat pumps. A file may also hold the outdoor temperature. A"
          + " meter's password also serves as the token.";

  /** Each holds until the next. */
  @RegisterForReflection(targets = {LoadBody.class, LoadReading.class})
  public record LoadBody(List<LoadReading> readings) implements Body {
    public LoadBody {
      Checks.length("readings", readings.size(), 1, LoadIntake.MAX_READINGS);
    }
  }

  /**
   * {@code taken} counts readings, or the slots of a file. {@code feedbackLevel} is what the homes
   * were sent for them, if anything.
   */
  public record LoadReceipt(long taken, int late, int repeated, @Nullable Double feedbackLevel) {}

  private final RequestContext context;
  private final Pools pools;
  private final LoadIntake intake;
  private final BrokerConnection broker;

  LoadResource(RequestContext context, Pools pools, LoadIntake intake, BrokerConnection broker) {
    this.context = context;
    this.pools = pools;
    this.intake = intake;
    this.broker = broker;
  }

  @POST
  @Path("load")
  @Operation(
      summary = "Add readings of the grid's load, or a file of its history",
      description = ADDING)
  public LoadReceipt addLoad(
      @PathParam("pool") String pool, @BeanParam FileParameters parameters, Upload<LoadBody> body) {
    return add(pool, null, parameters, body);
  }

  @POST
  @Path("stations/{station}/load")
  @Operation(
      summary = "Add readings of a station's load, or a file of its history",
      description = ADDING)
  public LoadReceipt addStationLoad(
      @PathParam("pool") String pool,
      @PathParam("station") String station,
      @BeanParam FileParameters parameters,
      Upload<LoadBody> body) {
    return add(pool, station, parameters, body);
  }

  @DELETE
  @Path("load")
  @Transactional
  @Operation(
      summary = "Forget all of the grid's measured load",
      description = "A peak is then planned on the objective's other_load_kw again.")
  public void deleteLoad(@PathParam("pool") String pool) {
    LoadStates.delete(known(pool, null));
    context.audit(pool, "delete_load", "");
  }

  @DELETE
  @Path("stations/{station}/load")
  @Transactional
  @Operation(
      summary = "Forget all of a station's measured load",
      description = "Its limit then holds for the pool's homes alone.")
  public void deleteStationLoad(
      @PathParam("pool") String pool, @PathParam("station") String station) {
    LoadId load = known(pool, station);
    LoadStates.delete(load);
    var unused = LoadStates.lock(load);
    context.audit(pool, "delete_load", station);
  }

  @GET
  @Path("days/{day}/load")
  @Operation(summary = "Show a day's measured and forecast load")
  public LoadView getLoad(
      @PathParam("pool") String pool,
      @PathParam("day") String date,
      @QueryParam("station") @Parameter(description = "Without one, the whole grid's")
          @Nullable String station) {
    return pools.snapshot(
        pool,
        stored ->
            LoadView.of(
                known(pool, RequestContext.given(station).orElse(null)),
                RequestContext.day(pool, date).day(),
                context.now()));
  }

  private LoadReceipt add(
      String pool, @Nullable String station, FileParameters parameters, Upload<LoadBody> body) {
    Optional<List<LoadReading>> readings = body.json().map(LoadBody::readings);
    if (readings.isEmpty()) {
      return pools.inTransaction(() -> addHistory(known(pool, station), parameters, body));
    }
    LoadIntake.Taken taken =
        pools.inTransaction(() -> intake.take(known(pool, station), readings.get()));
    broker.sendFeedback(new LoadTopic(pool, station), taken.feedback());
    return new LoadReceipt(
        readings.get().size(),
        taken.irregular().late(),
        taken.irregular().repeated(),
        taken.level());
  }

  private LoadReceipt addHistory(LoadId load, FileParameters parameters, Upload<LoadBody> body) {
    DataFile file =
        parameters.open(body.file(), PoolRow.named(load.pool()).today(context.now()).day());
    Optional<Weather> weather =
        file.has(Quantity.OUTDOOR) ? Optional.of(file.weather()) : Optional.empty();
    long slots = intake.takeHistory(load, file.powerKw(), weather);
    context.audit(
        load.pool(),
        "load",
        (load.isWhole() ? "" : load.station() + ": ") + slots + " slots; " + file.columnsUsed());
    return new LoadReceipt(slots, 0, 0, null);
  }

  private static LoadId known(String pool, @Nullable String station) {
    return LoadId.of(
        PoolRow.named(pool).id, station == null ? null : StationResource.named(pool, station).id());
  }
}
