package io.flexpool.service.storage;

import io.flexpool.json.JsonSource;
import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.testing.Examples;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** On PostgreSQL. Each test is one transaction, which is rolled back. */
class StoredLedgerIT extends LedgerContract {
  private static EmbeddedDatabase database;

  private final OfferCache cache = new OfferCache(clock);
  private Connection connection;
  private AutoCloseable bound;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    database = new EmbeddedDatabase(folder.resolve("postgres"), 0, false);
    Map<String, String> settings = database.settings();
    Flyway.configure()
        .dataSource(
            settings.get("FLEXPOOL_DB_URL"),
            settings.get("FLEXPOOL_DB_USER"),
            settings.get("FLEXPOOL_DB_PASSWORD"))
        .load()
        .migrate();
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @BeforeEach
  void begin() throws Exception {
    connection = database.connect();
    connection.setAutoCommit(false);
    bound = Sql.on(connection);
    Sql.update(
        "insert into pool (id, zone, gate_time, open_meteo, stopped) values ('p', 'Europe/Zurich',"
            + " '18:00', false, false)");
  }

  @AfterEach
  void end() throws Exception {
    bound.close();
    connection.rollback();
    connection.close();
  }

  @Override
  Ledger ledger() {
    return new StoredPool(
            new PoolRow("p", Examples.ZURICH, LocalTime.of(18, 0)),
            new StoredPool.Setup(
                Duration.ofMinutes(35), Duration.ofMinutes(10), "1.0.0", cache, clock))
        .ledger();
  }

  /** As the intake does, it also keeps an offer that is too old to be stored. */
  @Override
  void offer(Offer offer) {
    OfferRow.Received received = OfferRow.Received.of("p", offer, Messages.OFFER.encode(offer));
    OfferRow.saveUnlessOlder(List.of(received), clock.instant());
    cache.keep(received);
  }

  @Override
  void report(String asset, SlotReport slot) {
    SlotReportRow.saveUnlessKnown("p", new Report(asset, List.of(slot)));
  }

  @Override
  void optOut(String asset) {
    GatewayStatuses.save(
        "p", new Status(asset, true, "offering", 0, true, 0, ""), false, clock.instant());
  }

  @Override
  void revoke(String asset) {
    GatewayLogins.revoke("p", asset, clock.instant());
  }

  @Override
  List<Activation> told(String asset) {
    return Messages.SETPOINTS
        .read(
            JsonSource.parseOwn(
                Sql.query(
                        "select payload from outbox where key = ?",
                        row -> row.getString(1),
                        new Topic("p", asset, Topic.Kind.SETPOINTS).name())
                    .get(0)))
        .activations();
  }
}
