package io.flexpool.service.grid.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.protocols.uftp.Incoming;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.Rejections;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.ConversationRow.Kind;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.Pools;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.Logger;

/**
 * Answers a contract's UFTP messages in order. A message is handled, its request booked and its
 * answer queued in one transaction, so none is lost or counts twice.
 */
@Singleton
public class UftpHandler {
  private static final Logger LOG = Logger.getLogger(UftpHandler.class.getName());
  private static final int MAX_ATTEMPTS = 5;

  private final Pools pools;
  private final UftpNegotiation negotiation;
  private final UftpSettlements settlements;
  private final Prognoses prognoses;
  private final Clock clock;

  UftpHandler(
      Pools pools,
      UftpNegotiation negotiation,
      UftpSettlements settlements,
      Prognoses prognoses,
      Clock clock) {
    this.pools = pools;
    this.negotiation = negotiation;
    this.settlements = settlements;
    this.prognoses = prognoses;
    this.clock = clock;
  }

  public void work(Contract before) {
    long id = before.row().id;
    boolean more = true;
    while (more) {
      try {
        more =
            pools.locked(
                before.pool().id, pool -> Contract.find(id, pool).map(this::step).orElse(false));
      } catch (RuntimeException e) {
        countFailure(id);
        throw e;
      }
    }
  }

  /** The conversation whose message a response is about. */
  static Optional<ConversationRow> answered(Contract contract, Incoming message) {
    if (!(message.content() instanceof Incoming.Response response)) {
      return Optional.empty();
    }
    String reference = response.reference();
    return reference == null
        ? ConversationRow.of(contract.row().id, message.conversation())
            .filter(row -> row.kind == Kind.TEST)
        : GridMessageRow.first(contract.row().id, true, reference.toLowerCase(Locale.ROOT))
            .map(sent -> sent.conversation)
            .flatMap(id -> ConversationRow.findByIdOptional(id));
  }

  /**
   * Offers run out only once every order that came in time has been seen. Returns whether there may
   * be more to do.
   */
  private boolean step(Contract contract) {
    Optional<GridMessageRow> next =
        GridMessageRow.unhandled(contract.row().id).firstResultOptional();
    if (next.isPresent()) {
      next.get().conversation = handle(contract, next.get()).map(row -> row.id).orElse(null);
      next.get().waiting = false;
    } else {
      settlements.enterPayments(contract);
      prognoses.sendIfChanged(contract);
      negotiation.advance(contract);
    }
    return next.isPresent();
  }

  private Optional<ConversationRow> handle(Contract contract, GridMessageRow stored) {
    Incoming message = Incoming.read(stored.payload.getBytes(UTF_8));
    Optional<String> rejection =
        Optional.ofNullable(stored.failure)
            .or(
                () ->
                    Rejections.of(
                        message,
                        contract.market(),
                        stored.at,
                        contract.pool().today(stored.at).date().plusDays(PoolDay.MAX_DAYS_AHEAD)));
    if (message.content() instanceof Incoming.Response response) {
      Optional<ConversationRow> about = answered(contract, message);
      if (rejection.isEmpty()) {
        about.ifPresent(row -> takeResponse(contract, row, response));
        // What is answered has arrived, whatever became of our tries.
        Optional.ofNullable(response.reference())
            .flatMap(id -> GridMessageRow.first(stored.contract, true, id.toLowerCase(Locale.ROOT)))
            .ifPresent(sent -> GridMessageRow.markSent(sent.id));
      }
      return about;
    }

    Outgoing out = new Outgoing(contract.market(), clock.instant());
    Optional<ConversationRow> earlier =
        stored.failure != null
            ? GridMessageRow.first(stored.contract, false, stored.messageId)
                .map(first -> first.conversation)
                .flatMap(id -> ConversationRow.findByIdOptional(id))
            : negotiation.offerOf(contract, message);
    ConversationRow row = earlier.orElseGet(() -> begin(contract, message, stored));
    if (rejection.isPresent()) {
      Contract.send(
          row,
          message.content() instanceof Incoming.FlexSettlement settlement
              ? UftpSettlements.rejection(out, message, settlement, rejection.get())
              : out.response(message, rejection),
          out.now());
      if (earlier.isEmpty()) {
        row.become(UftpState.REFUSED, rejection.get());
      }
    } else if (message.content() instanceof Incoming.FlexRequest request) {
      negotiation.takeRequest(contract, row, message, request);
    } else if (message.content() instanceof Incoming.FlexOrder order) {
      negotiation.takeOrder(contract, row, message, order, stored.at);
    } else if (message.content() instanceof Incoming.FlexSettlement settlement) {
      settlements.check(contract, row, message, settlement);
    } else {
      Contract.send(row, out.response(message, Optional.empty()), out.now());
      row.become(UftpState.DONE, "");
    }
    return Optional.of(row);
  }

  private static ConversationRow begin(Contract contract, Incoming message, GridMessageRow stored) {
    Kind kind =
        switch (message.type()) {
          case "FlexRequest" -> Kind.REQUEST;
          case "FlexOrder" -> Kind.ORDER;
          case "FlexSettlement" -> Kind.SETTLEMENT;
          case "TestMessage" -> Kind.TEST;
          default -> Kind.OTHER;
        };
    ConversationRow row = contract.conversation(message.conversation() + " " + stored.id, kind);
    row.beganAt = stored.at;
    row.title = message.type();
    row.source = stored.payload;
    row.day = message.scope().map(Incoming.Scope::date).orElse(null);
    return row;
  }

  private void takeResponse(Contract contract, ConversationRow row, Incoming.Response response) {
    // That is the answer to a repeat of ours, and says nothing of the first.
    if (!response.accepted() && response.reason().contains(Rejections.ALREADY_SUBMITTED)) {
      return;
    }
    if (response.reference() != null && !response.reference().equalsIgnoreCase(row.messageId)) {
      row.note =
          response.accepted() || row.kind == Kind.PROGNOSIS
              ? row.note
              : "The revocation was rejected: " + response.reason();
    } else if (row.kind == Kind.REQUEST) {
      negotiation.takeOfferResponse(contract, row, response);
    } else {
      row.become(
          response.accepted() ? UftpState.DONE : UftpState.REJECTED,
          response.accepted() ? "" : response.reason());
    }
  }

  /** A message that fails again and again must not hold up the others. */
  private static void countFailure(long contract) {
    QuarkusTransaction.requiringNew()
        .run(
            () ->
                GridMessageRow.unhandled(contract)
                    .firstResultOptional()
                    .ifPresent(
                        row -> {
                          row.waiting = ++row.attempts < 2 * MAX_ATTEMPTS;
                          if (row.attempts == MAX_ATTEMPTS) {
                            row.failure = "The aggregator could not process it";
                            LOG.severe(
                                "rejecting the "
                                    + row.type
                                    + " "
                                    + row.messageId
                                    + ", which keeps failing");
                          }
                        }));
  }
}
