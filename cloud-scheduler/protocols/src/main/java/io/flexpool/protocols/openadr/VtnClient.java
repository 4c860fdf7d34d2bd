package io.flexpool.protocols.openadr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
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
import java.util.stream.Collectors;

/** Calls a grid operator's server, the VTN. */
public final class VtnClient {
  private static final int PAGE = 50;
  private static final int MAX_ITEMS = 2000;

  private final Endpoint endpoint;
  private final String base;
  private final String targets;

  /** {@code targetType} is for 3.0.1 alone. Without {@code targets}, none is asked for. */
  public VtnClient(
      Endpoint endpoint, URI base, Version version, String targetType, List<String> targets) {
    this.endpoint = endpoint;
    this.base = base.toString().replaceFirst("/+$", "");
    String name = version == Version.V3_0 ? "targetValues=" : "targets=";
    this.targets =
        (version == Version.V3_0 && !targets.isEmpty()
                ? "targetType=" + Endpoint.encode(targetType) + "&"
                : "")
            + targets.stream()
                .map(each -> name + Endpoint.encode(each) + "&")
                .collect(Collectors.joining());
  }

  /** By id. */
  public Map<String, JsonObject> programs() throws IOException {
    return all("/programs?" + targets);
  }

  /** By id. */
  public Map<String, JsonObject> events(String programId) throws IOException {
    return all("/events?programID=" + programId + "&" + targets);
  }

  /**
   * A deletion between two pages hides another event, so one that is missed is asked for by itself.
   */
  public Optional<JsonObject> event(String id) throws IOException {
    try {
      return Optional.of(
          read(
              endpoint.get(URI.create(base + "/events/" + id)),
              json -> {
                Event.idOf(json.object("answer"));
                return json.object("answer");
              }));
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
    if (!before || !isStored(json)) {
      endpoint.post(URI.create(base + "/reports"), "application/json", report);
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

  private Map<String, JsonObject> all(String query) throws IOException {
    Map<String, JsonObject> items = new LinkedHashMap<>();
    for (int skip = 0; skip <= MAX_ITEMS; skip += PAGE) {
      List<Map.Entry<String, JsonObject>> page =
          read(
              endpoint.get(URI.create(base + query + "skip=" + skip + "&limit=" + PAGE)),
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
