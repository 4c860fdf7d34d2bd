package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Request;
import io.flexpool.message.LoadTopic;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import io.flexpool.time.Slots;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times the plan of 10,000 gateways with and without 200 stations, and a reading's way to its
 * gateways. It runs only when asked for; docs/performance.md has the command.
 */
class StationsBenchmark {
  private static final int GATEWAYS = 10_000;
  private static final int STATIONS = 200;
  private static final int HOMES = GATEWAYS / STATIONS;
  private static final int KINDS = 997;
  private static final int PLANS = 3;
  private static final Instant FIRST = DAY.plusDays(-8).start();

  @Test
  void measure(@TempDir Path folder) throws Exception {
    try (Cluster cluster = new Cluster(folder).start(List.of("-XX:+UseParallelGC", "-Xmx2g"));
        TestPool pool = new TestPool(cluster)) {
      offer(pool);
      SlotValues loadKw = SlotValues.generate(96, t -> GATEWAYS * perHomeKw(t));
      pool.request(DAY, new Request.Peak(loadKw, 3.0 * GATEWAYS)).orFail();
      pool.plan(DAY).orFail();
      double[] plain = plans(cluster, pool);

      // A stopped pool is not planned anew for each station that is added.
      cluster.api().post(pool.stopPath());
      addStations(cluster, pool);
      cluster.api().send("DELETE", pool.stopPath(), "");
      TestPool.eventually(
          () ->
              cluster.count("select count(*) from plan_basis where not halted and stations <> ''")
                  == 1);
      double[] limited = plans(cluster, pool);
      System.out.printf(
          Locale.ROOT,
          "stations: planned in %s s without and in %s s with them; the medians' ratio is %.2f%n",
          Arrays.toString(plain),
          Arrays.toString(limited),
          limited[PLANS / 2] / plain[PLANS / 2]);

      awaitRest(cluster);
      System.out.printf(
          Locale.ROOT,
          "stations: %d of %d are over their limits in the plan%n",
          cluster.count(
              "select count(*) from load_outlook o join station s on s.id = o.station where day = '"
                  + DAY.date()
                  + "' and (select max(f + b) from unnest(forecast_kw, booked_kw) u (f, b)) >"
                  + " limit_kw"),
          STATIONS);
      readings(cluster, pool);
    }
  }

  private static double perHomeKw(int slot) {
    return 3 + 0.9 * Math.sin(Math.PI * (slot - 24) / 60);
  }

  private static void offer(TestPool pool) {
    Random random = new Random(1);
    List<String> kinds =
        IntStream.range(0, KINDS)
            .mapToObj(
                i -> Messages.OFFER.write(IntakeBenchmark.offer("ASSET", random, true)).toString())
            .toList();
    for (int i = 0; i < GATEWAYS; i++) {
      pool.gateways.sendWithoutWaiting(
          pool.topic("g" + i, Topic.Kind.OFFER),
          kinds.get(i % KINDS).replace("ASSET", "g" + i).getBytes(UTF_8));
      if (i % 500 == 499) {
        pool.awaitOffers(DAY, i + 1);
      }
    }
  }

  /** Every station is congested: its limit is 0.9 of a peak that comes at an hour of its own. */
  private static void addStations(Cluster cluster, TestPool pool) throws Exception {
    Random random = new Random(2);
    for (int station = 0; station < STATIONS; station++) {
      int peak = 44 + random.nextInt(32);
      SlotValues kw =
          SlotValues.generate(
              Slots.index(FIRST, Stack.NOON),
              t ->
                  Math.rint(
                          10
                              * HOMES
                              * (perHomeKw(t % 96)
                                  + 0.7 * Math.exp(-Math.pow((t % 96 - peak) / 5.0, 2))
                                  + 0.05 * random.nextGaussian()))
                      / 10);
      pool.station("s" + station, 0.9 * kw.max());
      cluster
          .api()
          .send(
              "POST",
              "pools/" + pool.id + "/stations/s" + station + "/load",
              "text/csv",
              Examples.powerCsv(FIRST, kw).getBytes(UTF_8))
          .orFail();
    }
    for (int first = 0; first < GATEWAYS; first += 1000) {
      cluster
          .api()
          .send(
              "POST",
              "pools/" + pool.id + "/enrolments",
              "text/csv",
              IntStream.range(first, first + 1000)
                  .mapToObj(i -> "g" + i + ",s" + i % STATIONS)
                  .collect(Collectors.joining("\n", "asset,station\n", "\n"))
                  .getBytes(UTF_8))
          .orFail();
    }
    TestPool.eventually(
        () ->
            cluster.count("select count(*) from load_outlook where cardinality(forecast_kw) > 0")
                == 2 * STATIONS);
  }

  /** In seconds, the quickest first. */
  private static double[] plans(Cluster cluster, TestPool pool) throws Exception {
    double[] seconds = new double[PLANS];
    for (int i = 0; i < PLANS; i++) {
      awaitRest(cluster);
      long began = System.nanoTime();
      pool.plan(DAY).orFail();
      seconds[i] = Math.rint((System.nanoTime() - began) / 1e7) / 100;
    }
    Arrays.sort(seconds);
    return seconds;
  }

  /** Until the setpoints are out, and the loads' outlooks have followed the plan. */
  private static void awaitRest(Cluster cluster) throws Exception {
    TestPool.eventually(() -> cluster.count("select count(*) from outbox where not sent") == 0);
    Thread.sleep(2000);
    TestPool.eventually(
        () -> cluster.count("select count(*) from pg_locks where locktype = 'advisory'") == 0);
  }

  /** Single stations rise while a plan is under way, and then all of them at once. */
  private static void readings(Cluster cluster, TestPool pool) throws Exception {
    try (Peer homes = cluster.peer(Topic.prefix(pool.id) + "+/feedback");
        Peer meter = cluster.peer()) {
      FutureTask<ApiClient.Answer> plan = new FutureTask<>(() -> pool.plan(DAY));
      new Thread(plan).start();
      double[] seconds = new double[10];
      for (int station = 0; station < seconds.length; station++) {
        Thread.sleep(500);
        seconds[station] = rise(pool, meter, homes, station, station + 1);
      }
      plan.get().orFail();
      Arrays.sort(seconds);
      awaitRest(cluster);
      System.out.printf(
          Locale.ROOT,
          "stations: during a plan, a reading reaches its %d gateways in %.2f s, and %.2f s at"
              + " most; %d readings at once reach all of theirs in %.1f s%n",
          HOMES,
          seconds[seconds.length / 2],
          seconds[seconds.length - 1],
          STATIONS - seconds.length,
          rise(pool, meter, homes, seconds.length, STATIONS));
    }
  }

  private static double rise(TestPool pool, Peer meter, Peer homes, int first, int end)
      throws InterruptedException {
    long began = System.nanoTime();
    for (int station = first; station < end; station++) {
      meter.sendWithoutWaiting(
          new LoadTopic(pool.id, "s" + station).name(),
          TestPool.reading(Stack.NOON, 10 * HOMES).getBytes(UTF_8));
    }
    for (int heard = 0; heard < (end - first) * HOMES; heard++) {
      assertThat(homes.next().payload()).contains("level");
    }
    return (System.nanoTime() - began) / 1e9;
  }
}
