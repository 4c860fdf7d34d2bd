package io.flexpool.service.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Text;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fetches a day's prices. */
@Singleton
class PriceClient {
  private static final DateTimeFormatter ENTSOE_TIME =
      DateTimeFormatter.ofPattern("yyyyMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final Pattern CAUSE = Pattern.compile("(?:<text>|\"detail\"\\s*:\\s*\")([^<\"]*)");

  private final ServiceConfig.PriceServices config;
  private final Downloads energyCharts;
  private final Downloads entsoe;

  PriceClient(ServiceConfig config, Clock clock) {
    this.config = config.prices();
    this.energyCharts = new Downloads(PriceSource.ENERGY_CHARTS.title, clock);
    this.entsoe = new Downloads(PriceSource.ENTSOE.title, clock);
  }

  DayAheadPrices fetch(PriceSource source, String zone, LocalDay day) throws IOException {
    Downloads service = source == PriceSource.ENTSOE ? entsoe : energyCharts;
    HttpResponse<byte[]> response =
        service.get(
            source == PriceSource.ENTSOE ? entsoeUrl(zone, day) : energyChartsUrl(zone, day));
    if (response.statusCode() != 200) {
      service.requireNoLimit();
      throw new IOException(
          source.title + " answered " + response.statusCode() + cause(response.body()));
    }

    return new DataFile(
            new FileContent(source.title + "'s answer", response.body()), ReadOptions.NONE)
        .prices();
  }

  /**
   * ENTSO-E gives it in XML, and Energy-Charts as JSON or plain text. A page of HTML says nothing.
   */
  private String cause(byte[] body) {
    String text = new String(body, UTF_8).strip();
    Matcher stated = CAUSE.matcher(text);
    String cause = stated.find() ? stated.group(1) : text.startsWith("<") ? "" : text;
    String safe =
        config
            .entsoeToken()
            .map(token -> cause.replace(token, "…").replace(URLEncoder.encode(token, UTF_8), "…"))
            .orElse(cause);
    return safe.isBlank() ? "" : ": " + Text.printable(safe.replaceFirst("(?s)(.{200}).+", "$1…"));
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
