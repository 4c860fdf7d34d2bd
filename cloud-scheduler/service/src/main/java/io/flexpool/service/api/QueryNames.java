package io.flexpool.service.api;

import io.flexpool.service.body.IgnoredInput;
import io.flexpool.service.body.NearMisses;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;

/**
 * Refuses a query parameter that was probably meant as one of the API's, and notes any other that
 * is unknown.
 */
class QueryNames {
  private static final List<String> KNOWN =
      List.of(
          "offset",
          "limit",
          "pool",
          "search",
          "attention",
          "behind",
          "same_household",
          "station",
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
          "zone",
          "if_version");

  private final IgnoredInput ignored;

  QueryNames(IgnoredInput ignored) {
    this.ignored = ignored;
  }

  @ServerRequestFilter
  void check(UriInfo uri) {
    Set<String> given = uri.getQueryParameters().keySet();
    NearMisses.refuse(given, KNOWN);
    given.stream().filter(name -> !KNOWN.contains(name)).forEach(name -> ignored.add("?" + name));
  }
}
