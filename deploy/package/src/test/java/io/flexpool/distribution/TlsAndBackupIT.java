package io.flexpool.distribution;

import static io.flexpool.distribution.Processes.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Configs;
import io.flexpool.agent.ModbusServer;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Messages;
import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a pilot does with the package: TLS, a gateway, a backup, and a move to another server. */
@Tag("slow")
class TlsAndBackupIT {
  private static final Path FLEXPOOL = Path.of(System.getProperty("tree"), "bin/flexpool");
  private static final String TOKEN = Secrets.random();
  private static final String PATH = "pools/p/days/" + DAY.date();

  private final int port = Mosquitto.freePort();
  private final int httpsPort = Mosquitto.freePort();
  private final int mqttsPort = Mosquitto.freePort();
  private final ApiClient api = new ApiClient(URI.create("http://127.0.0.1:" + port), TOKEN);
  private final Processes server = new Processes();
  private final Processes gateway = new Processes();

  @TempDir Path folder;

  TlsAndBackupIT() throws IOException {}

  @AfterEach
  void stop() {
    gateway.close();
    server.close();
  }

  @Test
  void aGatewayEnrolledOverTlsFollowsItsServerThroughABackupAndARestoreElsewhere()
      throws Exception {
    Path first = folder.resolve("first");
    Path backup = folder.resolve("backup.zip");
    serve(first);
    Path authority = first.resolve("tls/ca.pem");
    https(authority, "PUT", "pools/p", "{\"zone\":\"Europe/Zurich\"}");
    String enrolment =
        https(authority, "POST", "pools/p/gateways", "{\"asset\":\"a\"}").json().text("config");
    assertThat(enrolment).contains("ssl://127.0.0.1:" + mqttsPort).doesNotContain("PRIVATE KEY");
    api.put(PATH + "/forecast", Messages.writeWeather(StoreBuilding.weather(DAY, 0))).orFail();
    api.put("clock", new JsonBuilder().put("now", DAY.start())).orFail();

    try (ModbusServer pump = ModbusServer.luxtronik()) {
      startGateway(enrolment, pump);
      eventually(() -> api.get(PATH).json().integer("offers") == 1);
      backUpWhileWriting(first, backup);

      api.send(
              "POST",
              PATH + "/plan",
              "{\"kind\":\"follow\",\"kw\":-0.3,\"from\":\"06:00\",\"until\":\"08:00\"}")
          .orFail();

      long steered = awaitRevisionAbove(0);
      server.close();

      Path second = folder.resolve("second");
      assertThat(run("restore", backup, "--data-dir", second).out()).contains("Now start");
      serve(second);

      assertThat(
              https(authority, "GET", "tokens?limit=1000", "")
                  .json()
                  .list("items", each -> each.text("name")))
          .contains("before");
      assertThat(api.get(PATH).json().integer("offers")).isOne();
      assertThat(api.get(PATH + "/plan").status()).isEqualTo(404);
      awaitRevisionAbove(steered);

      gateway.close();
      try (StateFolder state = new StateFolder(folder.resolve("state"))) {
        assertThat(new AgentStore(state, StoreBuilding.BUILDING).state().setpoints().activations())
            .isEmpty();
      }
    }
  }

  @Test
  void aRunningServerTakesUpARestoreButKeepsItsStopAndRefusesADamagedOne() throws Exception {
    Path data = folder.resolve("data");
    Path backups = Files.createDirectory(folder.resolve("backups"));
    serve(data);
    api.put("pools/p", new JsonBuilder().put("zone", "Europe/Zurich")).orFail();
    for (int day = 0; day < 2; day++) {
      assertThat(run("backup", backups, "--keep", 1, "--data-dir", data).out())
          .startsWith("Wrote the data of " + data + " to ");
    }
    File[] kept = backups.toFile().listFiles();
    assertThat(kept).hasSize(1);
    Path backup = kept[0].toPath();
    api.put("pools/later", new JsonBuilder().put("zone", "Europe/Zurich")).orFail();
    api.post("pools/p/stop").orFail();

    byte[] bytes = Files.readAllBytes(backup);
    Path cut = Files.write(folder.resolve("cut.zip"), Arrays.copyOf(bytes, bytes.length / 2));
    Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 5000, (byte) 0);
    for (Path bad : List.of(cut, Files.write(folder.resolve("damaged.zip"), bytes))) {
      Exit refused = Exit.program(FLEXPOOL, "restore", bad, "--data-dir", data);
      assertThat(refused.exitCode()).as(refused.err()).isEqualTo(2);
      assertThat(refused.err()).contains(bad.toString());
    }
    assertThat(api.get("pools/later").status()).isEqualTo(200);

    assertThat(run("restore", backup, "--data-dir", data).out())
        .contains("The pool p stays stopped", "starting again");
    eventually(() -> api.get("pools/later").status() == 404);
    assertThat(api.get("pools/p").json().flag("stopped")).isTrue();
  }

  @Test
  void aGivenCertificateIsServedAndItsRenewalTakenUp() throws Exception {
    new Certificates(folder);
    Path old = Files.copy(folder.resolve("ca.pem"), folder.resolve("old-ca.pem"));
    Exit mismatch =
        Exit.program(
            FLEXPOOL,
            "serve",
            "--data-dir",
            folder.resolve("data"),
            "--tls-host",
            "127.0.0.1",
            "--tls-certificate",
            folder.resolve("server.pem"),
            "--tls-key",
            folder.resolve("client.key"));
    assertThat(mismatch.err()).contains("client.key is not the key of");

    serve(
        folder.resolve("data"),
        "--tls-certificate",
        folder.resolve("server.pem"),
        "--tls-key",
        folder.resolve("server.key"));
    https(old, "PUT", "pools/p", "{\"zone\":\"Europe/Zurich\"}");
    String password = https(old, "PUT", "users/ada", "{\"role\":\"viewer\"}").json().text("secret");
    assertThat(
            https(
                    old,
                    "POST",
                    "session",
                    new JsonBuilder().put("name", "ada").put("password", password).toString(),
                    "--include")
                .out())
        .containsIgnoringCase("; secure");

    new Certificates(folder);
    eventually(() -> curl(folder.resolve("ca.pem"), "GET", "pools/p", "").exitCode() == 0);
    assertThat(curl(old, "GET", "pools/p", "").exitCode()).isNotZero();
  }

  private void serve(Path data, Object... options) throws Exception {
    server.start(
        "serve.log",
        Stream.concat(
                Stream.of(
                    "FLEXPOOL_ADMIN_TOKEN=" + TOKEN,
                    "FLEXPOOL_SIMULATED_CLOCK=" + DAY.slotStart(-4),
                    "FLEXPOOL_PLANNING_CATCH_UP=0s",
                    "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1",
                    FLEXPOOL,
                    "serve",
                    "--port",
                    port,
                    "--mqtt-port",
                    0,
                    "--data-dir",
                    data,
                    "--tls-host",
                    "127.0.0.1",
                    "--tls-address",
                    "127.0.0.1",
                    "--https-port",
                    httpsPort,
                    "--mqtts-port",
                    mqttsPort),
                Arrays.stream(options))
            .toArray());
    eventually(() -> api.get("/q/health/ready").status() == 200);
  }

  /** With the enrolment's broker section as it came. */
  private void startGateway(String enrolment, ModbusServer pump) throws IOException {
    Path config =
        Configs.write(
            folder,
            enrolment.substring(enrolment.indexOf("\nurl = "), enrolment.indexOf("\n[building]")),
            Configs.modbus(pump.port(), "luxtronik"));
    Files.writeString(
        folder.resolve("history.csv"), StoreBuilding.csv(StoreBuilding.slots(DAY, 10)));
    Files.writeString(config, "history_file = 'history.csv'\n" + Files.readString(config));
    gateway.start(
        "agent.log",
        FLEXPOOL,
        "agent",
        "run",
        "--config",
        config,
        "--simulated-clock",
        DAY.start(),
        "--simulated-speed",
        1);
  }

  private void backUpWhileWriting(Path data, Path backup) throws Exception {
    JsonBuilder viewer = new JsonBuilder().put("role", "viewer");
    api.put("tokens/before", viewer).orFail();
    FutureTask<Exit> backingUp = new FutureTask<>(() -> run("backup", backup, "--data-dir", data));
    new Thread(backingUp).start();
    for (int i = 0; !backingUp.isDone(); i++) {
      api.put("tokens/meanwhile-" + i % 500, viewer).orFail();
    }
    assertThat(backingUp.get().out()).contains("Wrote");
    assertThat(Files.getPosixFilePermissions(backup))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  private long awaitRevisionAbove(long revision) throws Exception {
    eventually(() -> api.get("pools/p/gateways/a").json().whole("revision") > revision);
    return api.get("pools/p/gateways/a").json().whole("revision");
  }

  private Exit https(Path authority, String method, String path, String body, Object... more)
      throws Exception {
    return succeeded(curl(authority, method, path, body, more));
  }

  private Exit curl(Path authority, String method, String path, String body, Object... more)
      throws Exception {
    return Exit.program(
        Stream.concat(
                Stream.of(
                    Folders.program("curl"),
                    "-sS",
                    "--fail-with-body",
                    "--noproxy",
                    "*",
                    "--cacert",
                    authority,
                    "-X",
                    method,
                    "-H",
                    "Authorization: Bearer " + TOKEN,
                    "--json",
                    body,
                    "https://127.0.0.1:" + httpsPort + "/api/v1/" + path),
                Arrays.stream(more))
            .toArray());
  }

  private static Exit run(Object... words) throws Exception {
    return succeeded(
        Exit.program(Stream.concat(Stream.of(FLEXPOOL), Arrays.stream(words)).toArray()));
  }

  private static Exit succeeded(Exit exit) {
    assertThat(exit.exitCode()).as(exit.out() + exit.err()).isZero();
    return exit;
  }
}
