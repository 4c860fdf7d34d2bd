package io.flexpool.protocols.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonObject;
import io.flexpool.protocols.http.Endpoint;
import java.util.List;
import java.util.stream.Collectors;

/** The areas or groups that a client stands for. Servers cannot be trusted to filter by them. */
record Targets(Version version, String type, List<String> values) {
  /** Ends with '&', unless there are none. */
  String query() {
    String name = version == Version.V3_0 ? "targetValues=" : "targets=";
    return (version == Version.V3_0 && !values.isEmpty()
            ? "targetType=" + Endpoint.encode(type) + "&"
            : "")
        + values.stream()
            .map(each -> name + Endpoint.encode(each) + "&")
            .collect(Collectors.joining());
  }

  /** An event without targets is for everyone. A client without any takes all that it is shown. */
  boolean includeEvent(JsonObject event) {
    try {
      return values.isEmpty()
          || isForEveryone(event)
          || named(event).stream().anyMatch(values::contains);
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** In 3.0.1, a program may well be targeted by another type than its events are. */
  boolean includeProgram(JsonObject program) {
    try {
      return includeEvent(program) || named(program).isEmpty();
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  boolean isGiven(String target, JsonObject ven) {
    try {
      return named(ven).contains(target);
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** The targets of an object that are of our type. */
  private List<String> named(JsonObject object) {
    if (!object.has("targets")) {
      return List.of();
    }
    return version == Version.V3_1
        ? object.texts("targets")
        : object
            .list(
                "targets",
                each ->
                    each.text("type").equalsIgnoreCase(type)
                        ? each.texts("values")
                        : List.<String>of())
            .stream()
            .flatMap(List::stream)
            .toList();
  }

  private boolean isForEveryone(JsonObject object) {
    return !object.has("targets")
        || (version == Version.V3_1
                ? object.texts("targets")
                : object.list("targets", each -> each))
            .isEmpty();
  }
}
