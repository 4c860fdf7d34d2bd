package io.flexpool.simulator.demo;

import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.math.RoundingMode;
import java.net.URI;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Requests flexibility for each day, orders what is offered, and settles it by the truth. */
final class UftpOperator implements GridOperator {
  private final PlayedDso dso;
  private final URI service;
  private final Map<LocalDate, Element> orders = new HashMap<>();

  UftpOperator(URI service, ZoneId zone) throws IOException {
    this.service = service;
    this.dso = new PlayedDso("grid.example", zone);
  }

  @Override
  public JsonBuilder contract() {
    return dso.contract(new JsonBuilder().put("price_per_kwh", 0.5).put("household_percent", 70));
  }

  @Override
  public String ask(Congestion congestion, Instant now) throws IOException, InterruptedException {
    LocalDay day = congestion.day();
    Element request =
        dso.request(
            now, day, congestion.from(), congestion.to(), -Math.round(1000 * congestion.kw()));
    dso.send(service, request);
    Element offer =
        answer("FlexOffer", request, "an offer; the pool may be too small for anything to be firm");
    for (Element prognosis : dso.received()) {
      if (prognosis.id("MessageID").equals(offer.textOrNull("D-PrognosisMessageID"))) {
        dso.send(service, dso.accept(now, prognosis));
      }
    }
    dso.send(service, dso.accept(now, offer));
    Element order = dso.order(now, offer);
    dso.send(service, order);
    orders.put(day.date(), order);
    return "UFTP: asked for %s kW less from 17:00 to 19:00 on %s, a day of %s slots; ordered the %s kW that were offered for %s EUR: %s"
        .formatted(
            Text.number(congestion.kw()),
            day.date(),
            day.slots(),
            Text.fixed(-order.children("ISP").get(0).whole("Power") / 1000.0, 1),
            order.amount("Price"),
            answer("FlexOrderResponse", order, "the answer to the order").text("Result"));
  }

  @Override
  public String settle(LocalDay day, SlotValues twinsKw, SlotValues effectKw)
      throws IOException, InterruptedException {
    Element settlement =
        dso.settlement(
            day.end(),
            Objects.requireNonNull(orders.remove(day.date())),
            twinsKw,
            SlotValues.generate(day.slots(), t -> twinsKw.get(t) + effectKw.get(t)));
    dso.send(service, settlement);
    Element status =
        answer("FlexSettlementResponse", settlement, "the answer to the settlement")
            .children("FlexOrderSettlementStatus")
            .get(0);
    return "UFTP: settled %s for %s EUR: %s %s"
        .formatted(
            day.date(),
            settlement
                .children("FlexOrderSettlement")
                .get(0)
                .amount("NetSettlement")
                .setScale(2, RoundingMode.HALF_UP),
            status.text("Disposition"),
            Objects.requireNonNullElse(status.textOrNull("DisputeReason"), ""))
        .strip();
  }

  @Override
  public void close() {
    dso.close();
  }

  private Element answer(String type, Element about, String what)
      throws IOException, InterruptedException {
    return Waiting.forValue(what, () -> dso.received(type, about).stream().findFirst());
  }
}
