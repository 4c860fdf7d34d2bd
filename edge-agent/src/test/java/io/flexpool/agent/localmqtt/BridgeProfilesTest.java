package io.flexpool.agent.localmqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.cli.AgentCommand;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.Ledger;
import io.flexpool.agent.device.Outputs;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.device.Signal;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The profiles for bridges on MQTT, each against its messages as played on Mosquitto. The topics
 * are written out a second time.
 */
@Tag("slow")
class BridgeProfilesTest {
  private static final Optional<Demand> LOWER =
      Optional.of(new Demand(Role.TEMPERATURE_OFFSET, -1));
  private static final String EXTERNAL =
"""
[signals]
indoor = { topic = 'room', on_change = 0.1 }
power = { topic = 'meter', on_change = 0 }
""";

  private final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  private final Map<String, String> held = new ConcurrentHashMap<>();
  private final List<String> written = new CopyOnWriteArrayList<>();
  private Mosquitto mosquitto;
  private MqttLink bridge;
  private AgentConfig config;
  private Outputs outputs;
  @TempDir Path folder;

  @BeforeEach
  void start() throws Exception {
    mosquitto = new Mosquitto(folder, "allow_anonymous true").start();
  }

  @AfterEach
  void stop() {
    if (config != null) {
      config.devices().close();
    }
    if (bridge != null) {
      bridge.close();
      mosquitto.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"cooling\"", "\"Kühlen\"", "2"})
  void aBoschIsReadInAnyFormatAndShiftedFromTheOwnersSetpoint(String activity) throws Exception {
    play((topic, payload) -> written.add(topic + " " + payload), "d/thermostat/#");
    load("bosch-ems-esp", "");
    send(
        "d/boiler_data",
        "{\"outdoortemp\":4.2,\"tapwateractive\":\"off\",\"hpactivity\":"
            + activity
            + ",\"hpcurrpower\":812,\"dhw\":{\"curtemp\":48.5,\"disinfecting\":true}}");
    send("d/thermostat_data", "{\"hc1\":{\"seltemp\":21.5,\"currtemp\":21.3}}");

    assertReads(
        Map.of(
            Sensor.INDOOR,
            21.3,
            Sensor.OUTDOOR,
            4.2,
            Sensor.POWER,
            0.812,
            Sensor.TANK,
            48.5,
            Sensor.COOLING,
            1.0,
            Sensor.DEFROST,
            0.0,
            Sensor.HOT_WATER,
            0.0,
            Sensor.DISINFECTION,
            1.0));
    outputs.apply(LOWER, clock.instant());
    outputs.apply(Optional.empty(), clock.instant());
    await()
        .untilAsserted(
            () ->
                assertThat(written)
                    .containsExactly(
                        "d/thermostat/hc1/seltemp 18.5", "d/thermostat/hc1/seltemp 21.5"));
  }

  @Test
  void aVaillantIsAskedForEachValueAndMustBeInManualMode() throws Exception {
    held.putAll(
        Map.of(
            "d/700/Z1RoomTemp",
            "21.3",
            "d/700/DisplayedOutsideTemp",
            "4.2",
            "d/hmu/CurrentConsumedPower",
            "0.8",
            "d/700/HwcStorageTemp",
            "48.5",
            "d/hmu/RunDataStatuscode",
            "\"Warm_Water_Compressor_active\"",
            "d/700/Z1DayTemp",
            "21",
            "d/700/Z1OpMode",
            "\"auto\""));
    play(
        (topic, payload) -> {
          String message = topic.substring(0, topic.length() - "/get".length());
          if (topic.endsWith("/set")) {
            held.put(message, payload);
          } else {
            send(message, "{\"value\":{\"value\":" + held.get(message) + "}}");
          }
        },
        "d/+/+/get",
        "d/+/+/set");
    load("vaillant-ebusd", "circuit = '700'\n");

    assertThat(check().out())
        .containsPattern("ok +signals.indoor +21.3")
        .containsPattern("FIX +device setting .*manual")
        .contains("1 to fix");
    assertReads(
        Map.of(
            Sensor.INDOOR,
            21.3,
            Sensor.OUTDOOR,
            4.2,
            Sensor.POWER,
            0.8,
            Sensor.TANK,
            48.5,
            Sensor.HOT_WATER,
            1.0,
            Sensor.COOLING,
            0.0));
    lowerAndRestore(() -> held.get("d/700/Z1DayTemp"), "18", "21");

    held.put("d/700/Z1RoomTemp", "20.9");
    clock.set(clock.instant().plusSeconds(60));
    assertReads(Map.of(Sensor.INDOOR, 20.9));
  }

  @Test
  void aViessmannIsAskedByNumberAndHasItsThreeLevelsShifted() throws Exception {
    held.putAll(Map.of("Comfort", "22", "Standard", "21", "Reduced", "17"));
    Supplier<String> levels =
        () ->
            "{\"Comfort\":%s,\"Standard\":%s,\"Reduced\":%s}"
                .formatted(held.get("Comfort"), held.get("Standard"), held.get("Reduced"));
    play(
        (topic, payload) -> {
          Matcher write =
              Pattern.compile("\\{\"mode\":\"write\",\"data\":\\[\\[\"424\\.(\\w+)\",(\\d+)]]}")
                  .matcher(payload);
          if (write.matches()) {
            held.put(write.group(1), write.group(2));
            return;
          }
          switch (payload.replaceFirst("\\{\"mode\":\"read-json\",\"data\":\\[(\\d+)]}", "$1")) {
            case "334" -> send("d/MixerOneCircuitRoomTemperatureSensor", "{\"Actual\":21.3}");
            case "274" -> send("d/OutsideTemperatureSensor", "{\"Actual\":-3276.8}");
            case "271" -> send("d/DomesticHotWaterSensor", "{\"Actual\":48.5}");
            case "2488" -> send("d/CurrentElectricalPowerConsumptionSystem", "812.0");
            case "2735" ->
                send(
                    "d/FourThreeWayValveValveCurrentPosition", "{\"ID\":2,\"Text\":\"Hot water\"}");
            case "2806" ->
                send("d/RefrigerationCircuitOperationMode", "{\"Mode\":2,\"State\":{\"ID\":5}}");
            case "424" -> send("d/MixerOneCircuitRoomTemperatureSetpoint", levels.get());
            default -> written.add(payload);
          }
        },
        "d/cmnd");
    load("viessmann-open3e", "");

    assertReads(
        Map.of(
            Sensor.INDOOR,
            21.3,
            Sensor.POWER,
            0.812,
            Sensor.TANK,
            48.5,
            Sensor.HOT_WATER,
            1.0,
            Sensor.DEFROST,
            1.0,
            Sensor.COOLING,
            0.0));
    assertThatThrownBy(config.wiring().signals().get(Sensor.OUTDOOR)::read)
        .hasMessageContaining("not available");
    lowerAndRestore(levels, "{\"Comfort\":20,\"Standard\":19,\"Reduced\":15}", levels.get());
    assertThat(written).as("commands that open3e would not know").isEmpty();
  }

  @Test
  void aShellyIsAskedForItsRelaysSoThatARestartFindsTheBlock() throws Exception {
    held.putAll(Map.of("0", "true", "1", "false"));
    play(
        (topic, payload) -> {
          if (topic.endsWith("/rpc")) {
            JsonObject params = JsonSource.parseOwn(payload).object("params");
            held.put("" + params.integer("id"), "" + params.flag("on"));
          } else if (payload.equals("status_update")) {
            send(
                topic.replace("command", "status"),
                "{\"output\":" + held.get(topic.substring(topic.length() - 1)) + "}");
          }
        },
        "d/rpc",
        "d/command/#");
    load("shelly-sg-ready", EXTERNAL);

    assertThat(config.wiring().outputs().get(0).channel().readBack()).hasValue(1);
    assertThat(config.wiring().outputs().get(1).channel().readBack()).hasValue(0);
    send("d/online", "false");
    await()
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> config.wiring().outputs().get(0).channel().write(0))
                    .hasMessageContaining("off the broker"));
  }

  @ParameterizedTest
  @CsvSource({
    "Offline, 0, signals.outdoor .*off the broker",
    "Online, 1, device setting .*compensation curve",
    "Online, 0,"
  })
  void aHeishaMonMustLiveAndFollowACurve(String will, String mode, String fault) throws Exception {
    heishaMon(will, mode);

    assertThat(check().out())
        .containsPattern(fault == null ? "Ready" : "(?s)FIX +" + fault + ".*1 to fix");
  }

  @Test
  void aHeishaMonThatSpeaksLivesWhateverItsRetainedWillSaysUntilItFallsSilent() throws Exception {
    heishaMon("Offline", "0");
    Signal outdoor = config.wiring().signals().get(Sensor.OUTDOOR);
    await().untilAsserted(() -> assertThatThrownBy(outdoor::read).hasMessageContaining("Offline"));

    send("d/main/Operating_Mode_State", "5");
    assertReads(
        Map.of(
            Sensor.OUTDOOR, 4.0, Sensor.COOLING, 1.0, Sensor.TANK, 48.0, Sensor.DISINFECTION, 0.0));
    clock.set(clock.instant().plus(Duration.ofMinutes(31)));
    assertThatThrownBy(outdoor::read).hasMessageContaining("older than");
  }

  private void heishaMon(String will, String mode) throws Exception {
    play((topic, payload) -> {}, "d/commands/#");
    Map.of(
            "d/LWT",
            will,
            "d/main/Outside_Temp",
            "4",
            "d/main/ThreeWay_Valve_State",
            "0",
            "d/main/Defrosting_State",
            "0",
            "d/main/Z1_Heat_Request_Temp",
            "1",
            "d/main/Heating_Mode",
            mode,
            "d/main/DHW_Temp",
            "48",
            "d/main/Sterilization_State",
            "0",
            "room",
            "21",
            "meter",
            "1")
        .forEach((topic, payload) -> bridge.publish(topic, payload.getBytes(UTF_8), true).join());
    load("panasonic-heishamon", EXTERNAL);
  }

  private void lowerAndRestore(Supplier<String> setting, String lowered, String normal)
      throws IOException {
    outputs.apply(LOWER, clock.instant());
    await().until(() -> setting.get().equals(lowered));
    await()
        .until(
            () -> {
              outputs.apply(Optional.empty(), clock.instant());
              return outputs.changed().isEmpty() && setting.get().equals(normal);
            });
  }

  private void assertReads(Map<Sensor, Double> values) {
    await()
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              for (Map.Entry<Sensor, Double> each : values.entrySet()) {
                assertThat(config.wiring().signals().get(each.getKey()).read())
                    .as("%s", each.getKey())
                    .isCloseTo(each.getValue(), within(1e-9));
              }
            });
  }

  private void play(BiConsumer<String, String> device, String... filters)
      throws InterruptedException {
    bridge =
        new MqttLink(
            mosquitto.broker(),
            new Session("bridge", false, List.of(filters), null),
            (topic, payload) -> device.accept(topic, new String(payload, UTF_8)));
    bridge.start();
    Peer.awaitConnected(bridge);
  }

  private void send(String topic, String payload) {
    var unused = bridge.publish(topic, payload.getBytes(UTF_8), false);
  }

  private Exit check() {
    return Exit.command(
        new AgentCommand(), "check", "--wait", 3, "--config", folder.resolve("agent.toml"));
  }

  private void load(String profile, String more) throws Exception {
    config =
        AgentConfig.read(
            Configs.write(
                folder,
                "url = '" + mosquitto.broker() + "'",
                "[local_mqtt]\nurl = '%s'\nprofile = '%s'\ndevice = 'd'\n"
                        .formatted(mosquitto.broker(), profile)
                    + more),
            clock);
    config.devices().start();
    config.devices().localBroker().orElseThrow().connected();
    outputs = new Outputs(config.wiring().outputs(), 40, Ledger.EMPTY, ledger -> {});
  }
}
