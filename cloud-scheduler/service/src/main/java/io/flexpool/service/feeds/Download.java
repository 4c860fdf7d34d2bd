package io.flexpool.service.feeds;

import io.flexpool.input.BadInputException;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** What a fetch brought, or why it brought nothing, and until when a rate limit holds. */
record Download<T>(Optional<T> value, String failure, Optional<Instant> limitedUntil) {
  interface Fetch<T> {
    T get() throws IOException;
  }

  static <T> Download<T> of(Fetch<T> fetch) {
    try {
      return new Download<>(Optional.of(fetch.get()), "", Optional.empty());
    } catch (IOException | BadInputException e) {
      return new Download<>(
          Optional.empty(),
          String.valueOf(e.getMessage()),
          e instanceof Downloads.RateLimitException limit
              ? Optional.of(limit.until)
              : Optional.empty());
    }
  }
}
