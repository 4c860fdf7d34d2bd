package io.flexpool.service.feeds;

import io.flexpool.protocols.http.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/**
 * Fetches small documents from other services. Failures never quote the URL, which may hold a key.
 */
final class Downloads {
  static final int MAX_BYTES = 1 << 20;

  private static final int TOO_MANY_REQUESTS = 429;

  /** A call can be made again once the limit has ended. */
  static final class RateLimitException extends IOException {
    private static final long serialVersionUID = 1L;

    final Instant until;

    RateLimitException(String message, Instant until) {
      super(message);
      this.until = until;
    }
  }

  private final HttpClient http = Endpoint.newClient();
  private final String name;
  private final Clock clock;
  private volatile Instant limitedUntil = Instant.EPOCH;

  /** {@code name} is the service's, for messages. */
  Downloads(String name, Clock clock) {
    this.name = name;
    this.clock = clock;
  }

  /** When to try again: after a minute, and twice as long for each earlier failure. */
  static Instant retryAt(Instant now, int earlierFailures, int maxDoublings) {
    return now.plus(Duration.ofMinutes(1L << Math.min(earlierFailures, maxDoublings)));
  }

  HttpResponse<byte[]> get(URI url) throws IOException {
    requireNoLimit();
    HttpResponse<byte[]> response =
        Endpoint.exchange(http, HttpRequest.newBuilder(url).build(), MAX_BYTES, name);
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
    return response;
  }

  /** The limit is on the account, so one pool's refusal holds for all. */
  void requireNoLimit() throws RateLimitException {
    if (clock.instant().isBefore(limitedUntil)) {
      throw new RateLimitException(
          name + "'s rate limit holds until " + limitedUntil, limitedUntil);
    }
  }
}
