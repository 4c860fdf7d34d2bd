package io.flexpool.protocols.uftp;

import io.flexpool.input.Checks;
import io.flexpool.time.LocalDay;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;

/**
 * What an aggregator and a grid operator have agreed.
 *
 * @param absolute whether powers are the pool's own, as limits, and not offsets from its baseline
 */
public record Market(
    String version,
    String ownDomain,
    String peerDomain,
    String congestionPoint,
    ZoneId zone,
    String currency,
    boolean absolute) {
  public Market {
    Checks.require(List.of("3.0.0", "3.1.0").contains(version), "version must be 3.0.0 or 3.1.0");
    requireDomain("own_domain", ownDomain);
    requireDomain("peer_domain", peerDomain);
    Checks.require(
        congestionPoint.matches("ea1\\.\\d{4}-\\d\\d\\.[!-~]{1,244}:[!-~]{1,244}|ean\\.\\d{12,34}"),
        "congestion_point must be like ean.871685900012636543 or ea1.2020-01.org.example:name");
    Checks.require(
        zone.getId().matches("(Africa|America|Australia|Europe|Pacific)/[a-zA-Z0-9_/]{3,}"),
        "UFTP cannot name the pool's zone, " + zone);
  }

  public LocalDay day(LocalDate date) {
    return new LocalDay(date, zone);
  }

  private static void requireDomain(String field, String domain) {
    Checks.require(
        domain.length() <= 253 && domain.matches("([a-z0-9]+(-[a-z0-9]+)*\\.)+[a-z]{2,}"),
        field + " must be an internet domain in lower case");
  }
}
