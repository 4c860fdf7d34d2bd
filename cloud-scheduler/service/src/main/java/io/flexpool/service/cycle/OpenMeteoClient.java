package io.flexpool.service.cycle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.Weather;
import io.flexpool.service.ServiceConfig;
import io.flexpool.table.FileContent;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Fetches hourly weather from Open-Meteo's forecast API. */
@Singleton
class OpenMeteoClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int MAX_BYTES = 1 << 20;
  private static final int TOO_MANY_REQUESTS = 429;

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final ServiceConfig.WeatherService config;
  private final Clock clock;
  private volatile Instant limitedUntil = Instant.EPOCH;

  OpenMeteoClient(ServiceConfig config, Clock clock) {
    this.config = config.openMeteo();
    this.clock = clock;
  }

  /** Failures never quote the URL, which holds the key. */
  Weather fetch(double latitude, double longitude) throws IOException {
    // The limit is on the account, so one pool's refusal holds for all.
    if (clock.instant().isBefore(limitedUntil)) {
      throw new IOException("Open-Meteo's rate limit holds until " + limitedUntil);
    }
    HttpResponse<byte[]> response = get(url(latitude, longitude));
    byte[] body = response.body();
    if (response.statusCode() == TOO_MANY_REQUESTS) {
      long seconds =
          response
              .headers()
              .firstValue("Retry-After")
              .filter(text -> text.matches("\\d{1,5}"))
              .map(Long::parseLong)
              .orElse(60L);
      limitedUntil = clock.instant().plusSeconds(seconds);
    }
    if (response.statusCode() != 200) {
      throw new IOException("Open-Meteo answered " + response.statusCode() + reason(body));
    }
    return Weather.of(
        new SeriesFile(new FileContent("Open-Meteo's answer", body), ReadOptions.NONE));
  }

  /** The time-out covers the body too: one that trickles must not hold the pool's lock. */
  private HttpResponse<byte[]> get(URI url) throws IOException {
    CompletableFuture<HttpResponse<byte[]>> answer =
        http.sendAsync(
            HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofByteArray());
    try {
      return answer.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(
          "Open-Meteo cannot be reached: "
              + Objects.requireNonNullElse(e.getCause(), e).getClass().getSimpleName(),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      answer.cancel(true);
    }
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
      return ": " + Text.quote(JsonSource.parse(body, MAX_BYTES).text("reason"));
    } catch (BadInputException notTheirErrorForm) {
      return "";
    }
  }
}
