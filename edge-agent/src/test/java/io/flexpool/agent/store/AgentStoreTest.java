package io.flexpool.agent.store;

import static io.flexpool.agent.StoreBuilding.BUILDING;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.AgentState;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.state.FeedbackUse;
import io.flexpool.agent.internal.state.StateDetails;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.message.Activation;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentStoreTest {
  @TempDir Path path;

  @Test
  void anAgentComesBackAsItWas() throws IOException {
    Agent agent = StoreBuilding.agent(DAY, new SteppedClock(DAY.start()));
    StoreBuilding.offer(agent, DAY);
    agent.onSetpoints(
        new Setpoints(
            "a",
            3,
            DAY.start(),
            List.of(new Activation(DAY.start(), SlotValues.of(-1), SlotValues.of(2)))));
    agent.step(new Reading(21, 2, 1));
    agent.optOutUntil(DAY.end());
    AgentState saved = agent.state();
    with(store -> store.save(saved));

    with(
        store -> {
          assertThat(store.state())
              .usingRecursiveComparison()
              .withComparatorForType(Double::compare, Double.class)
              .isEqualTo(saved);
          assertThat(store.state().response()).isNotNull();
        });
  }

  @Test
  void whatFeedbackHasUsedOutlivesARestart() throws IOException {
    FeedbackUse used = new FeedbackUse(DAY.end(), 95, 3, 40.5, DAY.slotStart(70));
    AgentState state =
        new AgentState(
            null,
            null,
            null,
            null,
            Instant.EPOCH,
            Instant.EPOCH,
            null,
            Double.NaN,
            new StateDetails(List.of(), null, used, null));

    with(store -> store.save(state));

    with(store -> assertThat(store.state().details().feedback()).isEqualTo(used));
  }

  @Test
  void aSlotCutOffAtAnyByteDamagesNoOther() throws IOException {
    with(store -> List.of(8, 9).forEach(slot -> store.append(slot(slot))));
    Path log = path.resolve("slots/2026-01-22.log");
    byte[] whole = Files.readAllBytes(log);
    for (int length = whole.length / 2; length < whole.length; length += 13) {
      Files.write(log, Arrays.copyOf(whole, length));
      with(store -> store.append(slot(10)));
      with(
          store ->
              assertThat(store.history().slots())
                  .containsExactly(slot(8).record(), slot(10).record()));
    }
  }

  @Test
  void reportsAfterTheMarkAreStillToBeSentButImportedSlotsAreNot() throws IOException {
    with(
        store ->
            assertThatCode(
                    () -> store.importHistory(StoreBuilding.history(StoreBuilding.slots(DAY, 0))))
                .doesNotThrowAnyException());
    with(store -> IntStream.range(0, 40).forEach(slot -> store.append(slot(slot))));
    with(store -> assertThat(store.unsentReports()).hasSize(40));
    with(store -> store.reported(DAY.slotStart(37)));
    with(
        store ->
            assertThat(store.unsentReports())
                .containsExactly(slot(38).report(), slot(39).report()));
  }

  @Test
  void diskUseIsBoundedAndAnUnchangedStateIsNotWritten() throws IOException {
    with(
        store -> {
          IntStream.range(0, 100).forEach(day -> store.append(slot(96 * day)));
          store.save(AgentState.NEW);
        });
    assertThat(path.resolve("slots").toFile().list()).hasSize(62);
    assertThat(path.toFile().list()).containsExactlyInAnyOrder("slots", "lock", "format.json");
  }

  @Test
  void aDamagedFileIsSetAsideButANewerFormatIsRefused() throws IOException {
    Files.writeString(path.resolve("setpoints.json"), "{\"versi");
    with(store -> assertThat(store.state().setpoints()).isNull());
    assertThat(path.resolve("setpoints.json.damaged")).exists();

    Files.writeString(path.resolve("format.json"), "{\"format\":2}");
    assertThatThrownBy(() -> with(store -> {})).hasMessageContaining("from a newer agent");
  }

  @Test
  void aModelOfTheFirstReleaseIsKeptAndSparesTheTests() throws IOException {
    StorageModel model =
        StorageModel.learn(
                StoreBuilding.history(StoreBuilding.slots(DAY, 10)), BUILDING, DAY.zone(), true)
            .orElseThrow();
    with(
        store -> store.save(new AgentState(model, null, null, null, Instant.EPOCH, Instant.EPOCH)));

    with(
        store -> {
          Weather weather = StoreBuilding.weather(DAY, 0);
          assertThat(store.state().model().baseline().predict(weather))
              .isEqualTo(model.baseline().predict(weather));
          History neverSteered = StoreBuilding.history(StoreBuilding.slots(DAY, 0));
          Agent agent =
              new Agent(
                  AgentSettings.defaults("a", BUILDING),
                  neverSteered,
                  store.state(),
                  new SteppedClock(DAY.start()));
          assertThat(
                  StoreBuilding.offer(agent, DAY)
                      .orElseThrow()
                      .flexibility()
                      .envelopes()
                      .get(0)
                      .downKw()
                      .get(20))
              .isLessThan(-0.4);
        });
  }

  /** Fails if a change of the code stops it from reading what gateways already have on disk. */
  @Test
  void readsFormat1() throws IOException {
    Files.writeString(path.resolve("format.json"), "{\"format\":1}");
    Files.writeString(
        path.resolve("device.json"),
        "{\"normals\":{\"room\":21.5},\"writes\":[{\"at\":\"2026-01-22T01:00:00Z\"}]}");
    Files.writeString(
        path.resolve("agent.json"),
        """
        {"offered_until":"2026-01-22T23:00:00Z","opted_out_until":"1970-01-01T00:00:00Z",
         "run":{"start":"2026-01-22T01:00:00Z","until":"2026-01-22T04:00:00Z","end":"comfort"}}
        """);
    Files.writeString(
        Files.createDirectory(path.resolve("slots")).resolve("2026-01-22.log"),
        """
        ad51d0f6 {"start":"2026-01-22T01:00:00Z","power_kw":1.5,"offset_kw":-0.5,"minutes_outside_comfort":0.0,\
        "indoor_c":21.0,"outdoor_c":2.0,"ghi_w_m2":null,"expected_kw":2.0,"steered":true}\
        """);
    with(
        store -> {
          assertThat(store.history().slots()).containsExactly(slot(8).record());
          assertThat(store.state().run())
              .isEqualTo(new Run(DAY.slotStart(8), DAY.slotStart(20), StopReason.COMFORT));
        });
    try (StateFolder folder = new StateFolder(path)) {
      assertThat(new LedgerFile(folder).load())
          .isEqualTo(new Ledger(Map.of("room", 21.5), List.of(DAY.slotStart(8))));
    }
  }

  private static SlotRecorder.Finished slot(int slot) {
    Instant start = DAY.slotStart(slot);
    return new SlotRecorder.Finished(
        new SlotRecord(start, 21, 2, Double.NaN, 1.5, -0.5, true, 2),
        new SlotReport(start, 1.5, -0.5, 0, null));
  }

  private void with(Consumer<AgentStore> use) throws IOException {
    try (StateFolder folder = new StateFolder(path)) {
      use.accept(new AgentStore(folder, BUILDING));
    }
  }
}
