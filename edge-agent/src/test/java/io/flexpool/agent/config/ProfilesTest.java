package io.flexpool.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.config.Profiles;
import io.flexpool.flexibility.Lever;
import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each shipped profile against pymodbus. The expected registers are written out a second time. */
class ProfilesTest {
  private static final String EXTERNAL =
      "table = 'input'\naddress = 11000\ntype = 'int16'\nscale = 0.1\n";

  private final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  private ModbusServer server;
  private AgentConfig config;
  @TempDir Path folder;

  @BeforeEach
  void start() throws IOException {
    server = new ModbusServer();
  }

  @AfterEach
  void stop() {
    if (config != null) {
      config.devices().close();
      server.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "luxtronik, INDOOR, input 10106 int16, 215, 21.5, 32767",
    "luxtronik, OUTDOOR, input 10108 int16, -73, -7.3, 32767",
    "luxtronik, POWER, input 10301 uint16, 17, 1.7, 32767",
    "luxtronik, HOT_WATER, input 10002 uint16, 1, 1,",
    "luxtronik, HOT_WATER, input 10002 uint16, 4, 0,",
    "stiebel-isg, INDOOR, input 500 int16, 215, 21.5, -32768",
    "stiebel-isg, OUTDOOR, input 506 int16, -73, -7.3, -32768",
    "lambda, INDOOR, holding 5004 int16, 215, 21.5, -3000",
    "lambda, OUTDOOR, holding 2 int16, -1, -0.1,",
    "lambda, POWER, holding 1012 int16, 1700, 1.7, -32768",
    "idm, INDOOR, input 1364 float32 low_first, 21.5, 21.5, -1",
    "idm, OUTDOOR, input 1000 float32 low_first, -1, -1, NaN",
    "idm, POWER, input 4122 float32 low_first, 1.7, 1.7, -1",
    "idm, DEFROST, input 1090 uint16, 9, 1, 65535",
    "nibe-s, INDOOR, input 26 int16, 215, 21.5, -32768",
    "nibe-s, OUTDOOR, input 1 int16, -73, -7.3, -32768",
    "nibe-s, POWER, input 2305 uint32 low_first, 170, 1.7, 4294967295",
    "nibe-s, HOT_WATER, input 1028 uint16, 20, 1,",
    "nibe-s, DEFROST, input 1805 uint16, 1, 1,",
    "dimplex, INDOOR, holding 11 int16, 215, 21.5,",
    "dimplex, OUTDOOR, holding 1 int16, -73, -7.3,",
    "dimplex, POWER, holding 5170 int16, 170, 1.7,",
    "dimplex, HOT_WATER, holding 103 uint16, 4, 1,",
    "weishaupt, INDOOR, input 31102 int16, 215, 21.5, -32768",
    "weishaupt, OUTDOOR, input 30001 int16, -73, -7.3, -32767",
    "weishaupt, DEFROST, input 30006 uint16, 8, 1,",
    "thermia-genesis, OUTDOOR, input 13 int16, -730, -7.3, 20000",
    "thermia-genesis, HOT_WATER, input 1 int16, 3, 1, 20000",
    "lg-therma-v, INDOOR, input 7 int16, 215, 21.5,",
    "lg-therma-v, OUTDOOR, input 12 int16, -73, -7.3,",
    "lg-therma-v, HOT_WATER, discrete 5 uint16, 1, 1,",
    "lg-therma-v, DEFROST, discrete 5 uint16, 1, 0,",
    "luxtronik, COOLING, input 10002 uint16, 7, 1,",
    "luxtronik, TANK, input 10120 int16, 485, 48.5, 32767",
    "stiebel-isg, COOLING, input 2500 uint16, 320, 1, 32768",
    "stiebel-isg, TANK, input 521 int16, 485, 48.5, -32768",
    "lambda, COOLING, holding 1003 uint16, 3, 1,",
    "lambda, TANK, holding 2002 int16, 485, 48.5, -3000",
    "lambda, DISINFECTION, holding 2001 uint16, 2, 1,",
    "idm, COOLING, input 1090 uint16, 2, 1, 65535",
    "idm, TANK, input 1014 float32 low_first, 48.5, 48.5, -1",
    "nibe-s, COOLING, input 1028 uint16, 60, 1,",
    "nibe-s, TANK, input 8 int16, 485, 48.5, -32768",
    "daikin, COOLING, input 37 int16, 2, 1, 32765",
    "daikin, TANK, input 42 int16, 4850, 48.5, 32766",
    "daikin, DISINFECTION, input 32 int16, 1, 1,",
    "dimplex, COOLING, holding 103 uint16, 5, 1,",
    "dimplex, TANK, holding 3 int16, 485, 48.5,",
    "dimplex, GRID_LIMIT, holding 104 uint16, 15, 0,",
    "lg-therma-v, COOLING, discrete 8 uint16, 1, 1,",
    "lg-therma-v, TANK, input 5 int16, 485, 48.5,",
    "lg-therma-v, DISINFECTION, discrete 6 uint16, 1, 1,",
    "weishaupt, HEATING, input 30006 uint16, 35, 1,",
    "weishaupt, HEATING, input 30006 uint16, 37, 1,",
    "weishaupt, HOT_WATER, input 30006 uint16, 39, 1,",
    "weishaupt, COOLING, input 30006 uint16, 24, 1,",
    "weishaupt, TANK, input 32102 int16, 485, 48.5, -32768",
    "weishaupt, DISINFECTION, input 30006 uint16, 21, 1,",
    "weishaupt, GRID_LIMIT, input 30006 uint16, 10, 0,",
    "thermia-genesis, COOLING, input 1 int16, 8, 1,",
    "thermia-genesis, TANK, input 15 int16, 4850, 48.5, 20000",
    "thermia-genesis, DISINFECTION, input 1 int16, 7, 1,",
    "daikin, OUTDOOR, input 43 int16, -730, -7.3, 32766",
    "daikin, POWER, input 50 int16, 170, 1.7, 32767"
  })
  void readsItsSignalsAndKnowsItsSentinels(
      String profile, Sensor sensor, String register, double raw, double value, Double sentinel)
      throws IOException {
    Signal signal = load(profile).signals().get(sensor);
    server.set(register, raw);
    assertThat(signal.read()).isCloseTo(value, within(1e-6));
    if (sentinel != null) {
      server.set(register, sentinel);
      assertThatThrownBy(signal::read).hasMessageContaining("not available");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "luxtronik, POWER_LIMIT, 1.2, holding 10041 uint16, 300, 12, 6@10041 6@10040 6@10040 6@10041",
    "luxtronik, TEMPERATURE_OFFSET, -0.5, holding 10002 int16, 0, -40, 6@10002 6@10000 6@10000"
        + " 6@10002",
    "stiebel-isg, SG_READY, -1, holding 4002 uint16, 0, 1, 6@4002 6@4002",
    "stiebel-isg, SG_READY, 1, holding 4001 uint16, 0, 1, 6@4001 6@4001",
    "stiebel-isg, TEMPERATURE_OFFSET, 1, holding 1501 int16, 212, 242, 6@1501 6@1501",
    "lambda, TEMPERATURE_OFFSET, -1, holding 5050 int16, -40, -100, 16@5050 16@5050",
    "lambda, POWER_SURPLUS, 2.5, holding 102 int16, 0, 2500, 16@102 16@102",
    "idm, TEMPERATURE_OFFSET, -0.5, holding 1401 float32 low_first, 21.5, 20, 16@1401 16@1401",
    "idm, POWER_SURPLUS, 2.5, holding 74 float32 low_first, 0, 2.5, 16@74 16@74",
    "nibe-s, SG_READY, -1, holding 6008 uint16, 1, 0, 6@6008 6@6008",
    "nibe-s, TEMPERATURE_OFFSET, -1, holding 30 int16, 2, -2, 6@30 6@30",
    "nibe-s, SG_READY, 1, holding 6008 uint16, 1, 2, 6@6008 6@6008",
    "dimplex, SG_READY, -1, holding 5167 uint16, 10, 12, 6@5167 6@5167",
    "dimplex, TEMPERATURE_OFFSET, 1, holding 5036 uint16, 19, 24, 6@5036 6@5036",
    "weishaupt, TEMPERATURE_OFFSET, -1, holding 41106 int16, 205, 185, 6@41106 6@41106",
    "thermia-genesis, TEMPERATURE_OFFSET, 1, holding 5 int16, 2100, 2400, 6@5 6@5",
    "lg-therma-v, SG_READY, -1, holding 9 uint16, 2, 1, 16@9 16@9",
    "daikin, SG_READY, 1, holding 55 int16, 0, 2, 6@55 6@55",
    "daikin, TEMPERATURE_OFFSET, 0.3, holding 53 int16, 1, 3, 6@53 6@53"
  })
  void steersOnceAndRestoresWhatWasThere(
      String profile,
      Role role,
      double level,
      String register,
      double normal,
      double steered,
      String writes)
      throws IOException {
    server.set(register, normal);
    Outputs outputs = new Outputs(load(profile).outputs(), 40, Ledger.EMPTY, ledger -> {});
    outputs.apply(Optional.empty(), clock.instant());
    outputs.apply(Optional.of(new Demand(role, level)), clock.instant());
    outputs.apply(Optional.of(new Demand(role, level)), clock.instant());
    assertThat(server.get(register)).isEqualTo(steered);
    outputs.apply(Optional.empty(), clock.instant());
    assertThat(server.get(register)).isEqualTo(normal);
    assertThat(server.writes()).isEqualTo(writes);
  }

  @Test
  void aLambdaWithoutAnOutdoorValueGivesTheHoursMean() throws IOException {
    Signal outdoor = load("lambda").signals().get(Sensor.OUTDOOR);
    server.set("holding 2 int16", -300).set("holding 3 int16", 40);
    assertThat(outdoor.read()).isEqualTo(4);

    server.set("holding 2 int16", -3000);
    assertThat(outdoor.read()).isEqualTo(4);

    server.set("holding 3 int16", -300);
    assertThatThrownBy(outdoor::read).hasMessageContaining("not available");
  }

  @ParameterizedTest
  @CsvSource({"150, false", "400, true", "32767, true"})
  void aDaikinsBoostMustNotBeCapped(int limit, boolean met) throws IOException {
    server.set("holding 56 int16", limit);
    Wiring.Requirement requirement = load("daikin").requirements().get(0);

    assertThat(requirement.signal().read() == requirement.value()).isEqualTo(met);
  }

  @ParameterizedTest
  @CsvSource({"220, 210, 180", "170, 170, 160", "280, 280, 200", "210, 210, 210", "220, 210, 120"})
  void aWeishauptsSetpointsStayInOrderAtEveryWrite(int comfort, int normal, int reduced)
      throws IOException {
    Outputs outputs = weishaupt(comfort, normal, reduced);

    for (double level : new double[] {-1, 1, -0.5, 0.5, -1}) {
      outputs.apply(Optional.of(new Demand(Role.TEMPERATURE_OFFSET, level)), clock.instant());
    }
    assertThat(setpoints())
        .containsExactly(
            Math.max(comfort - 20, 160),
            Math.max(normal - 20, 160),
            Math.max(reduced - 20, Math.min(reduced, 160)));
    outputs.apply(Optional.empty(), clock.instant());
    assertThat(setpoints()).containsExactly(comfort, normal, reduced);
    outputs.apply(Optional.of(new Demand(Role.TEMPERATURE_OFFSET, 1)), clock.instant());
    outputs.apply(Optional.empty(), clock.instant());
    assertThat(setpoints()).containsExactly(comfort, normal, reduced);
  }

  @Test
  void aWeishauptIsRestoredAsFarAsTheOccupantsNewSetpointAllows() throws IOException {
    Outputs outputs = weishaupt(220, 210, 180);
    outputs.apply(Optional.of(new Demand(Role.TEMPERATURE_OFFSET, -1)), clock.instant());
    server.set("holding 41105 int16", 205);

    outputs.apply(Optional.empty(), clock.instant());

    assertThat(setpoints()).containsExactly(205, 205, 180);
    assertThat(outputs.changed()).isEmpty();
  }

  @Test
  void aDimplexIsOnlySetBackAndForTwoHoursAtMost() throws IOException {
    load("dimplex");
    Building building = config.settings().building();
    Agent agent =
        new Agent(
            AgentSettings.defaults("a", building),
            StoreBuilding.history(StoreBuilding.slots(Examples.DAY, 10)),
            clock);

    Lever down =
        StoreBuilding.offer(agent, Examples.DAY).orElseThrow().flexibility().store().down().lever();

    assertThat(building.down()).isEqualTo(Actuator.SETBACK);
    assertThat(down.maxSlots()).isEqualTo(8);
    assertThat(down.pushKw()).as("unlike a block's").isLessThan(100);
  }

  @Test
  void aNewHeatPumpIsAFileAndSurvivesTheDevicesRestart() throws IOException {
    Files.writeString(
        folder.resolve("mine.toml"),
        """
        control.down = "power_setpoint"
        signals.indoor = { table = "holding", address = 50000, type = "int16" }
        signals.power = { table = "input", address = 7, type = "uint32", word_order = "high_first", scale = 0.001 }
        outputs.target = { role = "power_setpoint", address = 9, type = "uint16", normal = 0 }
        """);
    Wiring wiring = load("mine.toml");
    assertThatThrownBy(wiring.signals().get(Sensor.INDOOR)::read)
        .hasMessageContaining("refuses holding register 50000");
    server.close();
    assertThatThrownBy(wiring.signals().get(Sensor.POWER)::read)
        .hasMessageContaining("no answer from 127.0.0.1");
    server = new ModbusServer(server.port()).set("input 7 uint32 high_first", 70_000);
    assertThat(wiring.signals().get(Sensor.POWER).read()).isEqualTo(70);
    assertThat(config.settings().building().canRaise()).isFalse();
  }

  private Outputs weishaupt(int comfort, int normal, int reduced) throws IOException {
    server
        .set("holding 41105 int16", comfort)
        .set("holding 41106 int16", normal)
        .set("holding 41107 int16", reduced)
        .keepInOrder(41105);
    return new Outputs(load("weishaupt").outputs(), 40, Ledger.EMPTY, ledger -> {});
  }

  private List<Integer> setpoints() throws IOException {
    return List.of(
        (int) server.get("holding 41105 int16"),
        (int) server.get("holding 41106 int16"),
        (int) server.get("holding 41107 int16"));
  }

  private Wiring load(String profile) throws IOException {
    String lacking =
        Profiles.BUILT_IN.contains(profile)
            ? Stream.of(Sensor.INDOOR, Sensor.POWER)
                .filter(sensor -> !Draft.provides(profile, sensor))
                .map(sensor -> "[signals." + JsonBuilder.label(sensor) + "]\n" + EXTERNAL)
                .collect(Collectors.joining())
            : "";
    config =
        AgentConfig.read(
            Configs.write(folder, Configs.modbus(server.port(), profile) + lacking), clock);
    assertThat(config.wiring().advice().contains("not been tested on hardware"))
        .isEqualTo(Profiles.BUILT_IN.contains(profile));
    return config.wiring();
  }
}
