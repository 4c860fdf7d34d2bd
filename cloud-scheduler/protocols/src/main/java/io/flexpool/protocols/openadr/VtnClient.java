package io.flexpool.protocols.openadr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.http.StatusException;
import java.io.IOException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Calls a grid operator's server, the VTN. */
public final class VtnClient {
  private static final int PAGE = 50;
  private static final int MAX_ITEMS = 2000;

  private final Endpoint endpoint;
  private final String base;
  private final Targets targets;

  /** {@code targetType} is for 3.0.1 alone. Without {@code targets}, none is asked for. */
  public VtnClient(
      Endpoint endpoint, URI base, Version version, String targetType, List<String> targets) {
    this.endpoint = endpoint;
    this.base = base.toString().replaceFirst("/+$", "");
    this.targets = new Targets(version, targetType, targets);
  }

  /** Those for our targets or for everyone, by id. */
  public Map<String, JsonObject> programs() throws IOException {
    return withAndWithoutTargets("/programs?", targets::includeProgram);
  }

  /** A program's events for our targets or for everyone, by id. */
  public Map<String, JsonObject> events(String programId) throws IOException {
    return withAndWithoutTargets(
        "/events?programID=" + programId + "&",
        event -> isOf(event, programId) && targets.includeEvent(event));
  }

  /** Whether an event is of a program. Some servers ignore that filter. */
  public static boolean isOf(JsonObject event, String programId) {
    try {
      return event.text("programID").equals(programId);
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /**
   * Registers us as a VEN, unless the server knows us. In 3.1, only a VEN is shown events with
   * targets.
   *
   * @return those of our targets that the operator has not given to our VEN
   */
  public List<String> register(String name) throws IOException {
    List<JsonObject> vens = List.copyOf(all("/vens?").values());
    if (vens.isEmpty()) {
      endpoint.post(
          URI.create(base + "/vens"),
          "application/json",
          new JsonBuilder().put("objectType", "VEN_VEN_REQUEST").put("venName", name).toString());
    }
    return targets.values().stream()
        .filter(target -> vens.stream().noneMatch(ven -> targets.isGiven(target, ven)))
        .toList();
  }

  /**
   * A deletion between two pages hides another event, so one that is missed is asked for by itself.
   * Empty if it is gone, or now for other targets.
   */
  public Optional<JsonObject> event(String id) throws IOException {
    try {
      return Optional.of(
              read(
                  endpoint.get(URI.create(base + "/events/" + id)),
                  json -> {
                    Event.idOf(json.object("answer"));
                    return json.object("answer");
                  }))
          .filter(targets::includeEvent);
    } catch (StatusException e) {
      if (e.status() == 404 || e.status() == 403) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /**
   * A server stores a report twice, so one that may have arrived {@code before} is looked for
   * first.
   */
  public void send(String report, boolean before) throws IOException {
    JsonObject json = JsonSource.parseOwn(report);
    if (before && isStored(json)) {
      return;
    }
    try {
      endpoint.post(URI.create(base + "/reports"), "application/json", report);
    } catch (StatusException e) {
      // Where names must be unique, this is the answer to a repeat.
      if (!before || e.status() != 409) {
        throw e;
      }
    }
  }

  private boolean isStored(JsonObject report) throws IOException {
    try {
      return all(
              "/reports?eventID="
                  + report.text("eventID")
                  + "&clientName="
                  + Endpoint.encode(report.text("clientName"))
                  + "&")
          .values()
          .stream()
          .anyMatch(
              each ->
                  each.has("reportName")
                      && each.text("reportName").equals(report.text("reportName")));
    } catch (BadInputException | TooManyException e) {
      return false;
    } catch (StatusException e) {
      // A client may not be allowed to read reports. Twice is better than never.
      if (e.isFinal()) {
        return false;
      }
      throw e;
    }
  }

  /** A query with targets leaves out what has none, and one without may leave out what has some. */
  private Map<String, JsonObject> withAndWithoutTargets(String query, Predicate<JsonObject> wanted)
      throws IOException {
    Map<String, JsonObject> items = all(query + targets.query());
    if (!targets.values().isEmpty()) {
      items.putAll(all(query));
    }
    items.values().removeIf(wanted.negate());
    return items;
  }

  /**
   * The first page is asked for without {@code skip}, which makes some servers drop all filters.
   */
  private Map<String, JsonObject> all(String query) throws IOException {
    Map<String, JsonObject> items = new LinkedHashMap<>();
    for (int skip = 0; skip <= MAX_ITEMS; skip += PAGE) {
      List<Map.Entry<String, JsonObject>> page =
          read(
              endpoint.get(
                  URI.create(
                      base + query + (skip == 0 ? "" : "skip=" + skip + "&") + "limit=" + PAGE)),
              json -> json.list("answer", each -> Map.entry(Event.idOf(each), each)));
      page.forEach(each -> items.put(each.getKey(), each.getValue()));
      if (page.size() < PAGE) {
        return items;
      }
    }
    throw new TooManyException();
  }

  private static <T> T read(byte[] body, Function<JsonObject, T> reader) throws IOException {
    try {
      return reader.apply(JsonSource.parseOwn("{\"answer\":" + new String(body, UTF_8) + "}"));
    } catch (BadInputException e) {
      throw new IOException("the server's answer is not OpenADR: " + e.getMessage(), e);
    }
  }

  private static final class TooManyException extends IOException {
    private static final long serialVersionUID = 1L;

    TooManyException() {
      super("the server lists more than " + MAX_ITEMS + " items; name a program or targets");
    }
  }
}
