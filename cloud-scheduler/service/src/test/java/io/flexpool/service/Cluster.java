package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Tls;
import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.testing.Certificates;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Replicas of the service on Mosquitto, with the shipped configuration, and PostgreSQL. */
final class Cluster implements Deployment, AutoCloseable {
  private static final String PASSWORD = Secrets.random();

  final Mosquitto mosquitto;
  final List<ServiceProcess> replicas = new ArrayList<>();
  private final Path folder;
  private final Map<String, String> settings = new HashMap<>();
  private final int gatewayPort = Mosquitto.freePort();
  private final int tlsPort = Mosquitto.freePort();
  private EmbeddedDatabase database;
  private File log = new File("target/cluster-it.log");

  Cluster(Path folder) throws Exception {
    this.folder = folder;
    new Certificates(folder);
    String config =
        Files.readString(Folders.home().resolve("deploy/mosquitto/mosquitto.conf"))
            .replace("/mosquitto/tls/tls.crt", folder + "/server.pem")
            .replace("/mosquitto/tls/tls.key", folder + "/server.key")
            .replaceAll("/mosquitto/(access|data)/", folder + "/")
            .replace("listener 1883", "")
            .replace("listener 8883", "listener " + gatewayPort + " 127.0.0.1");
    mosquitto =
        new Mosquitto(
            folder,
            config,
            "listener " + tlsPort + " 127.0.0.1",
            "certfile " + folder + "/server.pem",
            "keyfile " + folder + "/server.key");
    database = new EmbeddedDatabase(folder.resolve("postgres"), 0, true);
    settings.putAll(database.settings());
    settings.putAll(
        Map.of(
            "FLEXPOOL_MQTT_URL",
            mosquitto.broker().toString(),
            "FLEXPOOL_MQTT_USERNAME",
            "flexpool",
            "FLEXPOOL_MQTT_PASSWORD",
            PASSWORD,
            "FLEXPOOL_PLANNING_CATCH_UP",
            "2s"));
  }

  Cluster with(String setting, String value) {
    settings.put(setting, value);
    return this;
  }

  Cluster loggingTo(Path file) {
    log = file.toFile();
    return this;
  }

  /** As in a container, the broker can start only once the service gives it its logins. */
  Cluster start(int count) throws Exception {
    settings.putAll(
        Map.of(
            "FLEXPOOL_MQTT_URL",
            "ssl://127.0.0.1:" + tlsPort,
            "FLEXPOOL_MQTT_CA_FILE",
            folder.resolve("ca.pem").toString()));
    for (int i = 0; i < count; i++) {
      addReplica();
    }
    return open();
  }

  /** One replica, on a JVM with these options. */
  Cluster start(List<String> javaOptions) throws Exception {
    replicas.add(Stack.start(settings, log, javaOptions));
    return open();
  }

  private Cluster open() throws Exception {
    TestPool.eventually(() -> syncAccess() == 0);
    mosquitto.start();
    for (ServiceProcess replica : replicas) {
      replica.awaitReady();
    }
    return this;
  }

  void addReplica() throws IOException {
    replicas.add(Stack.start(settings, log));
  }

  int syncAccess() throws Exception {
    Folders.program("curl");
    return Exit.program(
            "env",
            "FLEXPOOL_URL=" + replicas.get(0).url(),
            "FLEXPOOL_TOKEN=" + Stack.TOKEN,
            Folders.home().resolve("deploy/mosquitto/sync-access"),
            folder)
        .exitCode();
  }

  void reloadAccess() throws Exception {
    assertThat(syncAccess()).isZero();
    mosquitto.reload();
  }

  /** Ends PostgreSQL without a checkpoint, so that it must recover from its log. */
  void crashDatabase() throws Exception {
    String pid = Files.readAllLines(folder.resolve("postgres/postmaster.pid")).get(0);
    Exit.program("kill", "-QUIT", pid);
    TestPool.eventually(() -> !Files.exists(folder.resolve("postgres/postmaster.pid")));
  }

  void startDatabase() throws IOException {
    EmbeddedDatabase crashed = database;
    crashed.close();
    database = new EmbeddedDatabase(folder.resolve("postgres"), crashed.port(), true);
  }

  @Override
  public Connection database() throws SQLException {
    return database.connect();
  }

  @Override
  public void setClock(Instant now) throws Exception {
    for (ServiceProcess replica : replicas) {
      new ApiClient(replica.url(), Stack.TOKEN)
          .put("clock", new JsonBuilder().put("now", now))
          .orFail();
    }
  }

  @Override
  public ApiClient api() {
    return new ApiClient(replicas.get(0).url(), Stack.TOKEN);
  }

  @Override
  public Broker broker() {
    return new Broker(mosquitto.broker().url(), "flexpool", PASSWORD, null);
  }

  /** The gateways' listener, with TLS. */
  Broker brokerFor(JsonObject enrolment) {
    return new Broker(
        URI.create("ssl://127.0.0.1:" + gatewayPort),
        enrolment.text("username"),
        enrolment.text("password"),
        Tls.context(folder.resolve("ca.pem"), null, null));
  }

  @Override
  public void close() {
    replicas.forEach(ServiceProcess::kill);
    mosquitto.close();
    database.close();
  }
}
