package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import java.time.Instant;
import java.util.List;

/**
 * A gateway's check of itself, and its recent events. Neither holds an indoor temperature.
 *
 * @param id as the {@link Management} message gave it
 * @param events oldest first
 */
public record Diagnosis(
    String asset, long id, Instant madeAt, List<Finding> findings, List<Event> events) {
  public static final int MAX_FINDINGS = 40;
  public static final int MAX_EVENTS = 100;
  private static final int MAX_CHARS = 300;

  /**
   * One thing that was tried. Unless {@code ok}, the detail says what to fix. Long texts are cut.
   */
  public record Finding(String subject, boolean ok, String detail) {
    public Finding {
      subject = line(subject);
      detail = line(detail);
    }
  }

  /** Something that has happened on the gateway. A long text is cut. */
  public record Event(Instant at, String text) {
    public Event {
      text = line(text);
    }

    public static Event read(JsonObject json) {
      return new Event(json.instant("at"), json.text("text"));
    }

    public JsonBuilder write() {
      return new JsonBuilder().put("at", at).put("text", text);
    }
  }

  public Diagnosis {
    Checks.id("asset", asset);
    findings = List.copyOf(findings);
    events = List.copyOf(events);
    Checks.length("findings", findings.size(), 0, MAX_FINDINGS);
    Checks.length("events", events.size(), 0, MAX_EVENTS);
  }

  private static String line(String text) {
    return Text.printable(
        text.length() > MAX_CHARS ? text.substring(0, MAX_CHARS - 1) + "…" : text);
  }
}
