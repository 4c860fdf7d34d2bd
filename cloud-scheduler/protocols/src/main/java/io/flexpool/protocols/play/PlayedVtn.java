package io.flexpool.protocols.play;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.secret.Secrets;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An OpenADR server with one program, "0". Like the reference server, it refuses a token with 403,
 * and stores a report twice.
 */
public final class PlayedVtn implements AutoCloseable {
  private final String secret = Secrets.random();
  private final Map<String, String> events = new LinkedHashMap<>();
  private final List<String> reports = new ArrayList<>();
  private final LoopbackServer server;
  private String token = Secrets.random();
  private boolean down;
  private int answersToLose;

  public PlayedVtn() throws IOException {
    server = new LoopbackServer(this::answer);
  }

  /** What a pool's contract with it holds, but for its limits. */
  public JsonBuilder contract(String version, JsonBuilder openadr) {
    return new JsonBuilder()
        .put("url", server.url().toString())
        .put("version", version)
        .put("client_id", "pool")
        .put("client_secret", secret)
        .put("poll_seconds", 1)
        .put("openadr", openadr);
  }

  /** An event with one interval, whose values are in kW unless they are prices or levels. */
  public static JsonBuilder event(Instant start, String duration, String type, double... values) {
    JsonBuilder descriptor =
        new JsonBuilder()
            .put("objectType", "EVENT_PAYLOAD_DESCRIPTOR")
            .put("payloadType", type)
            .put("units", type.equals("PRICE") ? "KWH" : "KW")
            .put("currency", "EUR");
    JsonBuilder interval =
        new JsonBuilder()
            .put("id", 0)
            .put(
                "payloads",
                List.of(type),
                each -> new JsonBuilder().put("type", each).put("values", SlotValues.of(values)));
    return new JsonBuilder()
        .put("programID", "0")
        .put("payloadDescriptors", List.of(descriptor), each -> each)
        .put("intervalPeriod", new JsonBuilder().put("start", start).put("duration", duration))
        .put("intervals", List.of(interval), each -> each);
  }

  public synchronized void put(String id, JsonBuilder event) {
    events.put(id, event.put("id", id).toString());
  }

  public synchronized void delete(String id) {
    events.remove(id);
  }

  public synchronized List<JsonObject> reports() {
    return reports.stream().map(JsonSource::parseOwn).toList();
  }

  public synchronized void expireToken() {
    token = Secrets.random();
  }

  public synchronized void setDown(boolean isDown) {
    down = isDown;
  }

  /** The next report is stored, but answered with an error. */
  public synchronized void loseAnAnswer() {
    answersToLose++;
  }

  @Override
  public void close() {
    server.close();
  }

  private synchronized LoopbackServer.Answer answer(HttpExchange call, byte[] body) {
    String path = call.getRequestURI().getPath();
    if (down) {
      return new LoopbackServer.Answer(503, "");
    }
    if (path.equals("/auth/token")) {
      return new String(body, UTF_8).endsWith("client_secret=" + secret)
          ? new LoopbackServer.Answer(
              200,
              new JsonBuilder().put("access_token", token).put("token_type", "Bearer").toString())
          : new LoopbackServer.Answer(401, "");
    }
    if (!("Bearer " + token).equals(call.getRequestHeaders().getFirst("Authorization"))) {
      return new LoopbackServer.Answer(403, "");
    }
    return switch (call.getRequestMethod() + " " + path) {
      case "GET /programs" -> page(call, List.of("{\"id\":\"0\",\"programName\":\"Congestion\"}"));
      case "GET /events" -> page(call, events.values());
      case "GET /reports" -> page(call, reports);
      case "POST /reports" -> {
        reports.add(
            JsonSource.parse(body, body.length).toBuilder()
                .put("id", "" + reports.size())
                .toString());
        boolean lost = answersToLose > 0;
        answersToLose -= lost ? 1 : 0;
        yield new LoopbackServer.Answer(lost ? 504 : 201, "");
      }
      default ->
          Optional.ofNullable(events.get(path.replace("/events/", "")))
              .map(event -> new LoopbackServer.Answer(200, event))
              .orElse(new LoopbackServer.Answer(404, ""));
    };
  }

  private static LoopbackServer.Answer page(HttpExchange call, Collection<String> items) {
    long skip =
        Long.parseLong(call.getRequestURI().getQuery().replaceFirst(".*skip=(\\d+).*", "$1"));
    return new LoopbackServer.Answer(
        200, items.stream().skip(skip).limit(50).collect(Collectors.joining(",", "[", "]")));
  }
}
