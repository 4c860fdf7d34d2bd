package io.flexpool.agent.store;

import io.flexpool.agent.AgentState;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.gateway.Memory;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.FeedbackUse;
import io.flexpool.agent.internal.state.OfferedDay;
import io.flexpool.agent.internal.state.PendingBreak;
import io.flexpool.agent.internal.state.RenewedLogins;
import io.flexpool.agent.internal.state.StateDetails;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.Messages;
import io.flexpool.message.SlotReport;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The agent's memory on disk. A failing disk does not stop the control cycle: what could not be
 * written is kept, and written once the disk works again.
 */
public final class AgentStore implements Memory {
  private static final Logger LOG = Logger.getLogger(AgentStore.class.getName());

  /** Reports are idempotent, so after a crash a few hours of them may simply be sent again. */
  private static final Duration MARK_EVERY = Duration.ofHours(6);

  private static final String EVENTS = "events.json";

  private interface Write {
    void run() throws IOException;
  }

  private final StateFolder folder;
  private final Building building;
  private final SlotLog log;
  private final History history = new History();
  private final List<SlotReport> unsent = new ArrayList<>();
  private final List<SlotRecorder.Finished> unwritten = new ArrayList<>();
  private final RenewedLogins logins;
  private final List<Diagnosis.Event> events;
  private AgentState saved;
  private Instant reported;
  private boolean failing;

  public AgentStore(StateFolder folder, Building building) throws IOException {
    this.folder = folder;
    this.building = building;
    this.log = new SlotLog(folder.path().resolve("slots"));
    this.reported =
        folder.read("reported.json", json -> json.instant("slot")).orElse(Instant.EPOCH);
    log.read(
        slot -> {
          history.add(slot.record());
          if (slot.report().start().isAfter(reported)) {
            unsent.add(slot.report());
          }
        });
    AgentState marks = folder.read("agent.json", AgentStore::readMarks).orElse(AgentState.NEW);
    this.saved =
        new AgentState(
            folder.read("model.json", this::readModel).flatMap(model -> model).orElse(null),
            folder.read("forecast.json", Messages.FORECAST::read).orElse(null),
            folder.read("setpoints.json", Messages.SETPOINTS::read).orElse(null),
            marks.run(),
            marks.offeredUntil(),
            marks.optedOutUntil(),
            folder
                .read("response.json", this::readResponse)
                .flatMap(response -> response)
                .orElse(null),
            marks.frozenC(),
            new StateDetails(
                folder
                    .read("offers.json", json -> json.list("days", OfferedDay::read))
                    .orElse(List.of()),
                marks.details().pendingBreak(),
                marks.details().feedback(),
                folder.read(AgreedTerms.FILE, AgreedTerms::read).orElse(null)));
    this.logins = folder.read(RenewedLogins.FILE, RenewedLogins::read).orElse(RenewedLogins.NONE);
    this.events =
        folder.read(EVENTS, json -> json.list("events", Diagnosis.Event::read)).orElse(List.of());
  }

  public History history() {
    return history;
  }

  public AgentState state() {
    return saved;
  }

  /** Adds slots from before the first one stored. They are not reported. Returns their number. */
  public int importHistory(History imported) throws IOException {
    Instant first = history.slots().stream().findFirst().map(SlotRecord::start).orElse(Instant.MAX);
    List<SlotRecord> older =
        history.size() == History.MAX_SLOTS
            ? List.of()
            : imported.slots().stream().filter(slot -> slot.start().isBefore(first)).toList();
    if (older.isEmpty()) {
      return 0;
    }
    Instant last = older.get(older.size() - 1).start();
    unwritten.addAll(
        older.stream()
            .map(
                slot ->
                    new SlotRecorder.Finished(
                        slot,
                        new SlotReport(
                            slot.start(),
                            slot.meterKw(),
                            Double.isNaN(slot.offsetKw()) ? 0 : slot.offsetKw(),
                            Double.NaN,
                            null,
                            slot.hotWaterKw())))
            .toList());
    older.forEach(history::add);
    if (last.isAfter(reported)) {
      attempt(() -> mark(last));
    }
    save(saved);
    return older.size();
  }

  @Override
  public List<SlotReport> unsentReports() {
    return List.copyOf(unsent);
  }

  @Override
  public void append(SlotRecorder.Finished slot) {
    unwritten.add(slot);
    if (unwritten.size() > History.MAX_SLOTS) {
      unwritten.remove(0);
    }
    attempt(this::writeSlots);
  }

  @Override
  public void reported(Instant slot) {
    if (Duration.between(reported, slot).abs().compareTo(MARK_EVERY) >= 0) {
      attempt(() -> mark(slot));
    }
  }

  @Override
  public void save(AgentState state) {
    boolean wasFailing = failing;
    boolean done =
        attempt(
            () -> {
              folder.requireWritable();
              writeSlots();
              saveChanges(state);
            });
    failing = !done;
    if (wasFailing && done) {
      LOG.info("can write to " + folder.path() + " again");
    }
  }

  @Override
  public boolean isFailing() {
    return failing;
  }

  @Override
  public Optional<RenewedLogins> logins() {
    return Optional.of(logins);
  }

  @Override
  public boolean keepLogins(RenewedLogins renewed) {
    return attempt(() -> folder.writeSecret(RenewedLogins.FILE, renewed.write()));
  }

  @Override
  public List<Diagnosis.Event> events() {
    return events;
  }

  @Override
  public void keepEvents(List<Diagnosis.Event> recent) {
    attempt(
        () ->
            folder.write(EVENTS, new JsonBuilder().put("events", recent, Diagnosis.Event::write)));
  }

  private void writeSlots() throws IOException {
    if (!unwritten.isEmpty()) {
      log.append(unwritten);
      unwritten.clear();
    }
  }

  private void saveChanges(AgentState state) throws IOException {
    if (state.equals(saved)) {
      return;
    }
    saveIfChanged(AgreedTerms.FILE, state, each -> each.details().terms(), AgreedTerms::write);
    saveIfChanged("setpoints.json", state, AgentState::setpoints, Messages.SETPOINTS::write);
    saveIfChanged(
        "agent.json",
        state,
        each ->
            new AgentState(
                null,
                null,
                null,
                each.run(),
                each.offeredUntil(),
                each.optedOutUntil(),
                null,
                each.frozenC(),
                new StateDetails(
                    List.of(), each.details().pendingBreak(), each.details().feedback(), null)),
        AgentStore::writeMarks);
    saveIfChanged(
        "offers.json",
        state,
        each -> each.details().offeredDays(),
        days -> new JsonBuilder().put("days", days, OfferedDay::write));
    saveIfChanged("forecast.json", state, AgentState::forecast, Messages.FORECAST::write);
    saveIfChanged(
        "model.json", state, AgentState::model, model -> model.write().put("comfort", comfort()));
    saveIfChanged(
        "response.json",
        state,
        AgentState::response,
        response -> response.write().put("kind", building.kind()));
    saved = state;
  }

  private <T> void saveIfChanged(
      String name,
      AgentState state,
      Function<AgentState, @Nullable T> part,
      Function<T, JsonBuilder> writer)
      throws IOException {
    T value = part.apply(state);
    if (value != null && !value.equals(part.apply(saved))) {
      folder.write(name, writer.apply(value));
    }
  }

  /** A model's states count from its comfort band, so a new band needs a new model. */
  private Optional<StorageModel> readModel(JsonObject json) {
    return json.text("comfort").equals(comfort())
        ? Optional.of(StorageModel.read(json, building))
        : Optional.empty();
  }

  private Optional<Response> readResponse(JsonObject json) {
    return json.choice("kind", Building.Kind.values()) == building.kind()
        ? Optional.of(Response.read(json))
        : Optional.empty();
  }

  private String comfort() {
    return building.comfort().minC() + ":" + building.comfort().maxC();
  }

  private void mark(Instant slot) throws IOException {
    folder.write("reported.json", new JsonBuilder().put("slot", slot));
    reported = slot;
  }

  private boolean attempt(Write write) {
    try {
      write.run();
      return true;
    } catch (IOException e) {
      if (!failing) {
        LOG.severe("cannot write to " + folder.path() + ": " + e);
      }
      failing = true;
      return false;
    }
  }

  private static AgentState readMarks(JsonObject json) {
    Run run = null;
    if (json.has("run")) {
      JsonObject stored = json.object("run");
      run =
          new Run(
              stored.instant("start"),
              stored.instant("until"),
              stored.has("end") ? stored.choice("end", StopReason.values()) : null);
    }
    return new AgentState(
        null,
        null,
        null,
        run,
        json.instant("offered_until"),
        json.instant("opted_out_until"),
        null,
        json.numberOr("frozen_c", Double.NaN),
        new StateDetails(
            List.of(),
            json.has("pending_break") ? PendingBreak.read(json.object("pending_break")) : null,
            json.has("feedback") ? FeedbackUse.read(json.object("feedback")) : FeedbackUse.NONE,
            null));
  }

  private static JsonBuilder writeMarks(AgentState state) {
    JsonBuilder json =
        new JsonBuilder()
            .put("offered_until", state.offeredUntil())
            .put("opted_out_until", state.optedOutUntil())
            .put("frozen_c", state.frozenC());
    Optional.ofNullable(state.details().pendingBreak())
        .ifPresent(pending -> json.put("pending_break", pending.write()));
    if (!state.details().feedback().equals(FeedbackUse.NONE)) {
      json.put("feedback", state.details().feedback().write());
    }
    Run run = state.run();
    if (run == null) {
      return json;
    }
    JsonBuilder stored = new JsonBuilder().put("start", run.start()).put("until", run.until());
    StopReason end = run.end();
    return json.put("run", end == null ? stored : stored.put("end", end));
  }
}
