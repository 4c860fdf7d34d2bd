package io.flexpool.agent.localmqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.SteppedClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Devices on the building's broker, played on Mosquitto. */
class MqttDevicesTest {
  private static final String SENSORS =
      """
      [signals]
      indoor = { topic = 'room', on_change = 0.5 }
      power = { topic = 'meter', on_change = 0 }
      opt_out = { topic = 'switch' }
      """;

  private final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  private Mosquitto mosquitto;
  private Peer home;
  private AgentConfig config;
  private Outputs outputs;
  private String more = "";
  @TempDir Path folder;

  @BeforeEach
  void start() throws Exception {
    mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
    home = new Peer(mosquitto.broker(), "device/rpc", "device/commands/#");
  }

  @AfterEach
  void stop() {
    if (config != null) {
      config.devices().close();
      home.close();
      mosquitto.close();
    }
  }

  @Test
  void aSensorThatReportsOnChangeIsNotStaleWhileItCanBeHeard() throws Exception {
    retain("room", "20.5");
    load("shelly-sg-ready");
    Signal indoor = config.wiring().signals().get(Sensor.INDOOR);
    await().ignoreExceptions().until(() -> indoor.read() == 20.5);

    clock.set(clock.instant().plus(Duration.ofHours(9)));
    assertThat(indoor.read()).isEqualTo(20.5);
    assertThat(config.settings().building().sensorStepK()).isEqualTo(0.5);

    mosquitto.kill();
    await()
        .untilAsserted(
            () -> assertThatThrownBy(indoor::read).hasMessageContaining("not connected"));
  }

  @ParameterizedTest
  @CsvSource({"on, true", "off, false", "unknown, true"})
  void anUnavailableSwitchStaysAsItWasOrElseCountsAsOn(String before, boolean optedOut)
      throws Exception {
    retain("switch", before);
    Installation installation = install("shelly-sg-ready");
    retain("meter", "1");
    await().until(() -> installation.read().powerKw() == 1);
    retain("switch", "unavailable");
    retain("meter", "2");
    await().until(() -> installation.read().powerKw() == 2);

    assertThat(installation.read().objection()).isEqualTo(optedOut ? StopReason.OPT_OUT : null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "limit_kw = 0 | on | 0 |", "limit_kw = 4.2 | 1 | 4.2 |", "limit_kw = 0 | off | Infinity |",
            "limit_kw = 0, on_values = [0] | 0 | 0 |",
        "scale = 0.001 | 1500 | 1.5 |", "scale = 0.001 | 0 | 0 |",
            "scale = 0.001 | 11000 | Infinity |", "no_limit_values = [0] | 0 | Infinity |",
        "limit_kw = 0 | unavailable | Infinity | STALE_SENSOR"
      })
  void theGridOperatorsLimitIsASwitchOrAPower(
      String keys, String payload, double limitKw, StopReason objection) throws Exception {
    retain("limit", payload);
    more = "grid_limit = { topic = 'limit', " + keys + " }\n";
    Installation installation = install("shelly-sg-ready");
    retain("meter", "1");
    await().until(() -> installation.read().powerKw() == 1);
    retain("meter", "2");
    await().until(() -> installation.read().powerKw() == 2);

    assertThat(installation.read().state().gridLimitKw()).isEqualTo(limitKw);
    assertThat(installation.read().objection()).isEqualTo(objection);
  }

  @Test
  void aShellyBlocksOnATimerThatIsRenewedAndMustSayThatItDoes() throws Exception {
    load("shelly-sg-ready");
    Optional<Demand> block = Optional.of(new Demand(Role.SG_READY, -1));
    outputs.apply(block, clock.instant());
    JsonObject on = JsonSource.parseOwn(home.next().payload()).object("params");
    assertThat(List.of(on.number("id"), on.flag("on"), on.number("toggle_after")))
        .containsExactly(0.0, true, 900.0);
    assertThatThrownBy(() -> outputs.apply(block, clock.instant().plusSeconds(30)))
        .hasMessageContaining("does not say whether it took block_relay");

    home.send("device/status/switch:0", "{\"id\":0,\"output\":true}".getBytes(UTF_8));
    await()
        .untilAsserted(
            () -> assertThat(config.wiring().outputs().get(0).channel().readBack()).hasValue(1));
    outputs.apply(block, clock.instant().plusSeconds(300));
    assertThat(home.next().payload()).contains("toggle_after");

    outputs.apply(Optional.empty(), clock.instant().plusSeconds(330));
    assertThat(JsonSource.parseOwn(home.next().payload()).object("params").flag("on")).isFalse();
    assertThat(config.equipment().profile() + " " + config.equipment().drive())
        .isEqualTo("shelly-sg-ready sg_ready/sg_ready");
  }

  @Test
  void aHeishaMonIsShiftedFromTheOwnersSetting() throws Exception {
    retain("device/main/Z1_Heat_Request_Temp", "1");
    retain("device/main/ThreeWay_Valve_State", "1");
    retain("device/main/Outside_Temp", "-4");
    load("panasonic-heishamon");
    await()
        .ignoreExceptions()
        .until(
            () ->
                config.wiring().signals().get(Sensor.OUTDOOR).read() == -4
                    && config.wiring().signals().get(Sensor.HOT_WATER).read() == 1
                    && config.wiring().outputs().get(0).channel().readBack().isPresent());

    outputs.apply(Optional.of(new Demand(Role.TEMPERATURE_OFFSET, -1)), clock.instant());
    assertThat(home.next())
        .isEqualTo(new Peer.Heard("device/commands/SetZ1HeatRequestTemperature", "-4"));
    outputs.apply(Optional.empty(), clock.instant());
    assertThat(home.next().payload()).isEqualTo("1");
  }

  @Test
  void eachPointOfOneRequestWaitsForItsOwnFirstAnswer() throws Exception {
    retain("tank", "30");
    more =
        """
        outdoor = { topic = 'outside', poll = { topic = 'device/commands/all' } }
        tank = { topic = 'tank', poll = { topic = 'device/commands/all' } }
        """;
    load("shelly-sg-ready");
    FutureTask<List<Double>> readings =
        new FutureTask<>(
            () ->
                List.of(
                    config.wiring().signals().get(Sensor.OUTDOOR).read(),
                    config.wiring().signals().get(Sensor.TANK).read()));
    new Thread(readings).start();

    assertThat(home.next().topic()).isEqualTo("device/commands/all");
    home.send("outside", "4".getBytes(UTF_8));
    Thread.sleep(200);
    home.send("tank", "48".getBytes(UTF_8));

    assertThat(readings.get()).containsExactly(4.0, 48.0);
    assertThat(home.drain()).as("further requests").isEmpty();
  }

  private void load(String profile) throws Exception {
    config =
        AgentConfig.read(
            Configs.write(
                folder,
                "[local_mqtt]\nurl = '%s'\nprofile = '%s'\ndevice = 'device'\n"
                        .formatted(mosquitto.broker(), profile)
                    + SENSORS
                    + more),
            clock);
    config.devices().start();
    config.devices().localBroker().orElseThrow().connected();
    outputs = new Outputs(config.wiring().outputs(), 40, Ledger.EMPTY, ledger -> {});
  }

  private void retain(String topic, String payload) {
    home.retain(topic, payload.getBytes(UTF_8));
  }

  private Installation install(String profile) throws Exception {
    load(profile);
    return new Installation(
        config.wiring().signals(),
        outputs,
        config.settings().building(),
        config.wiring().drive(),
        clock);
  }
}
