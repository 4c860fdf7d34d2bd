package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.Body;
import io.flexpool.service.grid.Contracts;
import io.flexpool.service.grid.ConversationDelivery;
import io.flexpool.service.grid.contract.Connections;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.ContractSettings;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** A pool's contracts with grid operators, and their conversations. */
@Path("/api/v1/pools/{pool}/contracts")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Contracts")
public class ContractResource {
  private static final int MAX_MESSAGES = 100;

  /** {@code failure} says why its connection does not work. {@code publicKey} is ours, for UFTP. */
  public record ContractView(
      String id,
      ContractSettings settings,
      boolean hasClientSecret,
      @Nullable String publicKey,
      @Nullable String failure,
      long awaitingApproval) {
    static ContractView of(ContractRow row) {
      Contract contract = Contract.of(row);
      return new ContractView(
          row.name,
          contract.settings(),
          row.clientSecret != null,
          Contracts.publicKey(contract),
          row.trouble().orElse(null),
          row.awaitingApproval());
    }
  }

  /**
   * One matter. {@code end} is null for an event without one. {@code kwh} is what was offered or
   * ordered.
   */
  public record ConversationView(
      long id,
      ConversationRow.Kind kind,
      ConversationRow.State state,
      String title,
      String note,
      Instant beganAt,
      @Nullable LocalDate day,
      @Nullable Instant start,
      @Nullable Instant end,
      @Nullable Instant expiresAt,
      @Nullable Double kwh,
      @Nullable BigDecimal price,
      @Nullable BigDecimal settled) {
    static ConversationView of(ConversationRow row) {
      return new ConversationView(
          row.id,
          row.kind,
          row.state(),
          row.title,
          row.note,
          row.beganAt,
          row.day,
          row.startAt,
          row.endAt,
          row.expiresAt,
          row.offsetsKw.length == 0 ? null : SlotValues.of(row.offsetsKw).absoluteKwh(),
          row.price,
          row.settled);
    }
  }

  /** With its latest messages, oldest first. */
  public record ConversationDetail(
      ConversationView conversation, List<MessageView> messages, List<ConversationDelivery> days) {}

  /** One that is {@code waiting} is still to be sent. */
  public record MessageView(
      Instant at,
      boolean outgoing,
      String type,
      boolean waiting,
      int attempts,
      @Nullable String failure,
      String payload) {}

  /** A person's decision. */
  @RegisterForReflection
  public record Approval(boolean approved) implements Body {}

  private final RequestContext context;
  private final Pools pools;
  private final Contracts contracts;
  private final Connections connections;

  ContractResource(
      RequestContext context, Pools pools, Contracts contracts, Connections connections) {
    this.context = context;
    this.pools = pools;
    this.contracts = contracts;
    this.connections = connections;
  }

  @GET
  @Transactional
  @Operation(summary = "List the pool's contracts")
  public Paging.Page<ContractView> listContracts(
      @PathParam("pool") String pool, @BeanParam Paging paging) {
    return paging.of(
        ContractRow.of(PoolRow.named(pool).id).stream().map(ContractView::of).toList());
  }

  @GET
  @Path("{id}")
  @Transactional
  @Operation(summary = "Show a contract, without its secrets")
  public ContractView getContract(@PathParam("pool") String pool, @PathParam("id") String id) {
    return ContractView.of(named(pool, id).row());
  }

  @PUT
  @Path("{id}")
  @Operation(
      summary = "Add or replace a contract",
      description =
          "Secrets that are left out stay, but another server needs the client's secret again.")
  public ContractView putContract(
      @PathParam("pool") String pool, @PathParam("id") String id, ContractSettings settings) {
    return pools.locked(
        pool, row -> ContractView.of(contracts.put(row, id, settings, context.actor())));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Delete a contract with its conversations, and withdraw its requests")
  public void deleteContract(@PathParam("pool") String pool, @PathParam("id") String id) {
    pools.change(pool, row -> contracts.delete(named(pool, id).under(row), context.actor()));
  }

  @POST
  @Path("{id}/test")
  @Operation(summary = "Test a contract's connection")
  public Connections.TestResult testContract(
      @PathParam("pool") String pool, @PathParam("id") String id) throws InterruptedException {
    return connections.test(named(pool, id));
  }

  @GET
  @Path("{id}/conversations")
  @Operation(
      summary = "List a contract's conversations: those that need approval, and then the newest")
  public Paging.Page<ConversationView> listConversations(
      @PathParam("pool") String pool, @PathParam("id") String id, @BeanParam Paging paging) {
    return paging.of(ConversationRow.inOrder(named(pool, id).row().id), ConversationView::of);
  }

  @GET
  @Path("{id}/conversations/{number}")
  @Transactional
  @Operation(summary = "Show a conversation's messages beside what was delivered")
  public ConversationDetail getConversation(
      @PathParam("pool") String pool,
      @PathParam("id") String id,
      @PathParam("number") long number) {
    Contract contract = named(pool, id);
    ConversationRow row = conversation(contract, number);
    List<MessageView> messages =
        GridMessageRow.latestOf(row.id, MAX_MESSAGES).stream()
            .sorted(Comparator.comparingLong(each -> each.id))
            .map(
                each ->
                    new MessageView(
                        each.at,
                        each.outgoing,
                        each.type,
                        each.waiting,
                        each.attempts,
                        each.failure,
                        each.payload))
            .toList();
    return new ConversationDetail(
        ConversationView.of(row), messages, ConversationDelivery.of(contract, row, context.now()));
  }

  @PUT
  @Path("{id}/conversations/{number}/approval")
  @Operation(summary = "Approve or decline what a grid operator asks")
  public ConversationView decideConversation(
      @PathParam("pool") String pool,
      @PathParam("id") String id,
      @PathParam("number") long number,
      Approval approval) {
    return pools.locked(
        pool,
        held -> {
          Contract contract = named(pool, id).under(held);
          ConversationRow row = conversation(contract, number);
          contracts.decide(contract, row, approval.approved, context.actor());
          return ConversationView.of(row);
        });
  }

  private static Contract named(String pool, String id) {
    return ContractRow.named(PoolRow.named(pool).id, Checks.id("id", id))
        .map(Contract::of)
        .orElseThrow(() -> new NotFoundException("the pool " + pool + " has no contract " + id));
  }

  private static ConversationRow conversation(Contract contract, long number) {
    return ConversationRow.<ConversationRow>findByIdOptional(number)
        .filter(row -> row.contract == contract.row().id)
        .orElseThrow(() -> new NotFoundException("the contract has no such conversation"));
  }
}
