package io.flexpool.agent.household;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One request to the household's page, and its answer. */
final class RequestContext {
  static final int MAX_BODY_BYTES = 1024;
  private static final Duration COOKIE_LIFE = Duration.ofDays(365);

  private final HttpExchange exchange;

  RequestContext(HttpExchange exchange) {
    this.exchange = exchange;
  }

  /** Such as {@code GET /}. */
  String route() {
    return exchange.getRequestMethod() + " " + exchange.getRequestURI().getRawPath();
  }

  String header(String name) {
    return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }

  String cookie(String name) {
    return fields(header("Cookie"), ";").getOrDefault(name, "").replace("\"", "");
  }

  String parameter(String name) {
    return fields(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""), "&")
        .getOrDefault(name, "");
  }

  /** Empty if the body is too large. */
  Optional<Map<String, String>> form() throws IOException {
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    return body.length > MAX_BODY_BYTES
        ? Optional.empty()
        : Optional.of(fields(new String(body, UTF_8), "&"));
  }

  void setCookie(String name, String value) {
    exchange
        .getResponseHeaders()
        .add(
            "Set-Cookie",
            name
                + "="
                + value
                + "; Path=/; HttpOnly; SameSite=Lax; Max-Age="
                + COOKIE_LIFE.toSeconds());
  }

  void goHome() throws IOException {
    exchange.getResponseHeaders().set("Location", "/");
    exchange.sendResponseHeaders(303, -1);
  }

  void answer(int status, String type, String text) throws IOException {
    byte[] body = text.getBytes(UTF_8);
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Cache-Control", "no-store");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set(
        "Content-Security-Policy",
        "default-src 'none'; style-src 'self'; form-action 'self'; frame-ancestors 'none'");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }

  private static Map<String, String> fields(String text, String separator) {
    Map<String, String> fields = new HashMap<>();
    for (String field : text.split(separator, -1)) {
      String[] parts = field.strip().split("=", 2);
      try {
        fields.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
      } catch (IllegalArgumentException badlyEscaped) {
        fields.put(parts[0], "");
      }
    }
    return fields;
  }
}
