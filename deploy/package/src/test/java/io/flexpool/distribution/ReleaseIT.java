package io.flexpool.distribution;

import static io.flexpool.distribution.Processes.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Messages;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.mqtt.Broker;
import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Mosquitto;
import io.flexpool.testing.Peer;
import io.flexpool.testing.Releases;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each earlier release beside this one. */
@Tag("slow")
class ReleaseIT {

  private static final String TOKEN = Secrets.random();
  private static final String PATH = "pools/p/days/" + DAY.date();
  private static final List<String> STORED =
      List.of(
          "pools/p",
          "pools/p/gateways/a",
          "users",
          "tokens",
          "audit",
          PATH,
          PATH + "/request",
          PATH + "/plan",
          PATH + "/flexibility",
          PATH + "/delivery",
          PATH + "/timeline",
          PATH + "/buildings",
          PATH + "/buildings/a",
          PATH + "/offers",
          "pools/p/days/" + DAY.date().plusDays(1) + "/plan");

  private final int port = Mosquitto.freePort();
  private final int mqttPort = Mosquitto.freePort();
  private final ApiClient api = new ApiClient(URI.create("http://127.0.0.1:" + port), TOKEN);
  private final Processes running = new Processes();

  @TempDir Path folder;

  ReleaseIT() throws IOException {}

  @AfterEach
  void stop() {
    running.close();
  }

  @ParameterizedTest
  @MethodSource("io.flexpool.testing.Releases#all")
  void itsDataFolderOpensWholeAndItsGatewayWorksAgainstThisService(String release)
      throws Exception {
    Path released = Releases.launcher(release);
    serve(released);
    api.put("pools/p", new JsonBuilder().put("zone", "Europe/Zurich").put("gate_time", "17:30"))
        .orFail();
    String viewer =
        api.put("tokens/watcher", new JsonBuilder().put("role", "viewer")).orFail().text("secret");
    JsonObject login =
        api.send("POST", "pools/p/gateways", "{\"asset\":\"a\",\"name\":\"Chalet\"}").orFail();
    planAndReport(
        new Broker(URI.create("tcp://127.0.0.1:" + mqttPort), "p.a", login.text("password"), null));
    Map<String, JsonObject> before = answers();
    stop();

    serve(Path.of(System.getProperty("tree"), "bin/flexpool"));
    answers()
        .forEach(
            (path, now) ->
                assertThat(leaves(now)).as(path).containsAllEntriesOf(leaves(before.get(path))));
    assertThat(new ApiClient(URI.create("http://127.0.0.1:" + port), viewer).get("pools").status())
        .isEqualTo(200);
    JsonObject statement = api.get("pools/p/statement?from=2026-01-01&to=2026-01-31").orFail();
    assertThat(
            statement.list(
                "requests",
                each -> List.of(each.number("promised_kwh"), each.number("delivered_kwh"))))
        .containsExactly(List.of(0.5, 0.2));

    runTheReleasedGateway(released, login.text("password"));
  }

  private void planAndReport(Broker login) throws Exception {
    api.put("clock", new JsonBuilder().put("now", DAY.start())).orFail();
    try (Peer gateway = new Peer(login)) {
      gateway.send("flexpool/v1/p/a/offer", Messages.OFFER.encode(Examples.offer("a", DAY)));
      await().until(() -> api.get(PATH).json().integer("offers") == 1);
      api.send(
              "POST",
              PATH + "/plan",
              RequestJson.write(new Request.Follow(Examples.block(96, 1, 3, -1), 0, false))
                  .toString())
          .orFail();
      String next = "pools/p/days/" + DAY.date().plusDays(1);
      api.put(
              next + "/request",
              RequestJson.write(new Request.Follow(Examples.block(96, 1, 3, -1), 0, false)))
          .orFail();
      assertThat(api.post(next + "/plan").status()).isEqualTo(422);
      api.put("clock", new JsonBuilder().put("now", DAY.slotStart(48))).orFail();
      gateway.send(
          "flexpool/v1/p/a/report",
          Messages.REPORT.encode(
              new Report("a", List.of(new SlotReport(DAY.slotStart(1), 1.2, -1, 0, null)))));
      await().until(() -> api.get(PATH + "/delivery").json().integer("reports") == 1);
    }
  }

  /** It offers, follows an activation, reports it, and confirms its release. */
  private void runTheReleasedGateway(Path released, String password) throws Exception {
    LocalDay day = DAY.plusDays(3);
    String path = "pools/p/days/" + day.date();
    api.put("clock", new JsonBuilder().put("now", day.slotStart(-4))).orFail();
    api.put(path + "/forecast", Messages.writeWeather(StoreBuilding.weather(day, 0))).orFail();
    api.put("clock", new JsonBuilder().put("now", day.start())).orFail();
    try (ModbusServer pump = ModbusServer.luxtronik()) {
      Path config =
          Configs.write(
              folder,
              "url = 'tcp://127.0.0.1:%d'\nusername = 'p.a'\npassword = '%s'"
                  .formatted(mqttPort, password),
              Configs.modbus(pump.port(), "luxtronik"));
      Files.writeString(
          folder.resolve("history.csv"), StoreBuilding.csv(StoreBuilding.slots(day, 10)));
      Files.writeString(config, "history_file = 'history.csv'\n" + Files.readString(config));
      running.start(
          "agent.log",
          released,
          "agent",
          "run",
          "--config",
          config,
          "--simulated-clock",
          day.start(),
          "--simulated-speed",
          60);
      eventually(() -> api.get(path).json().integer("offers") == 1);

      api.send(
              "POST",
              path + "/plan",
              "{\"kind\":\"follow\",\"kw\":-0.3,\"from\":\"00:15\",\"until\":\"02:00\"}")
          .orFail();
      api.put("clock", new JsonBuilder().put("now", day.slotStart(2))).orFail();
      eventually(() -> pump.get("holding 10040 uint16") == 2);
      eventually(
          () ->
              api.get(path + "/delivery")
                  .json()
                  .list("slots", slot -> slot.has("delivered_kw"))
                  .contains(true));

      api.send("DELETE", "pools/p/gateways/a", "").orFail();
      eventually(
          () ->
              api.get("pools/p/gateways/a").json().text("release").equals("confirmed")
                  && pump.get("holding 10040 uint16") == 0);
    }
  }

  private void serve(Path launcher) throws Exception {
    running.start(
        "serve.log",
        "FLEXPOOL_ADMIN_TOKEN=" + TOKEN,
        "FLEXPOOL_SIMULATED_CLOCK=" + DAY.slotStart(48),
        "FLEXPOOL_PLANNING_CATCH_UP=0s",
        "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1",
        launcher,
        "serve",
        "--port",
        port,
        "--mqtt-port",
        mqttPort,
        "--data-dir",
        folder.resolve("data"));
    eventually(() -> api.get("/q/health/ready").status() == 200);
  }

  private Map<String, JsonObject> answers() throws Exception {
    Map<String, JsonObject> answers = new LinkedHashMap<>();
    for (String path : STORED) {
      ApiClient.Answer answer = api.get(path);
      assertThat(answer.status()).as(path).isEqualTo(200);
      answers.put(path, JsonSource.parseOwn("{\"answer\":" + answer.body() + "}"));
    }
    return answers;
  }

  /** Each value of a document, by its place. */
  private static Map<String, String> leaves(JsonObject json) {
    Map<String, String> leaves = new TreeMap<>();
    try {
      return JsonSource.walk(
          new StringReader(json.toBuilder().toString()),
          parser -> {
            while (parser.nextToken() != null) {
              if (parser.currentToken().isScalarValue()) {
                leaves.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
              }
            }
            return leaves;
          });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
