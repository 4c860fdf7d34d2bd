package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Lever;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times offers over MQTT through to every setpoint received. Broker, database, service and this
 * load all share the machine. It runs only when asked for; docs/performance.md has the command.
 */
class IntakeBenchmark {
  private static final int CONNECTIONS = 50;

  /** With one for each connection, they would mostly wait for delayed TCP acknowledgements. */
  private static final int SENDERS = 8 * CONNECTIONS;

  private static final int GATEWAYS = 10_000;
  private static final int KINDS = 997;

  /** The first pool meets a JVM that has compiled nothing yet. */
  @Test
  void measure(@TempDir Path folder) throws Exception {
    try (Cluster cluster = new Cluster(folder).start(List.of("-XX:+UseParallelGC", "-Xmx2g"))) {
      for (boolean stores : List.of(true, true, false)) {
        try (TestPool pool = new TestPool(cluster);
            Peer receiver = cluster.peer(Topic.prefix(pool.id) + "+/setpoints")) {
          measure(cluster, pool, receiver, stores);
        }
      }
    }
  }

  private static void measure(Cluster cluster, TestPool pool, Peer receiver, boolean stores)
      throws Exception {
    Random random = new Random(1);
    // Writing JSON is slow on the tests' JVM, so each offer stands for several gateways.
    List<String> kinds =
        IntStream.range(0, KINDS)
            .mapToObj(i -> Messages.OFFER.write(offer("ASSET", random, stores)).toString())
            .toList();
    List<byte[]> offers =
        IntStream.range(0, GATEWAYS)
            .mapToObj(i -> kinds.get(i % KINDS).replace("ASSET", "g" + i).getBytes(UTF_8))
            .toList();
    SlotValues loadKw =
        SlotValues.generate(96, t -> GATEWAYS * (3 + 0.9 * Math.sin(Math.PI * (t - 24) / 60)));
    pool.request(DAY, new Request.Peak(loadKw, 3.0 * GATEWAYS)).orFail();
    List<Peer> senders = new ArrayList<>();
    while (senders.size() < CONNECTIONS) {
      senders.add(cluster.peer());
    }

    long began = System.nanoTime();
    // Each sender waits for its acknowledgement, as a gateway does, so they work side by side.
    for (int first = 0; first < SENDERS; first++) {
      int own = first;
      new Thread(
              () -> {
                for (int i = own; i < GATEWAYS; i += SENDERS) {
                  senders
                      .get(own % CONNECTIONS)
                      .send(pool.topic("g" + i, Topic.Kind.OFFER), offers.get(i));
                }
              })
          .start();
    }
    pool.awaitOffers(DAY, GATEWAYS);
    long stored = System.nanoTime();
    int activations =
        Set.copyOf(pool.plan(DAY).orFail().list("activations", each -> each.text("asset"))).size();
    long planned = System.nanoTime();
    Set<String> told = new HashSet<>();
    while (told.size() < activations) {
      told.add(receiver.next().topic());
    }
    long done = System.nanoTime();

    senders.parallelStream().forEach(Peer::close);
    String peak =
        Files.readAllLines(Path.of("/proc/" + cluster.replicas.get(0).pid() + "/status")).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .findFirst()
            .orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "intake of %d with %s: stored in %.1f s, planned in %.1f s, %d setpoints received in %.1f"
            + " s; %.1f s in all, %d MB resident at most%n",
        GATEWAYS,
        stores ? "stores" : "shifts",
        (stored - began) / 1e9,
        (planned - stored) / 1e9,
        activations,
        (done - planned) / 1e9,
        (done - began) / 1e9,
        Long.parseLong(peak.replaceAll("\\D", "")) * 1024 / 1_000_000);
    for (String part : List.of("/flexibility", "/delivery", "/timeline", "/buildings")) {
      long asked = System.nanoTime();
      pool.get(DAY, part);
      System.out.printf(
          Locale.ROOT,
          "intake of %d: the dashboard's %s takes %.2f s%n",
          GATEWAYS,
          part,
          (System.nanoTime() - asked) / 1e9);
    }
  }

  static Offer offer(String asset, Random random, boolean withStore) {
    double size = random.nextDouble(0.6, 1.6);
    SlotValues baselineKw =
        SlotValues.generate(
            96,
            t ->
                Math.rint(
                        1000 * size * (1.2 + 0.3 * Math.cos(t / 15.0) + 0.05 * random.nextDouble()))
                    / 1000);
    Envelope envelope =
        new Envelope(
            12,
            baselineKw.map(kw -> Math.rint(-700 * kw) / 1000),
            baselineKw.map(kw -> Math.rint(1000 * (3 * size - kw)) / 1000));
    // As many shifts as an agent offers by default.
    List<Shift> shifts = new ArrayList<>();
    for (int slots : List.of(6, 14, 26, 44)) {
      for (int lead : slots < 20 ? List.of(0, 16) : List.of(16)) {
        double share = Math.min(1, (lead == 0 ? 12.0 : 24.0) / slots);
        for (SlotValues kw : List.of(envelope.downKw(), envelope.upKw())) {
          shifts.add(
              new Shift(
                  lead,
                  lead == 0 ? 0 : 0.6,
                  slots,
                  24,
                  0.25,
                  SlotValues.generate(
                      96, t -> t < lead ? 0 : Math.rint(100 * share * kw.get(t)) / 100)));
        }
      }
    }
    Store store =
        Examples.store(
            DAY,
            random.nextBoolean() ? Examples.BLOCK : Examples.ANY_POWER,
            new Lever(true, size, 0.8, 44, 2));
    return new Offer(
        DAY,
        Stack.NOON,
        0.5,
        40,
        2,
        new Flexibility(asset, baselineKw, List.of(envelope), shifts, withStore ? store : null));
  }
}
