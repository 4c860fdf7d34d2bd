package io.flexpool.service.feeds;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;

/** A service that publishes day-ahead prices. */
public enum PriceSource {
  ENERGY_CHARTS("Energy-Charts", "[A-Za-z0-9-]{2,24}", "a name such as DE-LU"),
  ENTSOE("ENTSO-E", "[A-Z0-9-]{16}", "an EIC code such as 10YCH-SWISSGRIDZ");

  final String title;
  private final String zonePattern;
  private final String zoneForm;

  PriceSource(String title, String zonePattern, String zoneForm) {
    this.title = title;
    this.zonePattern = zonePattern;
    this.zoneForm = zoneForm;
  }

  /** It goes into a URL as it is. */
  public String requireZone(String zone) {
    Checks.require(
        zone.matches(zonePattern),
        "for " + title + ", bidding_zone must be " + zoneForm + ", not " + Text.quote(zone));
    return zone;
  }
}
