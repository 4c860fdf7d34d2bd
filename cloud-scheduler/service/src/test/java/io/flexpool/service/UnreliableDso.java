package io.flexpool.service;

import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A UFTP operator that orders each offer and keeps its own accounts. Its messages are lost,
 * repeated and reordered.
 */
final class UnreliableDso {
  private final PlayedDso dso;
  private final URI service;
  private final Random random;
  private final List<Element> outbox = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();

  /** By conversation. */
  private final Map<String, Element> orders = new TreeMap<>();

  private final Set<String> accepted = new HashSet<>();
  private final List<Element> settlements = new ArrayList<>();

  UnreliableDso(PlayedDso dso, URI service, Random random) {
    this.dso = dso;
    this.service = service;
    this.random = random;
  }

  void post(Element message) {
    outbox.add(message);
  }

  /**
   * Answers what has come, and sends some of what waits. Returns whether there was anything to do.
   */
  boolean step(Instant now) throws IOException {
    dso.received().stream()
        .filter(message -> seen.add(message.id("MessageID")))
        .forEach(message -> answer(message, now));
    boolean busy = !outbox.isEmpty();
    Collections.shuffle(outbox, random);
    for (Element message : List.copyOf(outbox)) {
      // A third wait, as if they were dropped, and a third are sent but stay to be repeated.
      int fate = random.nextInt(3);
      if (fate > 0) {
        dso.send(service, message);
      }
      if (fate == 2) {
        outbox.remove(message);
      }
    }
    return busy;
  }

  boolean countsOn(Element request) {
    return accepted.contains(request.id("ConversationID"));
  }

  /** One settlement for all orders that it knows to be accepted. The baseline is 20 kW. */
  void settle(Instant now, double actualKw) {
    List<Element> parts =
        orders.entrySet().stream()
            .filter(each -> accepted.contains(each.getKey()))
            .map(
                each ->
                    dso.settlement(
                        now,
                        each.getValue(),
                        SlotValues.constant(96, 20),
                        SlotValues.constant(96, actualKw)))
            .toList();
    Element all = parts.get(0);
    parts.stream().skip(1).forEach(part -> all.add(part.children("FlexOrderSettlement").get(0)));
    settlements.add(all);
    post(all);
  }

  /** For each order, the last amount that the aggregator has accepted. */
  BigDecimal owed() {
    Map<String, BigDecimal> byOrder = new HashMap<>();
    for (Element settlement : settlements) {
      Set<String> agreed =
          dso.received("FlexSettlementResponse", settlement).stream()
              .flatMap(response -> response.children("FlexOrderSettlementStatus").stream())
              .filter(status -> status.text("Disposition").equals("Accepted"))
              .map(status -> status.text("OrderReference"))
              .collect(Collectors.toSet());
      settlement.children("FlexOrderSettlement").stream()
          .filter(item -> agreed.contains(item.text("OrderReference")))
          .forEach(
              item ->
                  byOrder.put(
                      item.text("OrderReference"),
                      item.amount("NetSettlement").setScale(2, RoundingMode.HALF_UP)));
    }
    return byOrder.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private void answer(Element message, Instant now) {
    String conversation = message.id("ConversationID");
    switch (message.name()) {
      case "FlexOffer" -> {
        post(dso.judge(now, message));
        orders.put(
            conversation,
            dso.order(now, message, random.nextBoolean() ? BigDecimal.ONE : new BigDecimal("0.5")));
        post(orders.get(conversation));
      }
      case "FlexOfferRevocation" -> post(dso.accept(now, message));
      case "FlexOrderResponse" -> {
        if (message.text("Result").equals("Accepted")) {
          accepted.add(conversation);
        }
      }
      default -> {}
    }
  }
}
