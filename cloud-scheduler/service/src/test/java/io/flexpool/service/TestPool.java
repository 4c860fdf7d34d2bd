package io.flexpool.service;

import static org.awaitility.Awaitility.await;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.flexibility.Store;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Report;
import io.flexpool.message.Setpoints;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Peer;
import io.flexpool.time.LocalDay;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A pool of its own for one test, seen from its gateways and from its operator. */
final class TestPool implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  final String id = "pool-" + COUNT.incrementAndGet();
  final Peer gateways;
  private final Deployment stack;

  TestPool(Deployment stack) throws Exception {
    this.stack = stack;
    configure(new JsonBuilder());
    gateways = stack.peer();
  }

  static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(90)).ignoreExceptions().until(condition);
  }

  void configure(JsonBuilder more) throws Exception {
    stack
        .api()
        .put(
            "pools/" + id,
            new JsonBuilder().put("zone", "Europe/Zurich").put("gate_time", "18:00").putAll(more))
        .orFail();
  }

  JsonObject enrol(String asset, String name) throws Exception {
    return stack
        .api()
        .send(
            "POST",
            "pools/" + id + "/gateways",
            new JsonBuilder().put("asset", asset).put("name", name).toString())
        .orFail();
  }

  void station(String station, double limitKw) throws Exception {
    stack
        .api()
        .put("pools/" + id + "/stations/" + station, new JsonBuilder().put("limit_kw", limitKw))
        .orFail();
  }

  static String reading(Instant time, double kw) {
    return new JsonBuilder()
        .put("readings", List.of(time), at -> new JsonBuilder().put("time", at).put("kw", kw))
        .toString();
  }

  void report(String asset, SlotReport... slots) {
    gateways.send(
        topic(asset, Topic.Kind.REPORT), Messages.REPORT.encode(new Report(asset, List.of(slots))));
  }

  /** It is online, and holds the setpoints of this revision. */
  void status(String asset, long revision) {
    gateways.send(
        topic(asset, Topic.Kind.STATUS),
        Messages.STATUS.encode(new Status(asset, true, "offering", revision, false, 0, "")));
  }

  String topic(String asset, Topic.Kind kind) {
    return new Topic(id, asset, kind).name();
  }

  String path(LocalDay day, String more) {
    return "pools/" + id + "/days/" + day.date() + more;
  }

  void send(Offer offer) {
    gateways.send(topic(offer.asset(), Topic.Kind.OFFER), Messages.OFFER.encode(offer));
  }

  void offer(LocalDay day, String... assets) {
    for (String asset : assets) {
      Offer example = Examples.offer(asset, day);
      send(
          new Offer(
              day, Stack.NOON, example.risk(), example.recoverySlots(), example.flexibility()));
    }
  }

  /** The homes h0, h1 and so on offer. Returns once the service has them. */
  void offerHomes(LocalDay day, int count) {
    IntStream.range(0, count).forEach(i -> offer(day, "h" + i));
    awaitOffers(day, count);
  }

  /** Each has a baseline of 2 kW and a store of 6 kWh. Returns once the service has them. */
  void offerStores(LocalDay day, List<String> assets) {
    Store store = Examples.store(day, Examples.ANY_POWER, Examples.ANY_POWER);
    assets.forEach(asset -> send(Examples.offer(asset, day, store, 2)));
    awaitOffers(day, assets.size());
  }

  void uploadPrices(LocalDay day, SlotValues perMwh) throws Exception {
    String csv = Examples.powerCsv(day.start(), perMwh).replaceFirst("kw", "Price (EUR/MWh)");
    stack
        .api()
        .send("PUT", "pools/" + id + "/prices", "text/csv", csv.getBytes(StandardCharsets.UTF_8))
        .orFail();
  }

  void awaitOffers(LocalDay day, int count) {
    eventually(() -> get(day, "").integer("offers") == count);
  }

  JsonObject get(LocalDay day, String more) throws Exception {
    return stack.api().get(path(day, more)).orFail();
  }

  ApiClient.Answer request(LocalDay day, Request request) throws Exception {
    return stack.api().put(path(day, "/request"), RequestJson.write(request));
  }

  ApiClient.Answer follow(LocalDay day, int from, int to, double kw) throws Exception {
    return request(day, new Request.Follow(Examples.block(day.slots(), from, to, kw), 0, false));
  }

  ApiClient.Answer plan(LocalDay day) throws Exception {
    return stack.api().post(path(day, "/plan"));
  }

  /** The first setpoints of the wanted kind that a gateway gets which connects now. */
  Setpoints awaitSetpoints(String asset, Predicate<Setpoints> wanted) throws InterruptedException {
    try (Peer gateway = stack.peer(topic(asset, Topic.Kind.SETPOINTS))) {
      return awaitSetpoints(gateway, wanted);
    }
  }

  static Setpoints awaitSetpoints(Peer gateway, Predicate<Setpoints> wanted)
      throws InterruptedException {
    Setpoints setpoints;
    do {
      setpoints = gateway.next().as(Messages.SETPOINTS);
    } while (!wanted.test(setpoints));
    return setpoints;
  }

  /** Each of the gateways gets one activation on the day, and confirms it. */
  void steer(LocalDay day, String... assets) throws Exception {
    offer(day, assets);
    awaitOffers(day, assets.length);
    follow(day, 40, 44, -assets.length).orFail();
    plan(day).orFail();
    for (String asset : assets) {
      status(
          asset, awaitSetpoints(asset, setpoints -> !setpoints.activations().isEmpty()).revision());
    }
  }

  String stopPath() {
    return "pools/" + id + "/stop";
  }

  @Override
  public void close() {
    gateways.close();
  }
}
