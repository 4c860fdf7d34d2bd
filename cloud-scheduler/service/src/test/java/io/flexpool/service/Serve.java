package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.mqtt.Broker;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.BrokerAccess;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code flexpool serve} as a process, with its embedded database and broker. */
final class Serve implements Deployment, AutoCloseable {
  final Path data;
  final Map<String, String> settings =
      new HashMap<>(
          Map.of(
              "FLEXPOOL_ADMIN_TOKEN",
              Stack.TOKEN,
              "FLEXPOOL_SIMULATED_CLOCK",
              Stack.NOON.toString(),
              "FLEXPOOL_PLANNING_CATCH_UP",
              "0s"));

  /** Words before the command, and after its usual options. */
  List<Object> prefix = List.of();

  List<Object> options = List.of();
  Process process;

  private final int port = Mosquitto.freePort();
  private final int mqttPort = Mosquitto.freePort();
  private final Path log;

  Serve(Path folder) throws IOException {
    data = Files.createDirectories(folder.resolve("data"));
    log = folder.resolve("serve.log");
  }

  Object[] line() {
    return Stream.of(
            prefix,
            List.of("env"),
            List.copyOf(settings.entrySet()),
            List.of(
                Folders.launcher(),
                "serve",
                "--port",
                port,
                "--mqtt-port",
                mqttPort,
                "--data-dir",
                data),
            options)
        .flatMap(List::stream)
        .toArray();
  }

  Serve start() throws IOException {
    process =
        new ProcessBuilder(Arrays.stream(line()).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    TestPool.eventually(() -> !process.isAlive() || log().contains("is ready"));
    assertThat(process.isAlive()).as(log()).isTrue();
    return this;
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  /** The data folder as the process sees it, which may have mounts of its own. */
  Path dataInside() {
    return Path.of("/proc/" + process.pid() + "/root" + data);
  }

  List<String> postmasterPidFile() throws IOException {
    return Files.readAllLines(dataInside().resolve("postgres/postmaster.pid"));
  }

  @Override
  public ApiClient api() {
    return new ApiClient(url(), Stack.TOKEN);
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + port);
  }

  /** The service's password is nowhere but in its environment. */
  @Override
  public Broker broker() {
    ProcessHandle service =
        process
            .descendants()
            .filter(each -> each.info().commandLine().orElse("").contains("quarkus-run.jar"))
            .findFirst()
            .orElseThrow();
    try {
      String environment =
          new String(Files.readAllBytes(Path.of("/proc/" + service.pid() + "/environ")), UTF_8);
      String password =
          Pattern.compile("FLEXPOOL_MQTT_PASSWORD=(\\w+)")
              .matcher(environment)
              .results()
              .findFirst()
              .orElseThrow()
              .group(1);
      return new Broker(
          URI.create("tcp://127.0.0.1:" + mqttPort), BrokerAccess.SERVICE, password, null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Connection database() throws IOException, SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + postmasterPidFile().get(3) + "/postgres",
        "postgres",
        Files.readString(dataInside().resolve("postgres.password")));
  }

  @Override
  public void close() throws IOException {
    if (process != null) {
      process.destroy();
      process.onExit().join();
      Files.writeString(
          Path.of("target/serve-it.log"),
          log(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
  }
}
