package io.flexpool.service;

import io.flexpool.json.JsonBuilder;
import io.flexpool.mqtt.Broker;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.EmbeddedBroker;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.stack.TemporaryFolder;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import java.io.File;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The packaged service on a real broker and database, with a clock that the test sets. */
final class Stack implements AutoCloseable {
  static final Instant NOON = Examples.DAY.slotStart(-48);

  private final TemporaryFolder folder = TemporaryFolder.create();
  private EmbeddedDatabase database =
      new EmbeddedDatabase(folder.path().resolve("postgres"), 0, false);
  private EmbeddedBroker broker = new EmbeddedBroker(folder.path().resolve("broker"), 0, false);
  private ServiceProcess service;
  private ApiClient api;

  Stack() throws Exception {
    startService(NOON);
  }

  void startService(Instant now) throws Exception {
    Map<String, String> settings = new HashMap<>(database.settings());
    settings.put("FLEXPOOL_MQTT_URL", broker.url().toString());
    settings.put("FLEXPOOL_SIMULATED_CLOCK", now.toString());
    settings.put("FLEXPOOL_PLANNING_CATCH_UP", "3s");
    List<String> options = List.of("-XX:TieredStopAtLevel=1", "-Duser.timezone=Pacific/Chatham");
    service =
        new ServiceProcess(
            0,
            settings,
            options,
            ProcessBuilder.Redirect.appendTo(new File("target/service-it.log")));
    service.awaitReady();
    api = new ApiClient(service.url());
  }

  void killService() {
    service.kill();
  }

  void stopDatabase() {
    database.close();
  }

  void startDatabase() throws IOException {
    database = new EmbeddedDatabase(folder.path().resolve("postgres"), database.port(), false);
  }

  /** The new broker has none of the old one's messages. */
  void replaceBroker() throws IOException {
    broker.close();
    broker = new EmbeddedBroker(folder.path().resolve("broker"), broker.url().getPort(), false);
  }

  ApiClient api() {
    return api;
  }

  Peer peer(String... filters) throws InterruptedException {
    return new Peer(Broker.anonymous(broker.url()), filters);
  }

  void setClock(Instant now) throws Exception {
    api.put("clock", new JsonBuilder().put("now", now)).orFail();
  }

  @Override
  public void close() throws IOException {
    service.close();
    broker.close();
    database.close();
    folder.close();
  }
}
