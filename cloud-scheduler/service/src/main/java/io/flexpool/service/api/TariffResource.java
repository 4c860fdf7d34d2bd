package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonSource;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.TariffRows;
import io.flexpool.tariff.HomeTariff;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** What a pool's households pay for their energy. */
@Path("/api/v1/pools/{pool}/tariffs")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Tariffs")
public class TariffResource {
  /**
   * A tariff's terms, in the pool's currency and with all fees and taxes.
   *
   * @param kind flat, time_of_use or day_ahead
   * @param pricePerKwh for flat, and for time_of_use outside of its periods
   * @param feePerKwh for day_ahead
   * @param from their first day; today if it is left out
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record TariffTerms(
      String kind,
      @Nullable Double pricePerKwh,
      @Nullable Double feePerKwh,
      @Nullable List<TariffPeriod> periods,
      @Nullable String from)
      implements Body {}

  /**
   * Its {@code hours} are such as 22:00-06:00, and its {@code days} are all, weekdays or weekends.
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record TariffPeriod(@Nullable String hours, @Nullable String days, double pricePerKwh) {}

  /** A tariff, with the number of homes that are on it today. */
  public record TariffView(String id, long homes, List<TariffVersion> versions) {}

  /** Its terms from a day on, and the same in words. */
  public record TariffVersion(LocalDate from, TariffTerms terms, String text) {}

  private final RequestContext context;
  private final Pools pools;

  TariffResource(RequestContext context, Pools pools) {
    this.context = context;
    this.pools = pools;
  }

  @GET
  @Operation(summary = "List the tariffs")
  public Paging.Page<TariffView> listTariffs(
      @PathParam("pool") String pool, @BeanParam Paging paging) {
    return pools.snapshot(pool, stored -> paging.of(views(stored.row())));
  }

  @PUT
  @Path("{tariff}")
  @Operation(
      summary = "Create a tariff, or change it from a day on",
      description = "The tariff named default holds for all homes that have no other.")
  public TariffView putTariff(
      @PathParam("pool") String pool, @PathParam("tariff") String id, TariffTerms body) {
    HomeTariff terms = HomeTariff.read(JsonSource.parseOwn(JsonBinding.tree(body).toString()));
    context
        .ignored()
        .addUnused(
            "",
            body,
            Stream.concat(
                    JsonSource.parseOwn(terms.write().toString()).names().stream(),
                    Stream.of("from"))
                .collect(Collectors.toSet()));
    return pools.locked(
        pool,
        held -> {
          TariffRows.Version version =
              new TariffRows.Version(
                  Checks.id("tariff", id), context.dayOrToday(pool, "from", body.from), terms);
          TariffRows.save(pool, version);
          context.audit(
              pool,
              "tariff",
              "%s from %s: %s".formatted(id, version.from(), terms.describe(held.row().currency)));
          return views(held.row()).stream()
              .filter(view -> view.id.equals(id))
              .findFirst()
              .orElseThrow();
        });
  }

  @DELETE
  @Path("{tariff}")
  @Operation(summary = "Delete a tariff, or only its version from one day")
  public void deleteTariff(
      @PathParam("pool") String pool,
      @PathParam("tariff") String id,
      @QueryParam("from") @Nullable String from) {
    Optional<LocalDate> day = RequestContext.given(from).map(text -> Times.date("from", text));
    String what = Checks.id("tariff", id) + day.map(date -> " from " + date).orElse("");
    pools.change(
        pool,
        held -> {
          List<TariffRows.Version> versions =
              TariffRows.of(pool).stream()
                  .filter(
                      version ->
                          version.id().equals(id) && day.map(version.from()::equals).orElse(true))
                  .toList();
          if (versions.isEmpty()) {
            throw new NotFoundException("the pool " + pool + " has no tariff " + what);
          }
          TariffRows.delete(pool, versions);
          context.audit(pool, "delete_tariff", what);
        });
  }

  private List<TariffView> views(PoolRow pool) {
    Map<String, String> assigned =
        TariffRows.on(pool.id, pool.today(context.now()).date()).idByAsset();
    Map<String, Long> homes =
        GatewayRow.assets(pool.id).stream()
            .collect(
                Collectors.groupingBy(
                    asset -> assigned.getOrDefault(asset, TariffRows.DEFAULT),
                    Collectors.counting()));
    return TariffRows.of(pool.id).stream()
        .collect(
            Collectors.groupingBy(
                TariffRows.Version::id,
                TreeMap::new,
                Collectors.mapping(
                    version ->
                        new TariffVersion(
                            version.from(),
                            JsonBinding.readOwn(
                                TariffTerms.class, version.terms().write().toString()),
                            version.terms().describe(pool.currency)),
                    Collectors.toList())))
        .entrySet()
        .stream()
        .map(
            each ->
                new TariffView(
                    each.getKey(), homes.getOrDefault(each.getKey(), 0L), each.getValue()))
        .toList();
  }
}
