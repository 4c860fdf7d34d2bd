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
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An OpenADR server whose first program is "0". Like the reference server, it refuses a token with
 * 403.
 */
public final class PlayedVtn implements AutoCloseable {
  /**
   * The implementation whose known ways it has. Each leaves what has no targets out of a query with
   * some.
   */
  public enum Like {
    /** It drops all filters from a query with {@code skip}, and stores a report twice. */
    REFERENCE_3_0,
    /**
     * It ignores {@code programID}, shows events with targets only to a VEN, and stores a report
     * twice.
     */
    REFERENCE_3_1,
    /** It refuses a report whose name it has already. */
    OPENLEADR_RS
  }

  private final Like like;
  private final List<String> programs =
      new ArrayList<>(List.of("{\"id\":\"0\",\"programName\":\"Congestion\"}"));
  private final List<String> vens = new ArrayList<>();
  private final String secret = Secrets.random();
  private final Map<String, String> events = new LinkedHashMap<>();
  private final List<String> reports = new ArrayList<>();
  private final LoopbackServer server;
  private String token = Secrets.random();
  private boolean down;
  private int answersToLose;

  public PlayedVtn() throws IOException {
    this(Like.REFERENCE_3_1);
  }

  public PlayedVtn(Like like) throws IOException {
    this.like = like;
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

  public synchronized void addProgram(String id, JsonBuilder program) {
    programs.add(program.put("id", id).toString());
  }

  /** The names of the VENs that have registered. */
  public synchronized List<String> vens() {
    return vens.stream().map(ven -> JsonSource.parseOwn(ven).text("venName")).toList();
  }

  /** Each POST that comes asks for its mishap. */
  public void suffer(Supplier<Mishap> mishaps) {
    server.suffer(mishaps);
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
    String path = LoopbackServer.path(call);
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
      case "GET /programs" -> page(call, filtered(call, programs));
      case "GET /events" -> page(call, filtered(call, events.values()));
      case "GET /vens" -> page(call, vens);
      case "POST /vens" -> {
        vens.add(
            JsonSource.parse(body, body.length).toBuilder().put("id", "" + vens.size()).toString());
        yield new LoopbackServer.Answer(201, "");
      }
      case "GET /reports" -> page(call, reports);
      case "POST /reports" -> {
        if (like == Like.OPENLEADR_RS
            && hasReport(JsonSource.parse(body, body.length).text("reportName"))) {
          yield new LoopbackServer.Answer(409, "");
        }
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

  private boolean hasReport(String name) {
    return reports().stream().anyMatch(each -> each.text("reportName").equals(name));
  }

  private List<String> filtered(HttpExchange call, Collection<String> items) {
    if (like == Like.REFERENCE_3_0 && !parameter(call, "skip").isEmpty()) {
      return List.copyOf(items);
    }
    List<String> program = like == Like.REFERENCE_3_1 ? List.of() : parameter(call, "programID");
    List<String> targets = parameter(call, like == Like.REFERENCE_3_0 ? "targetValues" : "targets");
    return items.stream()
        .filter(
            item -> {
              JsonObject json = JsonSource.parseOwn(item);
              List<String> own = targetsOf(json);
              return (program.isEmpty() || program.contains(json.text("programID")))
                  && (targets.isEmpty() || own.stream().anyMatch(targets::contains))
                  && (own.isEmpty() || like != Like.REFERENCE_3_1 || !vens.isEmpty());
            })
        .toList();
  }

  private List<String> targetsOf(JsonObject json) {
    if (!json.has("targets")) {
      return List.of();
    }
    return like == Like.REFERENCE_3_0
        ? json.list("targets", each -> each.texts("values")).stream().flatMap(List::stream).toList()
        : json.texts("targets");
  }

  private static List<String> parameter(HttpExchange call, String name) {
    return Stream.of(String.valueOf(call.getRequestURI().getQuery()).split("&", -1))
        .filter(each -> each.startsWith(name + "="))
        .map(each -> each.substring(name.length() + 1))
        .toList();
  }

  private static LoopbackServer.Answer page(HttpExchange call, Collection<String> items) {
    long skip = parameter(call, "skip").stream().mapToLong(Long::parseLong).sum();
    return new LoopbackServer.Answer(
        200, items.stream().skip(skip).limit(50).collect(Collectors.joining(",", "[", "]")));
  }
}
