package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.stack.BrokerAccess;
import io.flexpool.stack.EmbeddedBroker;
import io.flexpool.stack.EmbeddedDatabase;
import io.flexpool.stack.ServiceProcess;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the releases stored opens whole. */
@Tag("slow")
class UpgradeIT {
  @Test
  void aPlannedDayOfSchemaV1IsShownAndRepaired(@TempDir Path folder) throws Exception {
    LocalDay day = Examples.DAY;
    SlotValues kw = Examples.block(96, 40, 42, -1);
    String request = RequestJson.write(new Request.Follow(kw, 0, false)).toString();
    try (EmbeddedDatabase database = new EmbeddedDatabase(folder.resolve("postgres"), 0, false)) {
      Map<String, String> settings = new HashMap<>(database.settings());
      Flyway.configure()
          .dataSource(
              settings.get("FLEXPOOL_DB_URL"),
              settings.get("FLEXPOOL_DB_USER"),
              settings.get("FLEXPOOL_DB_PASSWORD"))
          .target("1")
          .load()
          .migrate();
      try (Connection connection = database.connect();
          Statement sql = connection.createStatement()) {
        sql.execute(
            """
            insert into pool (id, zone, gate_time, open_meteo, stopped, reserve) values ('old', 'Europe/Zurich', '18:00', false, false, 0.2);
            insert into request (pool, day, payload, pending, standing) values ('old', '2026-01-22', '%s', false, false);
            insert into plan (pool, day, revision, planned_at, offers, committed, committed_kw, at_risk_kwh, payload)
              values ('old', '2026-01-22', 1, '2026-01-21T10:00Z', 1, true, array%s, 0,
                '{"status":"planned","trigger":"gate","wanted_kw":%2$s,"request":%1$s}');
            insert into activation values (nextval('activation_seq'), 'old', '2026-01-22', 'a', '2026-01-22T09:00Z',
              '2026-01-22T09:30Z', '2026-01-22T11:00Z', '{-1,-1}', '{2,2}', 0, false);
            insert into slot_report (pool, start_at, asset, power_kw, offset_kw) values ('old', '2026-01-22T09:00Z', 'a', 1.2, -1)
            """
                .formatted(request, kw));
      }
      try (BrokerAccess access = new BrokerAccess(database.settings());
          EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0, false, access)) {
        settings.putAll(broker.settings());
        try (ServiceProcess service =
            Stack.start(settings, folder.resolve("service.log").toFile())) {
          service.awaitReady();
          ApiClient api = new ApiClient(service.url(), Stack.TOKEN);
          String path = "pools/old/days/" + day.date();

          assertThat(api.get("pools/old").orFail().number("confidence")).isEqualTo(0.9);
          assertThat(api.get(path + "/requests/main").orFail().text("status")).isEqualTo("planned");
          JsonObject plan = api.get(path + "/plan").orFail();
          assertThat(plan.text("trigger")).isEqualTo("gate");
          assertThat(plan.list("activations", each -> each.text("asset"))).containsExactly("a");
          JsonObject delivery = api.get(path + "/delivery").orFail();
          assertThat(delivery.number("committed_kwh")).isEqualTo(0.5);
          assertThat(delivery.number("delivered_kwh")).isCloseTo(0.2, within(1e-9));
          assertThat(delivery.has("firm_kwh")).isFalse();
          assertThat(api.get(path + "/control-group").orFail().has("effect_kwh")).isFalse();

          api.put(
                  path + "/requests/later",
                  RequestJson.write(new Request.Peak(kw.map(each -> 1), 5)))
              .orFail();
          api.post("pools/old/stop").orFail();
          api.send("DELETE", "pools/old/stop", "").orFail();
          assertThat(api.get(path).orFail().number("at_risk_kwh")).isEqualTo(0.5);
          assertThat(
                  api.post(path + "/plan")
                      .orFail()
                      .list("requests", each -> each.text("id") + " " + each.text("status")))
              .containsExactly("later met", "main not_met");
        }
      }
    }
  }

  @Test
  void aSettlementThatAClosedMonthLostInSchemaV7BecomesDue(@TempDir Path folder) throws Exception {
    try (EmbeddedDatabase database = new EmbeddedDatabase(folder.resolve("postgres"), 0, false)) {
      Map<String, String> settings = database.settings();
      Function<String, Flyway> upTo =
          version ->
              Flyway.configure()
                  .dataSource(
                      settings.get("FLEXPOOL_DB_URL"),
                      settings.get("FLEXPOOL_DB_USER"),
                      settings.get("FLEXPOOL_DB_PASSWORD"))
                  .target(version)
                  .load();
      upTo.apply("1").migrate();
      try (Connection connection = database.connect();
          Statement sql = connection.createStatement()) {
        sql.execute(
            "insert into pool (id, zone, gate_time, open_meteo, stopped, reserve) values ('old',"
                + " 'Europe/Zurich', '18:00', false, false, 0.2)");
        upTo.apply("7").migrate();
        sql.execute(
"""
insert into contract (id, pool, name, settings, enabled) values (1, 'old', 'grid', '{}', true);
insert into payment (pool, month, name, cents, household_percent, note) values ('old', '2026-01-01', 'uftp-grid', 200, 0, '');
insert into conversation (contract, key, kind, state, title, note, began_at, day, source, acknowledged, power_kw, offsets_kw, settled)
  select 1, key, kind, 'SETTLED', '', note, now(), day::date, '', true, '{}', '{}', settled from (values
    ('paid', 'REQUEST', '', '2026-01-10', 2.0), ('lost', 'REQUEST', '', '2026-01-20', 1.25), ('deleted', 'REQUEST', '', '2026-02-03', 4.0),
    ('late', 'SETTLEMENT', '2026-01 of old is closed, so no payment was entered', null, null)) given (key, kind, note, day, settled)
""");

        upTo.apply("latest").migrate();

        try (ResultSet due =
            sql.executeQuery(
                "select string_agg(key || ' ' || round(settled * 100) - paid_cents, ', ' order by"
                    + " key) from conversation")) {
          assertThat(due.next()).isTrue();
          assertThat(due.getString(1)).isEqualTo("deleted 0, lost 125, paid 0");
        }
      }
    }
  }
}
