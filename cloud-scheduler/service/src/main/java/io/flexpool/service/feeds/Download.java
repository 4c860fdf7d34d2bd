package io.flexpool.service.feeds;

import io.flexpool.input.BadInputException;
import java.io.IOException;
import java.util.Optional;

/** What a fetch brought, or why it brought nothing. */
record Download<T>(Optional<T> value, String failure) {
  interface Fetch<T> {
    T get() throws IOException;
  }

  static <T> Download<T> of(Fetch<T> fetch) {
    try {
      return new Download<>(Optional.of(fetch.get()), "");
    } catch (IOException | BadInputException e) {
      return new Download<>(Optional.empty(), String.valueOf(e.getMessage()));
    }
  }
}
