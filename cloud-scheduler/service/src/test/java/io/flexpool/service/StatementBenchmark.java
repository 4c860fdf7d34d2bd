package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times a month's views of 1,000 gateways, each with an activation and 96 reports a day. It runs
 * only when asked for.
 */
class StatementBenchmark {
  @Test
  void measure(@TempDir Path folder) throws Exception {
    try (Cluster cluster = new Cluster(folder).start(List.of());
        TestPool pool = new TestPool(cluster)) {
      LocalDay last = Examples.day("2026-01-31");
      cluster.setClock(last.slotStart(-48));
      pool.offerHomes(last, 1000);
      pool.follow(last, 68, 76, -1000).orFail();
      pool.plan(last).orFail();
      cluster.setClock(last.slotStart(95));
      cluster.count(
          """
          with days as (select n, n * interval '1 day' as back from generate_series(0, 30) n),
          g as (insert into gateway (pool, asset, name) select pool, asset, 'Home ' || asset from offer),
          o as (insert into offer (pool, day, asset, issued_at, payload, baseline_kw)
            select pool, day - n, asset, issued_at, payload, baseline_kw from offer, days where n > 0),
          p as (insert into plan (pool, day, revision, planned_at, offers, committed, committed_kw, firm_kw, at_risk_kwh, payload)
            select pool, day - n, revision, planned_at, offers, committed, committed_kw, firm_kw, 0, payload from plan, days where n > 0),
          q as (insert into request (pool, day, payload, pending, status, promised_kw)
            select pool, day - n, payload, false, status, promised_kw from request, days where n > 0),
          a as (insert into activation
            select nextval('activation_seq'), pool, day - n, asset, start_at - back, end_at - back, rested_at - back,
              offsets_kw, baseline_kw, ceiling_kw, false, steering from activation, days where n > 0),
          c as (insert into price (pool, day, per_mwh, currency, source, licence, attempts)
            select pool, day - n, array_fill(100.0, array[96]), 'EUR', '', '', 0 from request, days),
          r as (insert into slot_report (pool, start_at, asset, power_kw, offset_kw, minutes_outside_comfort)
            select pool, at, asset, 1 + random(), 0, 0
            from generate_series(timestamptz '2025-12-31 23:00Z', '2026-01-31 22:30Z', '15 minutes') at, offer),
          m as (insert into changed_day select pool, day - n from request, days)
          select 1
          """);
      String month = "?from=2026-01-01&to=2026-01-31";
      cluster
          .api()
          .put(
              "pools/" + pool.id + "/months/2026-01/payments/a",
              new JsonBuilder().put("amount", 1000).put("household_percent", 50))
          .orFail();

      long began = System.nanoTime();
      assertThat(
              cluster
                  .api()
                  .get("pools/" + pool.id + "/statement" + month)
                  .orFail()
                  .list("households", each -> each.object("balance").integer("activations")))
          .hasSize(1000)
          .containsOnly(31);
      System.out.printf(
          Locale.ROOT,
          "month, working out all 31 days: %.1f s%n",
          (System.nanoTime() - began) / 1e9);
      for (Instant now : List.of(last.slotStart(95), last.end().plusSeconds(3600))) {
        cluster.setClock(now);
        for (String route :
            List.of("/period" + month, "/statement" + month, "/gateways?sort=delivery")) {
          long[] ms = new long[11];
          for (int i = 0; i < ms.length; i++) {
            long start = System.nanoTime();
            assertThat(cluster.api().get("pools/" + pool.id + route).status()).isEqualTo(200);
            ms[i] = (System.nanoTime() - start) / 1_000_000;
          }
          Arrays.sort(ms);
          System.out.printf(
              Locale.ROOT,
              "month, at %s, %s: median %d ms, most %d ms%n",
              now,
              route,
              ms[5],
              ms[10]);
        }
      }
    }
  }
}
