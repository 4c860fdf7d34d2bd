package io.flexpool.simulator.demo;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.time.Instant;
import java.util.List;

/** Publishes an event for each day, and reads the report on it. */
final class OpenAdrOperator implements GridOperator {
  private final PlayedVtn vtn = new PlayedVtn();

  OpenAdrOperator() throws IOException {}

  @Override
  public JsonBuilder contract() {
    return vtn.contract("3.1.0", new JsonBuilder().put("positive_is_less", true));
  }

  @Override
  public String ask(Congestion congestion, Instant now) {
    LocalDay day = congestion.day();
    vtn.put(
        day.date().toString(),
        PlayedVtn.event(
                day.slotStart(congestion.from()),
                "PT2H",
                "DISPATCH_SETPOINT_RELATIVE",
                congestion.kw())
            .put("eventName", "Congestion on " + day.date())
            .put(
                "reportDescriptors",
                List.of("DELTA_USAGE"),
                type -> new JsonBuilder().put("payloadType", type).put("aggregate", true)));
    return "OpenADR: an event asks for %s kW less from 17:00 to 19:00 on %s"
        .formatted(Text.number(congestion.kw()), day.date());
  }

  @Override
  public String settle(LocalDay day, SlotValues twinsKw, SlotValues effectKw)
      throws IOException, InterruptedException {
    JsonObject report =
        Waiting.forValue(
            "the report",
            () ->
                vtn.reports().stream()
                    .filter(each -> each.text("eventID").equals(day.date().toString()))
                    .findFirst());
    JsonObject payload =
        report
            .list(
                "resources",
                resource ->
                    resource.list("intervals", interval -> interval.list("payloads", each -> each)))
            .get(0)
            .get(0)
            .get(0);
    return payload.text("type").equals("DELTA_USAGE")
        ? "OpenADR: the pool reported a DELTA_USAGE of %s kWh"
            .formatted(Text.fixed(payload.values("values").get(0), 1))
        : "OpenADR: the pool reported that its readings had not come yet";
  }

  @Override
  public void close() {
    vtn.close();
  }
}
