package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.body.Body;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
import io.flexpool.service.storage.OutlookDay;
import io.flexpool.service.storage.OutlookRows;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.RequestRows;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.time.Slots;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** A pool's stations: parts of its grid, each with a limit on its whole load. */
@Path("/api/v1/pools/{pool}/stations")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Stations")
public class StationResource {
  /** Without {@code limitKw}, a station only serves the requests that name it. */
  @RegisterForReflection
  public record StationSettings(@Nullable Double limitKw, @Nullable String name) implements Body {}

  /**
   * A station, as it stands now.
   *
   * @param plannedPeakKw the highest that its load is expected to reach in the rest of today, with
   *     the plan
   * @param bookedKw the offsets that the plan has for its homes in this slot
   * @param loweredHomes how many homes feedback lowered in the last slot that they have reported
   */
  public record StationView(
      String id,
      String name,
      @Nullable Double limitKw,
      int homes,
      LoadView.LoadStatus now,
      boolean hasForecast,
      double plannedPeakKw,
      double bookedKw,
      int loweredHomes) {}

  private final RequestContext context;
  private final Pools pools;

  StationResource(RequestContext context, Pools pools) {
    this.context = context;
    this.pools = pools;
  }

  @GET
  @Operation(summary = "List the stations")
  public Paging.Page<StationView> listStations(
      @PathParam("pool") String pool, @BeanParam Paging paging) {
    return pools.snapshot(pool, stored -> paging.of(views(stored.row(), StationRows.of(pool))));
  }

  @GET
  @Path("{station}")
  @Operation(summary = "Show a station")
  public StationView getStation(@PathParam("pool") String pool, @PathParam("station") String id) {
    return pools.snapshot(pool, stored -> views(stored.row(), List.of(named(pool, id))).get(0));
  }

  @PUT
  @Path("{station}")
  @Operation(
      summary = "Create or replace a station",
      description = "Its limit holds for its whole load, with the pool's heat pumps in it.")
  public StationView putStation(
      @PathParam("pool") String pool, @PathParam("station") String id, StationSettings settings) {
    StationRows.Station station =
        new StationRows.Station(
            Checks.id("station", id),
            RequestContext.plain("name", settings.name, NewGateway.MAX_NAME_CHARS),
            settings.limitKw == null
                ? Double.NaN
                : Checks.within("limit_kw", settings.limitKw, 0, 1e8));
    return pools.locked(
        pool,
        held -> {
          StationRows.save(held, station);
          context.audit(
              pool,
              "station",
              id
                  + ": "
                  + (station.hasLimit() ? Text.number(station.limitKw()) + " kW" : "no limit"));
          return views(held.row(), List.of(station)).get(0);
        });
  }

  @DELETE
  @Path("{station}")
  @Operation(
      summary = "Delete a station with its load and its meters",
      description =
          "Its homes stay in the pool. No contract, and no request of today or later, may name it.")
  public void deleteStation(@PathParam("pool") String pool, @PathParam("station") String id) {
    pools.change(
        pool,
        held -> {
          if (RequestRows.anyAt(held.row().today(context.now()), named(pool, id).id())) {
            throw new ConflictException(
                "a request of today or later names the station " + id + "; withdraw it first");
          }
          if (ContractRow.of(pool).stream()
              .anyMatch(row -> id.equals(Contract.of(row).settings().station()))) {
            throw new ConflictException(
                "a contract names the station " + id + "; change or delete it first");
          }
          StationRows.delete(held, id);
          context.audit(pool, "delete_station", id);
        });
  }

  static StationRows.Station named(String pool, String id) {
    return StationRows.find(pool, id)
        .orElseThrow(() -> new NotFoundException("the pool " + pool + " has no station " + id));
  }

  private List<StationView> views(PoolRow pool, List<StationRows.Station> stations) {
    Instant now = context.now();
    PoolDay today = pool.today(now);
    int slot = Slots.index(today.day().start(), now);
    Map<String, Set<String>> members = StationRows.members(pool.id);
    Map<String, LoadState> states = LoadStates.of(pool.id);
    Map<String, OutlookDay> outlooks = OutlookRows.of(today);
    Map<String, Integer> lowered =
        SlotReportRow.loweredByFeedback(pool.id, Slots.plus(Slots.floor(now), -1));
    return stations.stream()
        .map(
            station -> {
              OutlookDay outlook =
                  outlooks.getOrDefault(station.id(), OutlookDay.unknown(today.day()));
              return new StationView(
                  station.id(),
                  station.name(),
                  LoadView.known(station.limitKw()),
                  members.getOrDefault(station.id(), Set.of()).size(),
                  LoadView.LoadStatus.of(Optional.ofNullable(states.get(station.id())), now),
                  outlook.forecast().isPresent(),
                  outlook.plannedPeakKw(slot),
                  outlook.bookedKw().get(slot),
                  lowered.getOrDefault(station.id(), 0));
            })
        .toList();
  }
}
