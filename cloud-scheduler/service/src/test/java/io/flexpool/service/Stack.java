package io.flexpool.service;

import io.flexpool.json.JsonBuilder;
import io.flexpool.mqtt.Broker;
import io.flexpool.secret.Secrets;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.BrokerAccess;
import io.flexpool.stack.EmbeddedBroker;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.stack.Resources;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.stack.TemporaryFolder;
import io.flexpool.testing.Examples;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The packaged service on the embedded broker and database, with a clock that tests set. */
final class Stack implements Deployment {
  static final Instant NOON = Examples.DAY.slotStart(-48);
  static final String TOKEN = Secrets.random();
  static final File LOG = new File("target/service-it-" + ProcessHandle.current().pid() + ".log");

  private static Stack shared;

  final WeatherMock weather = new WeatherMock();
  final PriceMock prices = new PriceMock();
  private final EmbeddedDatabase database;
  private final EmbeddedBroker broker;
  private final ServiceProcess service;
  private final ApiClient api;

  private Stack() throws Exception {
    Files.deleteIfExists(LOG.toPath());
    Resources resources = new Resources();
    Path folder = resources.add(TemporaryFolder::create).path();
    database = resources.add(() -> new EmbeddedDatabase(folder.resolve("postgres"), 0, false));
    BrokerAccess access = resources.add(() -> new BrokerAccess(database.settings()));
    broker = resources.add(() -> new EmbeddedBroker(folder.resolve("broker"), 0, false, access));
    Map<String, String> settings = new HashMap<>(database.settings());
    settings.putAll(broker.settings());
    settings.putAll(
        Map.of(
            "FLEXPOOL_OPEN_METEO_URL",
            weather.url(),
            "FLEXPOOL_OPEN_METEO_KEY",
            "the-key",
            "FLEXPOOL_PRICES_ENERGY_CHARTS_URL",
            prices.url("/price"),
            "FLEXPOOL_PRICES_ENTSOE_URL",
            prices.url("/api"),
            "FLEXPOOL_PRICES_ENTSOE_TOKEN",
            "the-token",
            "FLEXPOOL_PLANNING_CATCH_UP",
            "0s",
            "FLEXPOOL_RETENTION_DAYS",
            "300",
            "FLEXPOOL_ALERTS_EVERY",
            "1s"));
    service = resources.add(() -> start(settings, LOG));
    service.awaitReady();
    api = new ApiClient(service.url(), TOKEN);
  }

  /** One for all test classes, since a start takes seconds. It ends with the JVM. */
  static synchronized Stack shared() throws Exception {
    shared = shared == null ? new Stack() : shared;
    shared.setClock(NOON);
    return shared;
  }

  /** Starts quickly, and runs slowly. */
  static ServiceProcess start(Map<String, String> settings, File log) throws IOException {
    return start(
        settings,
        log,
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.timezone=Pacific/Chatham"));
  }

  static ServiceProcess start(Map<String, String> settings, File log, List<String> javaOptions)
      throws IOException {
    Map<String, String> all =
        new HashMap<>(
            Map.of(
                "FLEXPOOL_ADMIN_TOKEN",
                TOKEN,
                "FLEXPOOL_SIMULATED_CLOCK",
                NOON.toString(),
                "FLEXPOOL_PLANNING_EVERY",
                "1s"));
    all.putAll(settings);
    return new ServiceProcess(0, all, javaOptions, ProcessBuilder.Redirect.appendTo(log));
  }

  @Override
  public ApiClient api() {
    return api;
  }

  @Override
  public Broker broker() {
    return new Broker(
        broker.url(), BrokerAccess.SERVICE, broker.settings().get("FLEXPOOL_MQTT_PASSWORD"), null);
  }

  URI url() {
    return service.url();
  }

  @Override
  public Connection database() throws SQLException {
    return database.connect();
  }

  /** Those in which some row, as text, matches a pattern. */
  List<String> tablesThatHold(String pattern) throws SQLException {
    List<String> found = new ArrayList<>();
    try (Connection connection = database();
        ResultSet tables =
            connection.getMetaData().getTables(null, "public", null, new String[] {"TABLE"})) {
      while (tables.next()) {
        String table = tables.getString("TABLE_NAME");
        try (PreparedStatement query =
            connection.prepareStatement("select from " + table + " t where t::text ~ ?")) {
          query.setString(1, pattern);
          if (query.executeQuery().next()) {
            found.add(table);
          }
        }
      }
    }
    return found;
  }

  /** Returns the secret of a new user or token. */
  String account(String path, String role) throws Exception {
    return api.put(path, new JsonBuilder().put("role", role)).orFail().text("secret");
  }
}
