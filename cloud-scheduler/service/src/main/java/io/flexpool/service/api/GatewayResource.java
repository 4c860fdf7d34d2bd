package io.flexpool.service.api;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.access.Caller;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.Patch;
import io.flexpool.service.fleet.Attention;
import io.flexpool.service.gateways.FleetSelection;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.service.storage.TariffRows;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A pool's fleet. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
@Tag(name = "Gateways")
public class GatewayResource {
  private static final int MAX_SEARCH_CHARS = 1000;

  /** Which gateways to list, and how. */
  public static class Selection {
    @QueryParam("attention")
    @Parameter(description = "true keeps those that need it")
    @Nullable String attention;

    @QueryParam("search")
    @Parameter(
        description =
            "Words from an id, name, state, health, version, profile, drive or station; case and"
                + " accents do not count")
    @Nullable String search;

    @QueryParam("sort")
    @Parameter(description = "id, name, health, version or delivery")
    @Nullable String sort;

    /** Hidden, since a generated client takes parameters by their place. */
    @QueryParam("behind")
    @Parameter(hidden = true)
    @Nullable String behind;

    List<String> assets(Fleet fleet) {
      return new FleetSelection(
              Fields.flag("attention", attention) ? Fleet.Filter.ATTENTION : Fleet.Filter.ALL,
              RequestContext.plain(
                  "search",
                  Text.printable(RequestContext.given(search).orElse("")),
                  MAX_SEARCH_CHARS),
              Fields.flag("behind", behind),
              Fields.choice(
                  "sort", RequestContext.given(sort).orElse("id"), FleetSelection.Order.values()))
          .assets(fleet);
    }
  }

  /**
   * What is left out stays. A station of null or "" puts the home behind none, and such a tariff
   * puts it on the default. A tariff holds from {@code tariffFrom}, or else from today.
   */
  @RegisterForReflection
  public record GatewayName(
      @Nullable String name,
      @Nullable String station,
      @Nullable String tariff,
      @Nullable String tariffFrom)
      implements Body, Patch.Lenient {}

  private final RequestContext context;
  private final GatewayAvailability availability;

  GatewayResource(RequestContext context, GatewayAvailability availability) {
    this.context = context;
    this.availability = availability;
  }

  @GET
  @Path("gateways")
  @Operation(summary = "List gateways")
  public Paging.Page<GatewayRow> listGateways(
      @PathParam("pool") String pool, @BeanParam Selection selection, @BeanParam Paging paging) {
    Fleet fleet = fleet(pool);
    return paging.of(selection.assets(fleet), fleet::get);
  }

  @GET
  @Path("gateways.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the gateways")
  public RestResponse<String> exportGateways(
      @PathParam("pool") String pool, @BeanParam Selection selection) {
    Fleet fleet = fleet(pool);
    return CsvExport.of(
        pool + "-gateways",
        "asset,name,online,since,phase,opted_out,revoked,note,health,agent_version,profile,drive,delivered_percent,release,station,tariff,last_contact,behind,attention,attention_since,attention_until,advice",
        fleet.get(selection.assets(fleet)),
        row ->
            Stream.of(
                row.asset(),
                row.name(),
                row.online(),
                row.since(),
                row.phase(),
                row.optedOut(),
                row.revoked(),
                row.note(),
                row.health(),
                row.agentVersion(),
                row.profile(),
                row.drive(),
                row.deliveredPercent(),
                JsonBuilder.label(row.release()),
                row.station(),
                row.tariff(),
                row.lastContact(),
                row.behind(),
                attention(row, Attention::title),
                attention(row, Attention::since),
                attention(row, Attention::until),
                attention(row, Attention::advice)));
  }

  private static @Nullable Object attention(
      GatewayRow row, Function<Attention, @Nullable Object> part) {
    return Optional.ofNullable(row.attention()).map(part).orElse(null);
  }

  @GET
  @Path("gateways/{asset}")
  @Operation(summary = "Show a gateway")
  public GatewayRow getGateway(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    return fleet(pool)
        .get(Checks.id("asset", asset))
        .orElseThrow(() -> new NotFoundException("the pool " + pool + " has no gateway " + asset));
  }

  @PATCH
  @Path("gateways/{asset}")
  @Operation(summary = "Rename a gateway, or change its station or its tariff")
  public GatewayRow renameGateway(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      Patch<GatewayName> changes) {
    GatewayRow before = getGateway(pool, asset);
    GatewayName next =
        changes.applyTo(
            JsonNodeFactory.instance
                .objectNode()
                .put("name", before.name())
                .put("station", before.station())
                .put("tariff", before.tariff()));
    String name = RequestContext.plain("name", next.name, NewGateway.MAX_NAME_CHARS);
    String station = RequestContext.given(next.station).orElse(null);
    if (!Objects.equals(station, before.station())) {
      StationRows.assign(pool, asset, station);
      context.auditAbout(pool, asset, "move", "");
    }
    String tariff = RequestContext.given(next.tariff).orElse(null);
    if (!Objects.equals(tariff, before.tariff())
        || RequestContext.given(next.tariffFrom).isPresent()) {
      TariffRows.assign(
          pool,
          asset,
          new TariffRows.HomeTariffChange(
              context.dayOrToday(pool, "tariff_from", next.tariffFrom), tariff));
      context.auditAbout(pool, asset, "set_tariff", "");
    }
    if (!name.equals(before.name())) {
      GatewayRow.rename(pool, asset, name);
      context.auditAbout(pool, asset, "rename", "");
    }
    return getGateway(pool, asset);
  }

  private Fleet fleet(String pool) {
    Fleet fleet = availability.fleet(pool);
    return context.rights().role() == Caller.Role.INSTALLER ? fleet.hidingBreaks() : fleet;
  }
}
