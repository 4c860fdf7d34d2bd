package io.flexpool.service.grid.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.protocols.uftp.Incoming;
import io.flexpool.protocols.uftp.Rejections;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.intake.Refusals;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.Locks;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.WebApplicationException;
import java.time.Clock;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/**
 * Takes UFTP messages. Their signatures are their logins. Each is stored before it is acknowledged,
 * and answered later.
 */
@Path(SignedMessage.PATH)
public class UftpInbox {
  private static final int MAX_WAITING = 1000;
  private static final int UNKNOWN_SENDER = 419;

  private final Refusals refusals;
  private final Clock clock;

  UftpInbox(Refusals refusals, Clock clock) {
    this.refusals = refusals;
    this.clock = clock;
  }

  @POST
  @Transactional
  @Operation(hidden = true)
  public RestResponse<Void> take(
      @HeaderParam("Content-Type") @Nullable String type, byte @Nullable [] body) {
    Checks.require(
        String.valueOf(type).matches("(?i)(text|application)/xml\\s*(;\\s*charset=\"?utf-8\"?)?"),
        "the body must be text/xml, in UTF-8");
    SignedMessage signed = SignedMessage.read(body == null ? new byte[0] : body);
    List<Contract> known =
        signed.senderRole().equals("DSO")
            ? ContractRow.with(signed.senderDomain()).stream().map(Contract::of).toList()
            : List.of();
    if (known.isEmpty()) {
      throw refusal(
          UNKNOWN_SENDER, "no contract has a grid operator " + Text.quote(signed.senderDomain()));
    }

    Map<String, Optional<byte[]>> opened = new HashMap<>();
    List<Contract> signers =
        known.stream()
            .filter(
                contract ->
                    opened.computeIfAbsent(contract.uftp().peerKey(), signed::open).isPresent())
            .toList();
    Optional<byte[]> xml = opened.values().stream().flatMap(Optional::stream).findFirst();
    if (xml.isEmpty()) {
      noteRefusal(
          known,
          "a message from "
              + signed.senderDomain()
              + " was refused, since its signature does not fit the operator's public key in this"
              + " contract");
      throw refusal(401, "the signature is not that of " + signed.senderDomain());
    }
    Incoming message = read(signers, xml.get());
    store(addressee(signers, message), message, new String(xml.get(), UTF_8));
    signers.forEach(each -> ContractRow.noteRefusal(each.row().id, null));
    return RestResponse.ok();
  }

  private static Incoming read(List<Contract> signers, byte[] xml) {
    try {
      return Incoming.read(xml);
    } catch (BadInputException e) {
      noteRefusal(signers, "a message from the operator could not be read: " + e.getMessage());
      throw e;
    }
  }

  /** In a transaction of its own, since the refusal rolls the other back. */
  private static void noteRefusal(List<Contract> contracts, String why) {
    List<Contract> news =
        contracts.stream().filter(each -> !why.equals(each.row().refusal)).toList();
    if (!news.isEmpty()) {
      QuarkusTransaction.requiringNew()
          .run(() -> news.forEach(each -> ContractRow.noteRefusal(each.row().id, why)));
    }
  }

  /** Where none fits, the first rejects it. */
  private static ContractRow addressee(List<Contract> contracts, Incoming message) {
    ToIntFunction<Contract> fit =
        contract ->
            (contract.uftp().ownDomain().equals(message.recipient()) ? 2 : 0)
                + (message
                            .scope()
                            .filter(
                                scope ->
                                    scope
                                        .congestionPoint()
                                        .equals(contract.uftp().congestionPoint()))
                            .isPresent()
                        || UftpHandler.answered(contract, message).isPresent()
                    ? 1
                    : 0);
    return Collections.max(contracts, Comparator.comparingInt(fit)).row();
  }

  private void store(ContractRow contract, Incoming message, String xml) {
    // Two replicas may get the same message at once.
    Locks.inbox(contract.id);
    if (GridMessageRow.unhandled(contract.id).count() >= MAX_WAITING) {
      throw refusal(429, MAX_WAITING + " messages are waiting already");
    }
    GridMessageRow row =
        new GridMessageRow(
            contract.id,
            message.type(),
            message.id().toLowerCase(Locale.ROOT),
            clock.instant(),
            xml);
    GridMessageRow.first(contract.id, false, row.messageId)
        .ifPresent(
            first ->
                row.failure =
                    first.payload.equals(xml)
                        ? Rejections.ALREADY_SUBMITTED
                        : Rejections.DUPLICATE_IDENTIFIER);
    row.persist();
    contract.callForTurn();
  }

  private WebApplicationException refusal(int status, String reason) {
    refusals.add("rest", SignedMessage.PATH, new BadInputException(Fault.INVALID_VALUE, reason));
    return new WebApplicationException(reason, status);
  }
}
