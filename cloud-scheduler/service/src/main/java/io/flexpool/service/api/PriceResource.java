package io.flexpool.service.api;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PriceRow;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** A day's day-ahead prices. */
@Path("/api/v1/pools/{pool}/days/{day}")
@Produces(MediaType.APPLICATION_JSON)
public class PriceResource {
  @GET
  @Path("prices")
  @Operation(summary = "Show a day's prices, with their source and its licence")
  public String get(@PathParam("pool") String pool, @PathParam("day") String date) {
    PoolDay day = Call.day(pool, date);
    PriceRow row =
        PriceRow.of(day)
            .filter(known -> known.perMwh.length > 0)
            .orElseThrow(() -> new NotFoundException("the day has no prices"));
    return new JsonBuilder()
        .put("start", day.day().start())
        .put("currency", row.currency)
        .put("source", row.source)
        .put("licence", row.licence)
        .put("prices_per_mwh", SlotValues.of(row.perMwh))
        .toString();
  }
}
