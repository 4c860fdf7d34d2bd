package io.flexpool.agent.cli;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.message.Messages;
import io.flexpool.testing.Exit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeCommandTest {
  @TempDir Path folder;

  @Test
  void printsAnOfferWithTheEnvelopeAtTheTop() throws IOException {
    Exit run = envelope(StoreBuilding.slots(DAY, 10), "--json");
    assertThat(run.err().lines())
        .satisfiesExactly(
            line ->
                assertThat(line).contains("history.csv: indoor_c from", "power_kw from 'power_kw'"),
            line -> assertThat(line).contains("forecast.csv: outdoor_c from"));
    assertThat(Messages.OFFER.read(run.json()).flexibility().envelopes().get(0).downKw())
        .isEqualTo(run.json().values("down_kw"));
    assertThat(run.json().values("down_kw").max()).isLessThan(-0.5);
  }

  @Test
  void aFileForEachSensorGivesTheSameOfferAsOneFile() throws IOException {
    List<SlotRecord> slots = StoreBuilding.slots(DAY, 10);
    Path sensors = Files.createDirectory(folder.resolve("sensors"));
    List<String[]> rows =
        StoreBuilding.csv(slots).lines().skip(1).map(line -> line.split(",", -1)).toList();
    List<String> names = List.of("living room", "outside", "heat pump", "offset");
    for (int i = 0; i < names.size(); i++) {
      int column = i + 1;
      Files.writeString(
          sensors.resolve(names.get(i) + ".csv"),
          rows.stream()
              .map(row -> row[0] + "," + row[column])
              .collect(
                  Collectors.joining("\n", i < 2 ? "time,value (°C)\n" : "time,value (kW)\n", "")));
    }
    Exit run = envelope(sensors, "--json");
    assertThat(run.err()).contains("indoor_c from 'living room: ", "power_kw from 'heat pump: ");
    assertThat(run.json().values("down_kw").max()).isNegative();
    assertThat(run.json().values("down_kw"))
        .isEqualTo(envelope(slots, "--json").json().values("down_kw"));
  }

  @Test
  void saysWhyItOffersNothing() throws IOException {
    Exit run = envelope(StoreBuilding.slots(DAY, 0), "--json");
    assertThat(run.json().values("up_kw").max()).isZero();
    assertThat(run.err()).contains("0 usable test offsets");
  }

  @Test
  void refusesAShortHistory() throws IOException {
    Exit run = envelope(StoreBuilding.slots(DAY, 0).subList(0, 50));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("history.csv: the 50 slots before 2026-01-22 are not enough");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--risk=0", "--risk=1.5", "--hours=0.1", "--comfort=24:19", "--comfort=warm"})
  void refusesBadOptionsByName(String option) throws IOException {
    Exit run = envelope(List.of(), option);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(option.substring(0, option.indexOf('=')));
  }

  private Exit envelope(List<SlotRecord> slots, String... more) throws IOException {
    return envelope(
        Files.writeString(folder.resolve("history.csv"), StoreBuilding.csv(slots)), more);
  }

  private Exit envelope(Path history, String... more) throws IOException {
    String forecast =
        IntStream.range(0, 30)
            .mapToObj(hour -> DAY.slotStart(4 * hour))
            .map(time -> time + "," + StoreBuilding.outdoorC(time) + ",0")
            .collect(Collectors.joining("\n", "time,outdoor_c,ghi_w_m2\n", ""));
    List<Object> args =
        new ArrayList<>(
            List.of("envelope", "--day", DAY.date(), "--zone", DAY.zone(), "--max-power-kw", 4));
    args.addAll(List.of("--history", history));
    args.addAll(List.of("--forecast", Files.writeString(folder.resolve("forecast.csv"), forecast)));
    args.addAll(List.of(more));
    return Exit.command(new AgentCommand(), args.toArray());
  }
}
