package io.flexpool.service.grid.contract;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.http.StatusException;
import io.flexpool.protocols.openadr.Version;
import io.flexpool.protocols.openadr.VtnClient;
import io.flexpool.protocols.uftp.Element;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.protocols.uftp.SignedMessage;
import io.flexpool.service.storage.ContractRow;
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
import java.util.Locale;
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
      if (names.isEmpty()) {
        return new TestResult(
            false, "Logged in, but the server shows us no program, so no event can come");
      }
      List<String> notGiven = register(contract);
      return new TestResult(
          true,
          "Logged in. Programs: "
              + String.join(", ", names)
              + (notGiven.isEmpty()
                  ? ""
                  : ". The operator has not given our VEN %s the targets %s yet, so it may hide their events"
                      .formatted(Text.quote(contract.clientName()), String.join(", ", notGiven))));
    } catch (IOException | BadInputException e) {
      return new TestResult(false, String.valueOf(e.getMessage()));
    }
  }

  /** Makes us a VEN where targets need one, and returns those that it has not been given. */
  public List<String> register(Contract contract) throws IOException {
    if (Version.of(contract.settings().version()) != Version.V3_1
        || targetsOf(contract).isEmpty()) {
      return List.of();
    }
    try {
      return vtn(contract).register(contract.clientName());
    } catch (StatusException | BadInputException e) {
      throw new IOException(
          "events with targets need a VEN object, and we could not register one: " + e.getMessage(),
          e);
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
        targetsOf(contract));
  }

  public void send(Contract contract, GridMessageRow message) throws IOException {
    if (contract.isUftp()) {
      sendUftp(contract, message);
    } else {
      vtn(contract).send(message.payload, message.attempts > 1);
    }
  }

  private void sendUftp(Contract contract, GridMessageRow message) throws IOException {
    try {
      endpoint(contract)
          .post(
              URI.create(contract.settings().url()),
              SignedMessage.CONTENT_TYPE,
              SignedMessage.seal(
                      contract.uftp().ownDomain(), "AGR", message.payload, contract.key())
                  .toXml());
    } catch (StatusException e) {
      // The Java library answers so to a repeat, which means that an earlier try has arrived.
      if (e.status() != 400
          || message.attempts == 1
          || !String.valueOf(e.getMessage())
              .toLowerCase(Locale.ROOT)
              .contains("duplicate message")) {
        throw e;
      }
    }
  }

  /** Why a message could not be sent, and which side can mend that. */
  public static String explain(Contract contract, IOException failure) {
    int status =
        failure instanceof StatusException answer && contract.isUftp() ? answer.status() : 0;
    return failure.getMessage()
        + switch (status) {
          case 401 ->
              ". The operator refuses our signature"
                  + (contract.settings().tokenUrl() == null ? "" : " or our token")
                  + ": check that it has our public key";
          case 419 -> ". The operator does not know our domain, " + contract.uftp().ownDomain();
          default -> "";
        };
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
              ContractRow.noteRefusal(row.contract, null);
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
    return new TestResult(false, QuarkusTransaction.requiringNew().call(() -> whyUnanswered(id)));
  }

  private static String whyUnanswered(long test) {
    ConversationRow row = ConversationRow.findById(test);
    Optional<String> refused = GridMessageRow.stuckIn(row).map(message -> message.failure);
    if (refused.isPresent()) {
      return refused.get();
    }
    return ContractRow.<ContractRow>findById(row.contract)
        .trouble()
        .orElse(
            GridMessageRow.isUndelivered(test, "TestMessage")
                ? "The operator has not taken our test message yet"
                : "The operator took our test message, but its answer has not come. Check that it"
                    + " has our address, and that your proxy lets it through");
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

  private static List<String> targetsOf(Contract contract) {
    return Stream.ofNullable(contract.openadr().targets())
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  private static String nameOf(JsonObject program) {
    return Text.printable(
        program.has("programName") ? program.text("programName") : program.text("id"));
  }
}
