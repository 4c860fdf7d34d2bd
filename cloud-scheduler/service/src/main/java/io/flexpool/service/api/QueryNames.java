package io.flexpool.service.api;

import io.flexpool.service.body.NearMisses;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/** Refuses a query parameter that was probably meant as one of the API's. */
class QueryNames {
  private static final List<String> KNOWN =
      List.of(
          "offset",
          "limit",
          "pool",
          "search",
          "attention",
          "sort",
          "immediately",
          "from",
          "to",
          "id",
          "kind",
          "priority",
          "target_kw",
          "margin_kw",
          "partial",
          "fee_per_kwh",
          "peak_charge_per_kw",
          "paid_peak_kw",
          "column",
          "unit",
          "stamps",
          "dates",
          "decimal",
          "zone");

  @ServerRequestFilter
  void check(UriInfo uri) {
    NearMisses.refuse(uri.getQueryParameters().keySet(), KNOWN);
  }
}
