package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.message.GridLimit;
import io.flexpool.series.SlotValues;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.intake.Refusals;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.settlement.HouseholdStatement;
import io.flexpool.service.settlement.Settlement;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.Erasure;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.ManagedGateway;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.TariffRows;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** All that the service holds of one household. */
@Path("/api/v1/pools/{pool}/gateways/{asset}/data")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Gateways")
public class HouseholdDataResource {
  /** {@code gateway} is null for one that has only ever sent offers. */
  public record HouseholdData(
      String pool,
      String asset,
      Instant exportedAt,
      @Nullable GatewayRow gateway,
      List<DayResource.OfferView> offers,
      List<PastActivation> activations,
      List<PastReport> reports,
      List<HouseholdStatement.HouseholdDay> days,
      List<TariffRows.HomeTariffChange> tariffs,
      List<ServiceResource.AuditView> audit,
      TermsResource.@Nullable TermsView terms,
      ManagementResource.@Nullable CheckView check) {}

  /** What it was asked to do. */
  public record PastActivation(
      Instant start, SlotValues offsetsKw, SlotValues baselineKw, boolean withdrawn) {}

  /** What it reported of a slot. */
  public record PastReport(
      Instant start,
      @Nullable Double powerKw,
      @Nullable Double hotWaterKw,
      double offsetKw,
      @Nullable Double minutesOutsideComfort,
      @Nullable String stopReason,
      @Nullable GridLimit gridLimit,
      double feedbackMinutes) {}

  private final RequestContext context;
  private final Pools pools;
  private final Refusals refusals;
  private final Settlement settlement;
  private final GatewayAvailability availability;

  HouseholdDataResource(
      RequestContext context,
      Pools pools,
      Refusals refusals,
      Settlement settlement,
      GatewayAvailability availability) {
    this.context = context;
    this.pools = pools;
    this.refusals = refusals;
    this.settlement = settlement;
    this.availability = availability;
  }

  @GET
  @Transactional
  @Operation(summary = "Export a household's data")
  public RestResponse<HouseholdData> exportHousehold(
      @PathParam("pool") String pool, @PathParam("asset") String asset) {
    LocalDate today = PoolRow.named(pool).today(context.now()).date();
    Optional<ManagedGateway> managed = ManagedGateway.of(pool, Checks.id("asset", asset));
    HouseholdData data =
        new HouseholdData(
            pool,
            Checks.id("asset", asset),
            context.now(),
            availability.fleet(pool).get(asset).orElse(null),
            OfferRow.ofHousehold(pool, asset).stream().map(DayResource.OfferView::of).toList(),
            ActivationRow.ofHousehold(pool, asset).stream()
                .map(
                    row ->
                        new PastActivation(
                            row.startAt,
                            SlotValues.of(row.offsetsKw),
                            SlotValues.of(row.baselineKw),
                            row.withdrawn))
                .toList(),
            SlotReportRow.ofHousehold(pool, asset).stream()
                .map(
                    row ->
                        new PastReport(
                            row.startAt,
                            row.powerKw,
                            row.hotWaterKw,
                            row.offsetKw,
                            row.minutesOutsideComfort,
                            row.stopReason,
                            row.gridLimit(),
                            row.feedbackMinutes))
                .toList(),
            HouseholdStatement.days(pool, Settlement.BEGINNING, today, asset),
            TariffRows.ofHome(pool, asset),
            AuditRow.about(pool, asset).stream().map(ServiceResource.AuditView::of).toList(),
            managed.map(TermsResource.TermsView::of).orElse(null),
            managed.map(ManagementResource.CheckView::of).orElse(null));
    if (data.gateway == null && data.offers.isEmpty() && data.reports.isEmpty()) {
      throw new NotFoundException("the pool " + pool + " holds nothing of " + asset);
    }
    context.auditAbout(pool, asset, "export", "");
    return RestResponse.ResponseBuilder.ok(data)
        .header("Content-Disposition", "attachment; filename=\"" + pool + "-" + asset + ".json\"")
        .build();
  }

  @DELETE
  @Operation(
      summary = "Erase a household's data",
      description =
          "Its gateway must be revoked. Its part of past statements stays, under no name.")
  public void eraseHousehold(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    settlement.updatePast(pool);
    refusals.flush();
    pools.change(
        pool,
        row -> {
          GatewayRow gateway =
              availability
                  .fleet(pool)
                  .get(Checks.id("asset", asset))
                  .filter(GatewayRow::revoked)
                  .orElseThrow(
                      () -> new ConflictException("revoke the gateway " + asset + " first"));
          if (gateway.release() == GatewayRow.Release.PENDING) {
            throw new ConflictException("the gateway " + asset + " has yet to confirm its release");
          }
          if (!ActivationRow.of(row.row().today(context.now()), asset).isEmpty()) {
            throw new ConflictException(
                "today's delivery counts on the reports of " + asset + "; erase them tomorrow");
          }
          Locks.settlement(pool);
          Erasure.household(row, asset, context.now());
          context.audit(pool, "erase", "");
        });
  }
}
