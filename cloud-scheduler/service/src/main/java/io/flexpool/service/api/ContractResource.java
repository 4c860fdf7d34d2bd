package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.body.Body;
import io.flexpool.service.grid.Contracts;
import io.flexpool.service.grid.ConversationDelivery;
import io.flexpool.service.grid.contract.Connections;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.ContractSettings;
import io.flexpool.service.grid.contract.PoolFigures;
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
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** A pool's contracts with grid operators, and their conversations. */
@Path("/api/v1/pools/{pool}/contracts")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Contracts")
public class ContractResource {
  private static final int MAX_MESSAGES = 100;

  /**
   * {@code failure} says why its connection does not work. {@code publicKey} is ours, for UFTP.
   * {@code stuck} counts the conversations with a message that was given up.
   */
  public record ContractView(
      String id,
      ContractSettings settings,
      boolean hasClientSecret,
      @Nullable String publicKey,
      @Nullable String failure,
      long awaitingApproval,
      long stuck) {
    static ContractView of(ContractRow row) {
      Contract contract = Contract.of(row);
      return new ContractView(
          row.name,
          contract.settings(),
          row.clientSecret != null,
          Contracts.publicKey(contract),
          row.trouble().orElse(null),
          row.awaitingApproval(),
          GridMessageRow.countGivenUp(row.id));
    }
  }

  /**
   * With its latest messages, oldest first. {@code related} has an order's settlement, or a
   * settlement's orders.
   */
  public record ConversationDetail(
      ConversationView conversation,
      List<MessageView> messages,
      List<ConversationDelivery> days,
      List<ConversationView> related) {}

  /** One that is {@code waiting} is still to be sent. */
  public record MessageView(
      Instant at,
      boolean outgoing,
      String type,
      boolean waiting,
      int attempts,
      @Nullable String failure,
      String payload) {}

  /**
   * A person's decision. With the {@code version} that was shown, it is refused if that has
   * changed.
   */
  @RegisterForReflection
  public record Approval(boolean approved, @Nullable String version) implements Body {}

  private final RequestContext context;
  private final Pools pools;
  private final Contracts contracts;
  private final Connections connections;
  private final PoolFigures figures;

  ContractResource(
      RequestContext context,
      Pools pools,
      Contracts contracts,
      Connections connections,
      PoolFigures figures) {
    this.figures = figures;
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
        pool,
        row ->
            ContractView.of(
                contracts.put(row, id, settings, context.actor(), context.rights()::covers)));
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
  @Transactional
  @Operation(
      summary = "List a contract's conversations: those that need a person, and then the newest")
  public Paging.Page<ConversationView> listConversations(
      @PathParam("pool") String pool, @PathParam("id") String id, @BeanParam Paging paging) {
    Contract contract = named(pool, id);
    return paging.of(
        ConversationRow.inOrder(contract.row().id), row -> ConversationView.of(contract, row));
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
    Stream<ConversationRow> related =
        Stream.concat(
            Stream.ofNullable(row.settlement)
                .map(each -> ConversationRow.<ConversationRow>findById(each)),
            ConversationRow.judgedBy(row.id).stream());
    return new ConversationDetail(
        ConversationView.of(contract, row),
        messages,
        ConversationDelivery.of(contract, row, figures.of(contract), context.now()),
        related.map(ConversationView::of).toList());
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
          contracts.decide(contract, row, approval.approved, approval.version, context.actor());
          return ConversationView.of(contract, row);
        });
  }

  @POST
  @Path("{id}/conversations/{number}/stuck")
  @Operation(summary = "Send a conversation's stuck messages again")
  public void sendAgain(
      @PathParam("pool") String pool,
      @PathParam("id") String id,
      @PathParam("number") long number) {
    resolveStuck(pool, id, number, true);
  }

  @DELETE
  @Path("{id}/conversations/{number}/stuck")
  @Operation(summary = "Give a conversation's stuck messages up for good")
  public void giveUp(
      @PathParam("pool") String pool,
      @PathParam("id") String id,
      @PathParam("number") long number) {
    resolveStuck(pool, id, number, false);
  }

  private void resolveStuck(String pool, String id, long number, boolean sendAgain) {
    pools.change(
        pool,
        held -> {
          Contract contract = named(pool, id).under(held);
          contracts.resolveStuck(
              contract, conversation(contract, number), sendAgain, context.actor());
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
