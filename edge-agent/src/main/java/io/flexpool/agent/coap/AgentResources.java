package io.flexpool.agent.coap;

import io.flexpool.agent.Agent;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.LocalStatus;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.coap.MediaTypeRegistry;
import org.eclipse.californium.core.server.resources.CoapExchange;

/**
 * Serves {@code /status}, {@code /envelope} and {@code /opt-out} to the building, over DTLS only.
 */
public final class AgentResources implements AutoCloseable {
  private static final int MAX_OPT_OUT_HOURS = Gateway.MAX_OPT_OUT_DAYS * 24;

  /** Observers register again once this has passed, so they hear something twice as often. */
  private static final Duration MAX_AGE = Duration.ofMinutes(15);

  private final Gateway gateway;
  private final Clock clock;
  private final CoapServer server;
  private final List<Document> documents;

  public AgentResources(InetSocketAddress address, Psk psk, Gateway gateway, Clock clock)
      throws IOException {
    this.gateway = gateway;
    this.clock = clock;
    this.documents =
        List.of(
            new Document("status", () -> Optional.of(LocalStatus.of(gateway))),
            new Document(
                "envelope", () -> gateway.ask(Agent::lastOffer).map(Messages.OFFER::write)),
            new OptOut());
    server = new CoapServer(Endpoints.configuration());
    server.addEndpoint(Endpoints.secureServer(address, psk));
    documents.forEach(server::add);
    try {
      server.start();
    } catch (IllegalStateException e) {
      server.destroy();
      throw new IOException("cannot serve CoAP on " + address, e);
    }
  }

  /** Tells observers of what has changed. */
  public void notifyObservers() {
    documents.forEach(document -> document.notifyIfDue(clock.instant()));
  }

  @Override
  public void close() {
    server.destroy();
  }

  private static class Document extends CoapResource {
    private final Supplier<Optional<JsonBuilder>> content;
    private String notified = "";
    private Instant notifiedAt = Instant.EPOCH;

    Document(String name, Supplier<Optional<JsonBuilder>> content) {
      super(name);
      this.content = content;
      setObservable(true);
      getAttributes().setObservable();
    }

    @Override
    public void handleGET(CoapExchange exchange) {
      exchange.setMaxAge(MAX_AGE.toSeconds());
      content
          .get()
          .ifPresentOrElse(
              json ->
                  exchange.respond(
                      ResponseCode.CONTENT, json.toBytes(), MediaTypeRegistry.APPLICATION_JSON),
              () -> exchange.respond(ResponseCode.NOT_FOUND, "there is no offer yet"));
    }

    void notifyIfDue(Instant now) {
      String present = getObserverCount() == 0 ? "" : content.get().toString();
      if (!present.equals(notified)
          || Duration.between(notifiedAt, now).abs().compareTo(MAX_AGE.dividedBy(2)) > 0) {
        notified = present;
        notifiedAt = now;
        changed();
      }
    }
  }

  private final class OptOut extends Document {
    OptOut() {
      super("opt-out", () -> Optional.of(LocalStatus.optOut(gateway)));
    }

    @Override
    public void handlePUT(CoapExchange exchange) {
      try {
        double hours =
            Checks.within(
                "hours",
                JsonSource.parse(exchange.getRequestPayload(), 1024).number("hours"),
                0,
                MAX_OPT_OUT_HOURS);
        gateway.optOutUntil(
            hours == 0 ? Instant.EPOCH : clock.instant().plusSeconds(Math.round(hours * 3600)));
        exchange.respond(
            ResponseCode.CHANGED,
            LocalStatus.optOut(gateway).toBytes(),
            MediaTypeRegistry.APPLICATION_JSON);
      } catch (BadInputException e) {
        exchange.respond(
            ResponseCode.BAD_REQUEST,
            e.getMessage() + "; send {\"hours\": 24}, or 0 to opt back in");
      }
    }
  }
}
