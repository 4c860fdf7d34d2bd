package io.flexpool.agent.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.cli.AgentCommand;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.message.Activation;
import io.flexpool.message.Setpoints;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent's parts as its config wires them, against pymodbus. */
@Tag("slow")
class FaultyDeviceTest {
  private static final String LIMIT = "holding 10041 uint16";
  private static final String SETPOINT = "holding 1401 float32 low_first";

  private final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  private final Agent agent = StoreBuilding.agent(Examples.DAY, clock);
  private ModbusServer pump;
  private HeatPumpAccess access;
  private Installation installation;
  @TempDir Path folder;

  @AfterEach
  void stop() throws IOException {
    if (access != null) {
      access.close();
    }
    if (pump != null) {
      pump.close();
    }
  }

  @Test
  void aReplyThatTakesSixSecondsAndThenAShortOutageEndNothing() throws IOException {
    start(ModbusServer.luxtronik(), "luxtronik", "");
    cycles(12);
    pump.delayNextReply(6);
    cycles(1);
    assertThat(agent.lastReading().indoorC()).isEqualTo(21);
    assertThat(agent.lastReading().powerKw()).isEqualTo(2);

    pump.set("input 10106 int16", 32767).set("input 10301 uint16", 32767);
    cycles(8);
    assertThat(agent.state().run().end()).isNull();
    cycles(3);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.STALE_SENSOR);
    assertThat(pump.get(LIMIT)).isEqualTo(300);
  }

  @Test
  void noGapIsRiddenOutNearTheComfortLimit() throws IOException {
    start(ModbusServer.luxtronik().set("input 10106 int16", 194), "luxtronik", "");
    cycles(2);
    assertThat(agent.state().run().end()).isNull();

    pump.set("input 10106 int16", 32767);
    cycles(1);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.STALE_SENSOR);
  }

  @ParameterizedTest
  @CsvSource({"idm, 1401, 2", "luxtronik, 10041, 12"})
  void aWriteThatTheDeviceIgnoresIsADeviceErrorAndIsNotHammered(
      String profile, int address, int mostWrites) throws IOException {
    start(profile.equals("idm") ? idm() : ModbusServer.luxtronik(), profile, "");
    pump.ignoreWritesTo(address);
    cycles(30);

    assertThat(agent.state().run().end()).isEqualTo(StopReason.DEVICE_ERROR);
    assertThat(pump.writes().split(" ", -1))
        .filteredOn(write -> write.endsWith("@" + address))
        .hasSizeBetween(1, mostWrites);
  }

  @ParameterizedTest
  @ValueSource(doubles = {23, 21.5})
  void whatTheOccupantSetsStandsAndEndsTheActivation(double chosenC) throws IOException {
    start(idm(), "idm", "");
    cycles(12);
    assertThat(pump.get(SETPOINT)).isLessThan(21.5);

    pump.set(SETPOINT, chosenC);
    cycles(30);

    assertThat(agent.state().run().end()).isEqualTo(StopReason.OCCUPANT);
    assertThat(pump.get(SETPOINT)).isEqualTo(chosenC);
    assertThat(agent.lastReading().objection()).isNull();
  }

  @Test
  void soDoesWhatTheySetWhileTheAgentWasDown() throws IOException {
    start(idm(), "idm", "");
    cycles(12);
    pump.set(SETPOINT, 23);

    assertThat(crashAndRestore().exitCode()).isZero();
    assertThat(pump.get(SETPOINT)).isEqualTo(23);
  }

  @Test
  void butThatEndsNoActivationOfTheNextProcess() throws IOException {
    start(idm(), "idm", "");
    cycles(15);
    access.close();
    start(pump.set(SETPOINT, 23), "idm", "");

    access.restore();

    assertThat(installation.read().objection()).isNull();
  }

  @Test
  void anSgReadyInputThatTheStateDoesNotFollowIsADeviceError() throws IOException {
    startStiebel(2);
    cycles(25);

    assertThat(agent.state().run().end()).isEqualTo(StopReason.DEVICE_ERROR);
    assertThat(pump.get("holding 4002 uint16")).isZero();
  }

  @Test
  void anSgReadyInputThatResetsItselfIsSetAgainAFewTimes() throws IOException {
    startStiebel(1);
    cycles(12);
    int resets = 0;
    for (int cycle = 0; cycle < 15; cycle++) {
      if (pump.get("holding 4002 uint16") == 1) {
        resets++;
        pump.set("holding 4002 uint16", 0).set("input 5000 uint16", 2);
        cycles(1);
        pump.set("input 5000 uint16", 2 - pump.get("holding 4002 uint16"));
      }
      cycles(1);
    }

    assertThat(resets).isEqualTo(4);
    assertThat(agent.state().run().end()).isEqualTo(StopReason.DEVICE_ERROR);
  }

  @Test
  void aDamagedLedgerIsReadFromItsCopy() throws IOException {
    start(idm(), "idm", "");
    cycles(12);
    Files.writeString(folder.resolve("state/device.json"), "\0\0\0");

    assertThat(crashAndRestore().exitCode()).isZero();
    assertThat(pump.get(SETPOINT)).isEqualTo(21.5);
  }

  @Test
  void withNoLedgerLeftTheProfilesNormalValuesAreWrittenEvenAfterAFailedTry() throws IOException {
    start(ModbusServer.luxtronik(), "luxtronik", "");
    cycles(12);
    assertThat(pump.get(LIMIT)).isLessThan(300);
    loseLedger();
    pump.ignoreWritesTo(10041);
    assertThat(crashAndRestore().err()).contains("does not take the normal values of [limit]");

    pump.ignoreWritesTo(-1);
    assertThat(crashAndRestore().exitCode()).isZero();
    assertThat(List.of(pump.get(LIMIT), pump.get("holding 10040 uint16")))
        .containsExactly(300.0, 0.0);
  }

  @Test
  void anOwnersSettingThatWasLostIsSaidToBe() throws IOException {
    start(idm(), "idm", "");
    cycles(12);
    loseLedger();

    Exit exit = crashAndRestore();
    assertThat(exit.exitCode()).isEqualTo(1);
    assertThat(exit.err()).contains("[room_setpoint] are unknown");
  }

  @Test
  void theLedgerOfTheFirstReleaseIsRestored() throws IOException {
    pump = idm().set(SETPOINT, 19);
    Configs.write(folder, Configs.modbus(pump.port(), "idm"));
    Files.writeString(
        Files.createDirectory(folder.resolve("state")).resolve("device.json"),
        "{\"normals\":{\"room_setpoint\":21.5},\"writes\":[{\"at\":\"2026-01-22T00:00:00Z\"}]}");

    assertThat(crashAndRestore().exitCode()).isZero();
    assertThat(pump.get(SETPOINT)).isEqualTo(21.5);
  }

  @ParameterizedTest
  @CsvSource({"power_surplus, 5", "temperature_offset, 0"})
  void aLambdasMeterRegisterIsFedAllTheTimeIfItIsInUse(String up, int writes) throws IOException {
    start(new ModbusServer(), "lambda", "[control]\nup = '" + up + "'\n");
    agent.optOutUntil(Examples.DAY.end());
    cycles(5);

    assertThat(pump.writes()).isEqualTo(String.join(" ", Collections.nCopies(writes, "16@102")));
  }

  private static ModbusServer idm() throws IOException {
    return new ModbusServer()
        .set("input 1364 float32", 21)
        .set("input 4122 float32", 2)
        .set(SETPOINT, 21.5);
  }

  private void startStiebel(int state) throws IOException {
    start(
        new ModbusServer()
            .set("input 500 int16", 210)
            .set("input 9 int16", 2)
            .set("input 5000 uint16", state),
        "stiebel-isg",
        "[signals.power]\ntable = 'input'\naddress = 9\ntype = 'int16'\n");
  }

  /** With two hours of no heating to follow. */
  private void start(ModbusServer server, String profile, String more) throws IOException {
    pump = server;
    AgentConfig config =
        AgentConfig.read(Configs.write(folder, Configs.modbus(pump.port(), profile) + more), clock);
    access = HeatPumpAccess.open(config, clock);
    installation =
        new Installation(
            config.wiring().signals(),
            access.outputs,
            StoreBuilding.BUILDING,
            config.wiring().drive(),
            clock);
    Instant start = clock.instant();
    agent.onSetpoints(
        new Setpoints(
            "a",
            1,
            start,
            List.of(new Activation(start, SlotValues.constant(8, -2), SlotValues.constant(8, 2)))));
  }

  /** A minute apart. */
  private void cycles(int count) {
    for (int i = 0; i < count; i++) {
      installation.apply(agent.step(installation.read()));
      clock.set(clock.instant().plusSeconds(60));
    }
  }

  private void loseLedger() throws IOException {
    Files.delete(folder.resolve("state/device-copy.json"));
    Files.writeString(folder.resolve("state/device.json"), "{\"norm");
  }

  private Exit crashAndRestore() throws IOException {
    if (access != null) {
      access.close();
      access = null;
    }
    return Exit.command(new AgentCommand(), "restore", "--config", folder.resolve("agent.toml"));
  }
}
