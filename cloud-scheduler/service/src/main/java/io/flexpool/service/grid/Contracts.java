package io.flexpool.service.grid;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.protocols.openadr.Version;
import io.flexpool.protocols.uftp.Market;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.ContractSettings;
import io.flexpool.service.grid.openadr.EventRequests;
import io.flexpool.service.grid.openadr.Events;
import io.flexpool.service.grid.uftp.UftpNegotiation;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.StationRows;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What an operator does with contracts. */
@Singleton
public class Contracts {
  private static final int MAX_CONTRACTS = 5;

  private final ObjectMapper mapper;
  private final EventRequests events;
  private final UftpNegotiation negotiation;
  private final Clock clock;

  Contracts(ObjectMapper mapper, EventRequests events, UftpNegotiation negotiation, Clock clock) {
    this.mapper = mapper;
    this.events = events;
    this.negotiation = negotiation;
    this.clock = clock;
  }

  /** {@code mayChange} says in which pools the actor has rights. */
  public ContractRow put(
      LockedPool held,
      String name,
      ContractSettings settings,
      String actor,
      Predicate<String> mayChange) {
    PoolRow pool = held.row();
    Checks.require(
        Checks.id("id", name).length() <= 40 && !name.contains("-"),
        "a contract's id has at most 40 characters, and no '-'");
    Optional<Contract> before = ContractRow.named(pool.id, name).map(Contract::of);
    Checks.require(
        before.isPresent() || ContractRow.of(pool.id).size() < MAX_CONTRACTS,
        "a pool has at most " + MAX_CONTRACTS + " contracts");
    ContractRow row = before.map(Contract::row).orElseGet(() -> new ContractRow(pool.id, name));
    Contract contract = new Contract(row, settings, pool, held);
    if (before.filter(old -> old.isUftp() != contract.isUftp()).isPresent()) {
      throw new ConflictException("a contract's protocol cannot change; add another contract");
    }

    Optional.ofNullable(settings.station())
        .ifPresent(station -> StationRows.named(pool.id, station));
    before
        .filter(old -> !Objects.equals(old.settings().station(), settings.station()))
        .ifPresent(old -> release(old.under(held)));
    // A secret that could be sent to another server would not be write-only.
    boolean sameServer =
        before
            .filter(
                old ->
                    old.settings().url().equals(settings.url())
                        && old.settings().tokenServer().equals(settings.tokenServer()))
            .isPresent();
    row.clientSecret =
        settings.clientSecret() != null || !sameServer ? settings.clientSecret() : row.clientSecret;
    row.privateKey = settings.privateKey() != null ? settings.privateKey() : row.privateKey;
    row.settings = mapper.valueToTree(settings.withoutSecrets()).toString();
    row.enabled = !Boolean.FALSE.equals(settings.enabled());
    row.peerDomain = contract.isUftp() ? contract.market().peerDomain() : null;
    // The pools of one grid operator share its messages and its settlements.
    if (contract.isUftp()
        && !ContractRow.with(contract.market().peerDomain()).stream()
            .allMatch(other -> mayChange.test(other.pool))) {
      throw new ConflictException(
          "a pool in which you have no rights has a contract with this grid operator; ask an"
              + " operator of both pools");
    }
    check(contract);
    row.persistAndFlush();

    if (!row.enabled) {
      release(contract);
    }
    row.callForTurn();
    GridMessageRow.retryNow(row.id);
    GridMessageRow.requeueCurable(row.id);
    if (before
        .filter(old -> old.isUftp() && !old.uftp().peerKey().equals(contract.uftp().peerKey()))
        .isPresent()) {
      ContractRow.noteRefusal(row.id, null);
    }
    AuditRow.add(clock.instant(), actor, pool.id, "contract", name + " " + row.settings);
    return row;
  }

  public void delete(Contract contract, String actor) {
    release(contract);
    ContractRow.flush();
    contract.row().delete();
    AuditRow.add(
        clock.instant(), actor, contract.pool().id, "delete_contract", contract.row().name);
  }

  /** Queues a conversation's stuck messages again, or gives them up for good. */
  public void resolveStuck(
      Contract contract, ConversationRow row, boolean sendAgain, String actor) {
    if (!(sendAgain ? GridMessageRow.sendAgain(row.id) : GridMessageRow.dismiss(row.id))) {
      throw new ConflictException("no message of this conversation has failed");
    }
    AuditRow.add(
        clock.instant(),
        actor,
        contract.pool().id,
        sendAgain ? "send_again" : "give_up",
        contract.row().name + " " + row.title);
  }

  /**
   * An event may also be declined after it was taken up. {@code seen} is the version that the
   * person saw.
   */
  public void decide(
      Contract contract,
      ConversationRow row,
      boolean approve,
      @Nullable String seen,
      String actor) {
    if (seen != null && !seen.equals(Asked.of(contract, row).version())) {
      throw new ConflictException("this has changed since it was shown; look at it again");
    }
    if (row.state() != ConversationRow.State.NEEDS_APPROVAL
        && (approve || row.state() != ConversationRow.State.ACTIVE)) {
      throw new ConflictException(
          "this is " + JsonBuilder.label(row.state()) + ", and awaits no decision");
    }
    // What was followed until now stays on record.
    row.approved = approve ? row.source : row.approved;
    row.cancelledAt = approve ? null : clock.instant();
    if (contract.isUftp()) {
      negotiation.decide(contract, row, approve);
    } else {
      Events.decide(row, approve, actor);
    }
    contract.row().callForTurn();
    AuditRow.add(
        clock.instant(),
        actor,
        contract.pool().id,
        approve ? "approve" : "decline",
        contract.row().name + " " + row.title);
  }

  /** Null for OpenADR. */
  public static @Nullable String publicKey(Contract contract) {
    return contract.isUftp() ? contract.key().publicKey() : null;
  }

  private static void check(Contract contract) {
    contract
        .credentials()
        .ifPresent(
            each ->
                Checks.require(
                    each.clientSecret().matches("[ -~]{1,4096}")
                        && each.clientId().matches("[ -~]{1,4096}"),
                    "client_id and client_secret must be plain text"));
    if (contract.isUftp()) {
      Market own = contract.market();
      contract.row().privateKey = contract.key().secret();
      for (ContractRow other : ContractRow.with(own.peerDomain())) {
        if (other.id != contract.row().id
            && contract.row().enabled
            && Contract.of(other).market().congestionPoint().equals(own.congestionPoint())) {
          throw new ConflictException(
              "the contract "
                  + other.name
                  + " of the pool "
                  + other.pool
                  + " has this congestion point");
        }
      }
    } else {
      ContractSettings.OpenAdrSettings own = contract.openadr();
      Checks.require(
          Version.of(contract.settings().version()) == Version.V3_1
              || own.targets() == null
              || own.targetType() != null,
          "in 3.0.1, targets need a target_type");
      Checks.require(
          contract.clientName().matches("[ -~]{1,128}") && contract.terms().maxKw() > 0,
          "client_name must be plain text of at most 128 characters");
    }
  }

  /** A promise to the grid operator must not be dropped unannounced. */
  private void release(Contract contract) {
    if (!contract.isUftp()) {
      events.apply(contract, List.of());
      return;
    }
    if (negotiation.hasOpenPromise(contract)) {
      throw new ConflictException("the contract has an offer or an order that is not over");
    }
  }
}
