package io.flexpool.service.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.reading.DataFile;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.ReadOptions;
import io.flexpool.service.ServiceConfig;
import io.flexpool.table.FileContent;
import io.flexpool.time.LocalDay;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Fetches a day's prices. */
@Singleton
class PriceClient {
  private static final DateTimeFormatter ENTSOE_TIME =
      DateTimeFormatter.ofPattern("yyyyMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final ServiceConfig.PriceServices config;
  private final Downloads energyCharts;
  private final Downloads entsoe;

  PriceClient(ServiceConfig config, Clock clock) {
    this.config = config.prices();
    this.energyCharts = new Downloads(PriceSource.ENERGY_CHARTS.title, clock);
    this.entsoe = new Downloads(PriceSource.ENTSOE.title, clock);
  }

  DayAheadPrices fetch(PriceSource source, String zone, LocalDay day) throws IOException {
    HttpResponse<byte[]> response =
        source == PriceSource.ENTSOE
            ? entsoe.get(entsoeUrl(zone, day))
            : energyCharts.get(energyChartsUrl(zone, day));
    if (response.statusCode() != 200) {
      throw new IOException(source.title + " answered " + response.statusCode());
    }

    return new DataFile(
            new FileContent(source.title + "'s answer", response.body()), ReadOptions.NONE)
        .prices();
  }

  private URI energyChartsUrl(String zone, LocalDay day) {
    return URI.create(
        config.energyChartsUrl()
            + "?bzn="
            + zone
            + "&start="
            + day.start().getEpochSecond()
            + "&end="
            + day.end().getEpochSecond());
  }

  private URI entsoeUrl(String zone, LocalDay day) throws IOException {
    String token =
        config
            .entsoeToken()
            .orElseThrow(
                () -> new IOException("ENTSO-E needs the setting FLEXPOOL_PRICES_ENTSOE_TOKEN"));
    return URI.create(
        "%s?documentType=A44&in_Domain=%s&out_Domain=%<s&periodStart=%s&periodEnd=%s&securityToken=%s"
            .formatted(
                config.entsoeUrl(),
                zone,
                ENTSOE_TIME.format(day.start()),
                ENTSOE_TIME.format(day.end()),
                URLEncoder.encode(token, UTF_8)));
  }
}
