package io.flexpool.protocols.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * An event, as far as a pool can follow it.
 *
 * @param priority 0 is the highest
 * @param remarks each part that it cannot follow or report, with the cause
 */
public record Event(
    String id,
    String programId,
    int priority,
    Timeline timeline,
    List<Signal> signals,
    List<ReportRequest> reports,
    List<String> remarks) {
  private static final int MAX_REPORTS = 20;

  /**
   * Refuses an event that makes no sense as a whole.
   *
   * @param program its payloadDescriptors are the defaults
   * @param client randomised starts differ by it
   */
  public static Event read(
      JsonObject json, JsonObject program, Terms terms, Instant firstSeen, String client) {
    String id = idOf(json);
    Timeline timeline =
        Timeline.read(
            json, firstSeen, new SplittableRandom(Objects.hash(id, client)).nextDouble(-1, 1));
    List<String> remarks = new ArrayList<>();
    List<Signal> signals = new ArrayList<>();
    for (String type :
        timeline.intervals().stream()
            .flatMap(each -> each.payloads().keySet().stream())
            .distinct()
            .limit(MAX_REPORTS)
            .toList()) {
      try {
        signals.add(
            Signal.of(
                type, descriptor(json, type).or(() -> descriptor(program, type)), timeline, terms));
      } catch (BadInputException e) {
        remarks.add(Text.quote(type) + " is not followed: " + e.getMessage());
      }
    }

    List<JsonObject> asked =
        json.has("reportDescriptors") ? json.list("reportDescriptors", each -> each) : List.of();
    Checks.length("reportDescriptors", asked.size(), 0, MAX_REPORTS);
    List<ReportRequest> reports = new ArrayList<>();
    for (int i = 0; i < asked.size(); i++) {
      try {
        reports.add(ReportRequest.read(i, asked.get(i)));
      } catch (BadInputException e) {
        remarks.add("Report " + (i + 1) + " is not sent: " + e.getMessage());
      }
    }
    if (timeline.isEmpty()) {
      remarks.add(0, "Its duration is zero");
    } else if (signals.isEmpty() && reports.isEmpty() && remarks.isEmpty()) {
      remarks.add("It has no payloads and asks for no report");
    }
    return new Event(
        id,
        objectId(json, "programID"),
        json.has("priority") ? Math.max(json.integer("priority"), 0) : Integer.MAX_VALUE,
        timeline,
        signals,
        reports,
        remarks);
  }

  public static String idOf(JsonObject json) {
    return objectId(json, "id");
  }

  /** Whether there is nothing in it to follow or to report. */
  public boolean isRefused() {
    return signals.isEmpty() && reports.isEmpty();
  }

  private static String objectId(JsonObject json, String field) {
    String id = json.text(field);
    Checks.require(
        id.matches("[\\w-]{1,128}"),
        field + " must be up to 128 letters, digits, '-' or '_', not " + Text.quote(id));
    return id;
  }

  private static Optional<JsonObject> descriptor(JsonObject owner, String type) {
    return !owner.has("payloadDescriptors")
        ? Optional.empty()
        : owner.list("payloadDescriptors", each -> each).stream()
            .filter(
                each ->
                    each.has("payloadType")
                        && each.text("payloadType").equals(type)
                        && !(each.has("objectType")
                            && each.text("objectType").startsWith("REPORT")))
            .findFirst();
  }
}
