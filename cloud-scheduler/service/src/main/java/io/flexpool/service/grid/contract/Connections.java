package io.flexpool.service.grid.contract;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.openadr.Version;
import io.flexpool.protocols.openadr.VtnClient;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.Pools;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Keeps each contract's token between calls, and calls its server. */
@Singleton
public class Connections {
  private static final Duration TEST_PATIENCE = Duration.ofSeconds(8);

  /** What a test of a connection found. */
  public record TestResult(boolean works, String detail) {}

  private record Known(Optional<Endpoint.Credentials> credentials, Endpoint endpoint) {}

  private final HttpClient http = Endpoint.newClient();
  private final Map<Long, Known> known = new ConcurrentHashMap<>();
  private final Pools pools;
  private final Clock clock;

  Connections(Pools pools, Clock clock) {
    this.pools = pools;
    this.clock = clock;
  }

  public TestResult test(Contract contract) throws InterruptedException {
    if (contract.isUftp()) {
      return testUftp(contract);
    }
    try {
      List<String> names = programs(contract).values().stream().map(Connections::nameOf).toList();
      return new TestResult(
          true, "Logged in. Programs: " + (names.isEmpty() ? "none" : String.join(", ", names)));
    } catch (IOException | BadInputException e) {
      return new TestResult(false, String.valueOf(e.getMessage()));
    }
  }

  /** Those that the contract is about, by id. */
  public Map<String, JsonObject> programs(Contract contract) throws IOException {
    Map<String, JsonObject> programs = new LinkedHashMap<>(vtn(contract).programs());
    String wanted = contract.openadr().program();
    programs
        .entrySet()
        .removeIf(
            each ->
                wanted != null
                    && !wanted.equals(each.getKey())
                    && !wanted.equals(nameOf(each.getValue())));
    if (wanted != null && programs.isEmpty()) {
      throw new IOException("the server has no program " + Text.quote(wanted));
    }
    return programs;
  }

  public VtnClient vtn(Contract contract) {
    ContractSettings.OpenAdrSettings own = contract.openadr();
    return new VtnClient(
        endpoint(contract),
        URI.create(contract.settings().url()),
        Version.of(contract.settings().version()),
        Objects.requireNonNullElse(own.targetType(), ""),
        Stream.ofNullable(own.targets())
            .flatMap(text -> Arrays.stream(text.split(",", -1)))
            .map(String::strip)
            .filter(text -> !text.isEmpty())
            .toList());
  }

  public void send(Contract contract, GridMessageRow message) throws IOException {
    if (contract.isUftp()) {
      endpoint(contract)
          .post(
              URI.create(contract.settings().url()),
              SignedMessage.CONTENT_TYPE,
              SignedMessage.seal(
                      contract.uftp().ownDomain(), "AGR", message.payload, contract.key())
                  .toXml());
    } else {
      vtn(contract).send(message.payload, message.attempts > 1);
    }
  }

  /** The answer comes as a call of its own, so it tests both ways. */
  private TestResult testUftp(Contract contract) throws InterruptedException {
    if (!contract.row().enabled) {
      return new TestResult(false, "The contract is switched off");
    }
    long id =
        pools.locked(
            contract.pool().id,
            pool -> {
              Element test = new Outgoing(contract.market(), clock.instant()).test();
              ConversationRow row =
                  ConversationRow.ofOrNew(
                      pool,
                      contract.row().id,
                      test.id("ConversationID"),
                      ConversationRow.Kind.TEST);
              row.title = "Our test";
              row.messageId = Contract.send(row, test, clock.instant());
              GridMessageRow.retryNow(row.contract);
              return row.id;
            });
    Callable<Boolean> answered =
        () ->
            ConversationRow.<ConversationRow>findByIdOptional(id)
                .filter(row -> row.state() == ConversationRow.State.DONE)
                .isPresent();
    for (long end = System.nanoTime() + TEST_PATIENCE.toNanos();
        System.nanoTime() < end;
        Thread.sleep(200)) {
      if (QuarkusTransaction.requiringNew().call(answered)) {
        return new TestResult(true, "The grid operator took our test message, and answered it");
      }
    }
    return new TestResult(
        false,
        QuarkusTransaction.requiringNew()
            .call(() -> contract.row().trouble())
            .orElse("No answer has come yet. Does the operator have our public key and address?"));
  }

  private Endpoint endpoint(Contract contract) {
    Optional<Endpoint.Credentials> credentials = contract.credentials();
    return known.compute(
            contract.row().id,
            (id, old) ->
                old != null && old.credentials.equals(credentials)
                    ? old
                    : new Known(credentials, new Endpoint(http, credentials.orElse(null))))
        .endpoint;
  }

  private static String nameOf(JsonObject program) {
    return Text.printable(
        program.has("programName") ? program.text("programName") : program.text("id"));
  }
}
