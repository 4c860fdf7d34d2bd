package io.flexpool.service.grid.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.protocols.openadr.Event;
import io.flexpool.protocols.openadr.ReportRequest;
import io.flexpool.protocols.openadr.Reports;
import io.flexpool.protocols.openadr.Timeline;
import io.flexpool.protocols.openadr.Version;
import io.flexpool.protocols.openadr.VtnClient;
import io.flexpool.service.grid.contract.Connections;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.storage.ContractRow;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.Pools;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fetches a contract's OpenADR events, keeps them, and has them followed and reported on. */
@Singleton
public class Events {
  /** An event's last report is sent within this time after its end. */
  private static final Duration AFTERMATH = Duration.ofMinutes(5);

  private static final String UNCHOSEN_SIGN =
      "Some operators mean less by a positive setpoint. Say in the contract what this one means";

  private final Connections connections;
  private final Pools pools;
  private final EventRequests requests;
  private final PoolFigures figures;
  private final Clock clock;

  Events(
      Connections connections,
      Pools pools,
      EventRequests requests,
      PoolFigures figures,
      Clock clock) {
    this.connections = connections;
    this.pools = pools;
    this.requests = requests;
    this.figures = figures;
    this.clock = clock;
  }

  /** While the server is away, the events that are known go on. */
  public void work(Contract before, long turn) throws IOException {
    long id = before.row().id;
    try {
      Optional<IOException> unregistered = register(before);
      Map<String, String> fetched = fetch(before);
      // A turn that took so long that another began has seen an older state.
      pools.change(
          before.pool().id,
          pool ->
              Contract.find(id, pool)
                  .filter(unused -> ContractRow.isTurn(id, turn))
                  .ifPresent(contract -> keep(contract, fetched)));
      if (unregistered.isPresent()) {
        throw unregistered.get();
      }
    } finally {
      pools.change(
          before.pool().id,
          pool ->
              Contract.find(id, pool)
                  .filter(contract -> contract.row().enabled)
                  .ifPresent(this::follow));
    }
  }

  public static Event read(Contract contract, ConversationRow row, String source) {
    JsonObject json = JsonSource.parseOwn(source);
    return Event.read(
        json.object("event"),
        json.object("program"),
        contract.terms(),
        row.beganAt,
        contract.clientName());
  }

  /** A person's decision. An event may also be declined after it was taken up. */
  public static void decide(ConversationRow row, boolean approve, String actor) {
    row.become(
        approve ? EventState.ACTIVE : EventState.REFUSED, approve ? "" : "Declined by " + actor);
  }

  /** Without a VEN, the events for everyone can still be followed. */
  private Optional<IOException> register(Contract contract) {
    try {
      connections.register(contract);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e);
    }
  }

  /** By id, each event with what its program says of payloads. */
  private Map<String, String> fetch(Contract contract) throws IOException {
    VtnClient vtn = connections.vtn(contract);
    Map<String, JsonObject> programs = connections.programs(contract);
    Map<String, String> sources = new LinkedHashMap<>();
    for (Map.Entry<String, JsonObject> program : programs.entrySet()) {
      vtn.events(program.getKey())
          .forEach((id, event) -> sources.put(id, source(event, program.getValue())));
    }
    for (ConversationRow row : QuarkusTransaction.requiringNew().call(() -> open(contract))) {
      JsonObject program =
          programs.get(JsonSource.parseOwn(row.source).object("program").text("id"));
      if (!sources.containsKey(row.key) && program != null) {
        vtn.event(row.key)
            .filter(event -> VtnClient.isOf(event, program.text("id")))
            .ifPresent(event -> sources.put(row.key, source(event, program)));
      }
    }
    return sources;
  }

  private static String source(JsonObject event, JsonObject program) {
    JsonBuilder defaults = new JsonBuilder().put("id", program.text("id"));
    if (program.has("payloadDescriptors")) {
      defaults.put(
          "payloadDescriptors",
          program.list("payloadDescriptors", JsonObject::toBuilder),
          each -> each);
    }
    return new JsonBuilder().put("event", event.toBuilder()).put("program", defaults).toString();
  }

  private void keep(Contract contract, Map<String, String> sources) {
    Instant now = clock.instant();
    Map<String, ConversationRow> known =
        ConversationRow.withKeys(contract.row().id, sources.keySet()).stream()
            .collect(Collectors.toMap(row -> row.key, row -> row));
    sources.forEach(
        (id, source) -> {
          ConversationRow row =
              known.containsKey(id)
                  ? known.get(id)
                  : contract.conversation(id, ConversationRow.Kind.EVENT);
          boolean changed = !source.equals(row.source);
          if (changed) {
            log(row, row.source.isEmpty() ? "Event" : "Changed event", source);
            row.source = source;
          }
          // One that could not be followed may suit the contract as it is now.
          if (changed
              || (EventState.of(row) == EventState.REFUSED && !row.note.startsWith("Declined"))
              || (EventState.of(row) == EventState.CANCELLED && row.note.isEmpty())
              || (EventState.of(row) == EventState.NEEDS_APPROVAL
                  && row.note.contains(UNCHOSEN_SIGN)
                  && contract.hasChosenMeaning())) {
            judge(contract, row);
          }
        });
    for (ConversationRow row : open(contract)) {
      if (!sources.containsKey(row.key) && (row.endAt == null || row.endAt.isAfter(now))) {
        log(row, "Deleted event", "");
        row.become(EventState.CANCELLED, "");
        row.cancelledAt = now;
      }
    }
  }

  private void judge(Contract contract, ConversationRow row) {
    row.title = "Event " + row.key;
    try {
      JsonObject json = JsonSource.parseOwn(row.source).object("event");
      if (json.has("eventName")) {
        row.title = Text.printable(json.text("eventName")).replaceFirst("(.{100}).+", "$1…");
      }
      Event event = read(contract, row, row.source);
      Timeline timeline = event.timeline();
      // What was declined or deleted does not go on while its return awaits approval.
      if (row.cancelledAt != null) {
        row.approved = null;
        row.cancelledAt = null;
      }
      boolean unsure = !contract.hasChosenMeaning() && EventText.hangsOnSign(event);
      boolean waits =
          (contract.needsApproval() || unsure)
              && !event.signals().isEmpty()
              && !row.source.equals(row.approved);

      row.become(
          timeline.isEmpty()
              ? EventState.CANCELLED
              : event.isRefused()
                  ? EventState.REFUSED
                  : waits ? EventState.NEEDS_APPROVAL : EventState.ACTIVE,
          Stream.concat(
                  event.remarks().stream(),
                  Stream.of(UNCHOSEN_SIGN).filter(unused -> waits && unsure))
              .collect(Collectors.joining(". ")));
      if (!timeline.isEmpty()) {
        row.startAt = timeline.start();
        row.endAt = timeline.isEndless() ? null : timeline.end();
      }
      if (EventState.of(row) != EventState.NEEDS_APPROVAL) {
        row.approved = EventState.of(row) == EventState.ACTIVE ? row.source : null;
      }
    } catch (BadInputException e) {
      row.approved = null;
      row.become(EventState.REFUSED, e.getMessage());
    }
  }

  /** While a change awaits approval, the version before it goes on. */
  private void follow(Contract contract) {
    Instant now = clock.instant();
    Reports reports =
        new Reports(
            Version.of(contract.settings().version()), contract.clientName(), figures.of(contract));
    List<Event> followed = new ArrayList<>();
    for (ConversationRow row : open(contract)) {
      if (row.approved != null) {
        Event event = read(contract, row, row.approved);
        followed.add(event);
        for (ReportRequest request : event.reports()) {
          request
              .due(event.timeline(), row.reportedUntil, now)
              .forEach(
                  due ->
                      GridMessageRow.send(
                          row,
                          "Report",
                          Reports.name(request, due),
                          now,
                          reports.write(event, request, due).toString()));
        }
        row.reportedUntil = event.reports().isEmpty() ? null : now;
      }
      if (row.endAt != null && now.isAfter(row.endAt.plus(AFTERMATH))) {
        row.become(
            EventState.of(row) == EventState.ACTIVE ? EventState.DONE : EventState.EXPIRED,
            row.note);
      }
    }
    requests.apply(contract, followed);
  }

  private static List<ConversationRow> open(Contract contract) {
    return ConversationRow.in(contract.row().id, EventState.ACTIVE, EventState.NEEDS_APPROVAL);
  }

  private void log(ConversationRow about, String type, String payload) {
    GridMessageRow message =
        new GridMessageRow(about.contract, type, about.key, clock.instant(), payload);
    message.conversation = about.id;
    message.waiting = false;
    message.persist();
  }
}
