package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.flexpool.flexibility.Request;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Messages;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Mosquitto;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times {@code flexpool serve} with 2,000 gateways, which share its machine. It runs only when
 * asked for; docs/performance.md has the command.
 */
class ServeBenchmark {
  private static final int GATEWAYS = 2000;
  private static final Path CPU_GROUP = Path.of("/sys/fs/cgroup/cpu/flexpool-benchmark");

  private final List<Crowd.Member> members = new ArrayList<>();

  private final int tlsPort = Mosquitto.freePort();

  @TempDir Path folder;

  ServeBenchmark() throws IOException {}

  @Test
  void stop() throws Exception {
    WeatherMock weather = new WeatherMock();
    PriceMock prices = new PriceMock();
    weather.server.behaviour = FaultyServer.Behaviour.HANGS;
    prices.server.behaviour = FaultyServer.Behaviour.HANGS;
    try (Serve serve = new Serve(folder)) {
      serve.settings.putAll(
          Map.of(
              "FLEXPOOL_OPEN_METEO_URL",
              weather.url(),
              "FLEXPOOL_PRICES_ENERGY_CHARTS_URL",
              prices.url("/price")));
      try (TestPool pool = prepare(serve.start());
          TestPool other = new TestPool(serve);
          Crowd crowd = new Crowd(serve.broker(), members)) {
        eventually(() -> crowd.subscribed() == GATEWAYS);
        other.configure(
            new JsonBuilder()
                .put("open_meteo", true)
                .put("latitude", 46.5)
                .put("longitude", 6.6)
                .put("price_source", "energy_charts")
                .put("bidding_zone", "AT"));
        for (int delayMs : List.of(50, 200, 400, 700, 1000)) {
          // After a download has given up, the next is due a minute later, or several.
          eventually(
              () -> {
                if (weather.server.isHolding() && prices.server.isHolding()) {
                  return true;
                }
                serve.setClock(
                    serve.api().get("pools/" + pool.id).json().instant("now").plusSeconds(60));
                return false;
              });
          request(pool, 2.9 + delayMs / 1e4);
          FutureTask<ApiClient.Answer> plan = new FutureTask<>(() -> pool.plan(DAY));
          new Thread(plan).start();
          Thread.sleep(delayMs);
          String refused = serve.queueRefusedMessage(other);
          boolean planning = !plan.isDone();

          long began = System.nanoTime();
          FutureTask<ApiClient.Answer> stop =
              new FutureTask<>(() -> serve.api().post(pool.stopPath()));
          new Thread(stop).start();
          until(
              () ->
                  crowd.holding("/setpoints", json -> json.contains("\"stopped\":true"))
                      == GATEWAYS);
          System.out.printf(
              Locale.ROOT,
              "benchmark: stop %d ms into a plan (under way: %s), all released in %.2f s%n",
              delayMs,
              planning,
              (System.nanoTime() - began) / 1e9);

          assertThat(stop.get().status()).isEqualTo(200);
          assertThat(plan.get().status()).isIn(200, 409);
          serve.api().send("DELETE", pool.stopPath(), "").orFail();
          until(() -> crowd.holding("/setpoints", json -> json.contains("\"stopped\":true")) == 0);
          serve.count("delete from outbox where key = '" + refused + "' returning 1");
        }
      }
    }
  }

  /**
   * All connect at once to a {@code serve} that has just started, while new weather and a stop go
   * out.
   */
  @Test
  void reconnect() throws Exception {
    try (Serve serve = new Serve(folder)) {
      serve.options =
          List.of(
              "--tls-host",
              "127.0.0.1",
              "--tls-address",
              "127.0.0.1",
              "--https-port",
              0,
              "--mqtts-port",
              tlsPort);
      TestPool pool = prepare(serve.start());
      pool.close();
      for (double cores : List.of(2.0, 0.5)) {
        for (boolean tls : List.of(false, true)) {
          serve.api().send("DELETE", pool.stopPath(), "").orFail();
          publishWeather(serve, pool, 3).orFail();
          serve.close();
          reconnect(serve.start(), pool, tls, cores);
        }
      }
    } finally {
      Files.deleteIfExists(CPU_GROUP);
    }
  }

  private void reconnect(Serve serve, TestPool pool, boolean tls, double cores) throws Exception {
    eventually(() -> serve.count("select count(*) from outbox where not sent") == 0);
    if (cores < 1) {
      limit(serve, cores);
    }
    URI broker = tls ? URI.create("ssl://127.0.0.1:" + tlsPort) : serve.broker().url();
    SslContext trust =
        tls
            ? SslContextBuilder.forClient()
                .trustManager(serve.data.resolve("tls/ca.pem").toFile())
                .build()
            : null;

    long began = System.nanoTime();
    Duration cpuBefore = serve.process.info().totalCpuDuration().orElseThrow();
    try (Crowd crowd = new Crowd(broker, trust, members)) {
      until(() -> crowd.subscribed() > GATEWAYS / 10);
      FutureTask<Boolean> news =
          new FutureTask<>(
              () ->
                  publishWeather(serve, pool, -7.25).status() == 200
                      && serve.api().post(pool.stopPath()).status() < 300);
      new Thread(news).start();
      until(() -> crowd.subscribed() == GATEWAYS);
      long subscribed = System.nanoTime();
      until(
          () ->
              crowd.holding("/forecast", json -> json.contains("-7.25")) == GATEWAYS
                  && crowd.holding("/setpoints", json -> json.contains("\"stopped\":true"))
                      == GATEWAYS);
      System.out.printf(
          Locale.ROOT,
          "benchmark: reconnect on %s cores, TLS %s: subscribed in %.1f s with %d attempts, all"
              + " current in %.1f s, %.1f s of the broker's CPU%n",
          cores,
          tls,
          (subscribed - began) / 1e9,
          crowd.attempts(),
          (System.nanoTime() - began) / 1e9,
          serve.process.info().totalCpuDuration().orElseThrow().minus(cpuBefore).toMillis() / 1e3);
      assertThat(news.get()).isTrue();
    }
  }

  /** A pool whose gateways are enrolled, and have weather and a plan. */
  private TestPool prepare(Serve serve) throws Exception {
    TestPool pool = new TestPool(serve);
    Random random = new Random(1);
    for (int first = 0; first < GATEWAYS; first += 500) {
      List<String> assets = IntStream.range(first, first + 500).mapToObj(i -> "g" + i).toList();
      members.addAll(
          serve
              .api()
              .send(
                  "POST",
                  "pools/" + pool.id + "/enrolments",
                  "text/csv",
                  ("asset\n" + String.join("\n", assets)).getBytes(UTF_8))
              .orFail()
              .list(
                  "items",
                  each ->
                      Crowd.Member.gateway(pool.id, each.text("asset"), each.text("password"))));
      assets.forEach(
          asset ->
              pool.gateways.sendWithoutWaiting(
                  pool.topic(asset, Topic.Kind.OFFER),
                  Messages.OFFER.encode(IntakeBenchmark.offer(asset, random, true))));
      pool.awaitOffers(DAY, members.size());
    }
    publishWeather(serve, pool, 3).orFail();
    request(pool, 3);
    pool.plan(DAY).orFail();
    return pool;
  }

  private static void request(TestPool pool, double targetKwEach) throws Exception {
    pool.request(
            DAY,
            new Request.Peak(
                SlotValues.generate(
                    96, t -> GATEWAYS * (3 + 0.9 * Math.sin(Math.PI * (t - 24) / 60))),
                targetKwEach * GATEWAYS))
        .orFail();
  }

  private static ApiClient.Answer publishWeather(Serve serve, TestPool pool, double outdoorC)
      throws Exception {
    return serve
        .api()
        .put(
            pool.path(DAY, "/forecast"),
            Messages.writeWeather(
                new Weather(
                    DAY.slotStart(-96),
                    SlotValues.constant(292, outdoorC),
                    SlotValues.constant(292, 0))));
  }

  /** The broker, the service and the database share it. */
  private static void limit(Serve serve, double cores) throws IOException {
    assumeTrue(
        Files.isWritable(CPU_GROUP.getParent()), "needs root, and version 1 of the control groups");
    Files.createDirectories(CPU_GROUP);
    Files.writeString(CPU_GROUP.resolve("cpu.cfs_quota_us"), "" + Math.round(100_000 * cores));
    ProcessHandle database =
        ProcessHandle.of(Long.parseLong(serve.postmasterPidFile().get(0))).orElseThrow();
    for (ProcessHandle process :
        Stream.of(serve.process.toHandle(), database)
            .flatMap(each -> Stream.concat(Stream.of(each), each.descendants()))
            .toList()) {
      Files.writeString(CPU_GROUP.resolve("cgroup.procs"), "" + process.pid());
    }
  }

  private static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(50)).atMost(Duration.ofMinutes(4)).until(condition);
  }
}
