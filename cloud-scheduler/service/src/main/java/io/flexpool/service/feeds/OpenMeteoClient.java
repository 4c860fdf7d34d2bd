package io.flexpool.service.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Weather;
import io.flexpool.service.ServiceConfig;
import io.flexpool.table.FileContent;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.time.Clock;

/** Fetches hourly weather from Open-Meteo's forecast API. */
@Singleton
class OpenMeteoClient {
  private final ServiceConfig.WeatherService config;
  private final Downloads downloads;

  OpenMeteoClient(ServiceConfig config, Clock clock) {
    this.config = config.openMeteo();
    this.downloads = new Downloads("Open-Meteo", clock);
  }

  Weather fetch(double latitude, double longitude) throws IOException {
    HttpResponse<byte[]> response = downloads.get(url(latitude, longitude));
    byte[] body = response.body();
    if (response.statusCode() != 200) {
      throw new IOException("Open-Meteo answered " + response.statusCode() + reason(body));
    }
    return new DataFile(new FileContent("Open-Meteo's answer", body), ReadOptions.NONE).weather();
  }

  private URI url(double latitude, double longitude) {
    String host = config.key().isPresent() ? "customer-api" : "api";
    String base =
        config.url().map(URI::toString).orElse("https://" + host + ".open-meteo.com/v1/forecast");
    String key = config.key().map(text -> "&apikey=" + URLEncoder.encode(text, UTF_8)).orElse("");
    return URI.create(
        base
            + "?latitude="
            + Text.fixed(latitude, 4)
            + "&longitude="
            + Text.fixed(longitude, 4)
            + "&hourly=temperature_2m,shortwave_radiation&timeformat=unixtime&timezone=GMT&past_days=2&forecast_days=5"
            + key);
  }

  private static String reason(byte[] body) {
    try {
      return ": " + Text.quote(JsonSource.parse(body, Downloads.MAX_BYTES).text("reason"));
    } catch (BadInputException notTheirErrorForm) {
      return "";
    }
  }
}
