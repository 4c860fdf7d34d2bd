package io.flexpool.protocols.openadr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Writes reports on the pool as a whole. No single home is ever reported. */
public record Reports(Version version, String clientName, Figures figures) {
  /** An interval that is longer is reported as missing. */
  private static final Duration LONGEST = Duration.ofDays(32);

  private static final int MAX_NAME = 128;

  /** Knows a pool. */
  @FunctionalInterface
  public interface Figures {
    /** NaN if it is not known. */
    double kw(ReportRequest.Figure figure, Instant slot);
  }

  /** Tells a report from the others of its event. */
  public static String name(ReportRequest request, ReportRequest.Due due) {
    return "%s-%s-%s-%s"
        .formatted(
            request.payloadType(),
            request.index(),
            due.number(),
            due.intervals().get(0).start().getEpochSecond());
  }

  public JsonBuilder write(Event event, ReportRequest request, ReportRequest.Due due) {
    JsonBuilder descriptor =
        new JsonBuilder()
            .put("objectType", "REPORT_PAYLOAD_DESCRIPTOR")
            .put("payloadType", request.payloadType())
            .put(
                "readingType",
                request.figure() == ReportRequest.Figure.MEASURED
                    ? "SUMMED"
                    : request.historical() ? "ESTIMATED" : "FORECAST")
            .put("units", request.energy() ? "KWH" : "KW");
    JsonBuilder resource =
        new JsonBuilder()
            .put("resourceName", "AGGREGATED_REPORT")
            .put("intervals", due.intervals(), each -> interval(request, each));
    JsonBuilder report =
        version == Version.V3_0
            ? new JsonBuilder().put("programID", event.programId())
            : new JsonBuilder();
    return report
        .put("eventID", event.id())
        .put("clientName", clientName)
        .put("reportName", uniqueName(event, request, due))
        .put("payloadDescriptors", List.of(descriptor), each -> each)
        .put("resources", List.of(resource), each -> each);
  }

  /**
   * By it, a report that was sent is found again. Some servers want it unique among all clients'.
   */
  private String uniqueName(Event event, ReportRequest request, ReportRequest.Due due) {
    String name = String.join("-", name(request, due), event.id(), clientName);
    String digest = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    return name.length() <= MAX_NAME
        ? name
        : name.substring(0, MAX_NAME - digest.length()) + digest;
  }

  private JsonBuilder interval(ReportRequest request, Interval interval) {
    Duration length = Duration.between(interval.start(), interval.end());
    double kwh = length.compareTo(LONGEST) > 0 ? Double.NaN : 0;
    Interval.Piece whole = new Interval.Piece(interval.start(), interval.end(), 0);
    for (Instant slot = Slots.floor(interval.start());
        slot.isBefore(interval.end()) && !Double.isNaN(kwh);
        slot = Slots.plus(slot, 1)) {
      kwh +=
          figures.kw(request.figure(), slot)
              * (double) whole.secondsIn(slot, Slots.plus(slot, 1))
              / 3600;
    }
    double value =
        Math.rint(1000 * (request.energy() ? kwh : kwh * 3600 / (double) length.toSeconds()))
            / 1000;
    JsonBuilder payload =
        Double.isNaN(value)
            ? JsonSource.parseOwn("{\"type\":\"DATA_QUALITY\",\"values\":[\"MISSING\"]}")
                .toBuilder()
            : new JsonBuilder()
                .put("type", request.payloadType())
                .put("values", SlotValues.of(value));
    return new JsonBuilder()
        .put("id", interval.id())
        .put(
            "intervalPeriod",
            new JsonBuilder().put("start", interval.start()).put("duration", length.toString()))
        .put("payloads", List.of(payload), each -> each);
  }
}
