package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Upload;
import io.flexpool.service.load.LoadHistory;
import io.flexpool.service.load.LoadIntake;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadReading;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** The measured load of a pool's grid. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Load")
public class LoadResource {
  private static final int MAX_READINGS = 1000;

  /** Each holds until the next. */
  @RegisterForReflection
  public record LoadBody(List<LoadReading> readings) implements Body {
    public LoadBody {
      Checks.length("readings", readings.size(), 1, MAX_READINGS);
    }
  }

  /** {@code taken} counts readings, or the slots of a file. */
  public record LoadReceipt(long taken, int late, int repeated) {}

  /**
   * A day of the load, by slot.
   *
   * @param measuredKw as it came, whatever its {@code quality}
   * @param unsteeredKw the good slots less the pool's effect, which is what {@code forecastKw} is
   *     of
   * @param monthPeakKw of the good slots from the month's start to the day's end
   * @param lateReadings of the day, for as long as its readings are kept
   */
  public record LoadView(
      Instant start,
      SlotValues measuredKw,
      List<LoadScreening.Quality> quality,
      SlotValues unsteeredKw,
      SlotValues forecastKw,
      SlotValues errorKw,
      @Nullable Double monthPeakKw,
      @Nullable Double unsteeredMonthPeakKw,
      @Nullable LoadReading latest,
      int lateReadings,
      int repeatedReadings) {}

  private final RequestContext context;
  private final Pools pools;
  private final LoadIntake intake;

  LoadResource(RequestContext context, Pools pools, LoadIntake intake) {
    this.context = context;
    this.pools = pools;
    this.intake = intake;
  }

  @POST
  @Path("load")
  @Transactional
  @Operation(
      summary = "Add readings of the grid's load, or a file of its history",
      description =
          "The load includes the pool's heat pumps. A file may also hold the outdoor temperature.")
  public LoadReceipt addLoad(
      @PathParam("pool") String id, @BeanParam FileParameters parameters, Upload<LoadBody> body) {
    PoolRow pool = PoolRow.named(id);
    Optional<List<LoadReading>> readings = body.json().map(LoadBody::readings);
    if (readings.isPresent()) {
      LoadRows.Irregular irregular = intake.take(pool, readings.get());
      return new LoadReceipt(readings.get().size(), irregular.late(), irregular.repeated());
    }
    DataFile file = parameters.open(body.file(), pool.today(context.now()).day());
    Optional<Weather> weather =
        file.has(Quantity.OUTDOOR) ? Optional.of(file.weather()) : Optional.empty();
    long slots = intake.takeHistory(pool, file.powerKw(), weather);
    context.audit(id, "load", slots + " slots; " + file.columnsUsed());
    return new LoadReceipt(slots, 0, 0);
  }

  @DELETE
  @Path("load")
  @Transactional
  @Operation(
      summary = "Forget all of the measured load",
      description = "A peak is then planned on the objective's other_load_kw again.")
  public void deleteLoad(@PathParam("pool") String id) {
    LoadRows.lock(PoolRow.named(id).id);
    LoadRows.deleteAll(id);
    context.audit(id, "delete_load", "");
  }

  @GET
  @Path("days/{day}/load")
  @Operation(summary = "Show a day's measured and forecast load")
  public LoadView getLoad(@PathParam("pool") String pool, @PathParam("day") String date) {
    return pools.snapshot(pool, stored -> view(RequestContext.day(pool, date)));
  }

  private static LoadView view(PoolDay poolDay) {
    LocalDay day = poolDay.day();
    LoadDay load = LoadRows.of(poolDay.pool(), day);
    LoadHistory history = LoadHistory.until(poolDay);
    Series unsteeredKw = history.unsteeredKw();
    LoadRows.Irregular irregular = LoadRows.irregular(poolDay.pool(), day.start(), day.end());
    return new LoadView(
        day.start(),
        load.measuredKw(),
        IntStream.range(0, day.slots())
            .mapToObj(t -> history.screening().at(day.slotStart(t)))
            .toList(),
        unsteeredKw.window(day).values(),
        load.forecastKw().window(0, day.slots()),
        load.errorKw().window(0, day.slots()),
        monthPeakKw(history.screening().goodKw(), day),
        monthPeakKw(unsteeredKw, day),
        LoadRows.latestReading(poolDay.pool()).orElse(null),
        irregular.late(),
        irregular.repeated());
  }

  private static @Nullable Double monthPeakKw(Series loadKw, LocalDay day) {
    Instant start = new LocalDay(day.date().withDayOfMonth(1), day.zone()).start();
    return loadKw.window(start, Slots.index(start, day.end())).values().stream()
        .filter(Double::isFinite)
        .boxed()
        .max(Double::compare)
        .orElse(null);
  }
}
