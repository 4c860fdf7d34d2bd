package io.flexpool.simulator.demo;

import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.mqtt.Broker;
import io.flexpool.series.Weather;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.stack.ApiClient;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plays the operator: it talks to the service through its REST API alone. */
final class Aggregator {
  static final String POOL = "demo";

  private final ApiClient api;

  Aggregator(ApiClient api, ZoneId zone, double confidence)
      throws IOException, InterruptedException {
    this.api = api;
    api.put(
            "pools/" + POOL,
            new JsonBuilder()
                .put("zone", zone.getId())
                .put("confidence", confidence)
                .put("gate_time", Scenario.GATE_TIME.toString()))
        .orFail();
  }

  /** Returns the new operator's password. */
  String addUser(String name) throws IOException, InterruptedException {
    return api.put("users/" + name, new JsonBuilder().put("role", "operator"))
        .orFail()
        .text("secret");
  }

  Broker enrol(String asset, @Nullable String station, URI broker)
      throws IOException, InterruptedException {
    JsonObject enrolment =
        api.send(
                "POST",
                "pools/" + POOL + "/gateways",
                new JsonBuilder()
                    .put("asset", asset)
                    .put("station", Objects.requireNonNullElse(station, ""))
                    .toString())
            .orFail();
    return new Broker(broker, enrolment.text("username"), enrolment.text("password"), null);
  }

  void cutPeak(double targetFactor) throws IOException, InterruptedException {
    api.send(
            "PATCH",
            "pools/" + POOL,
            new JsonBuilder()
                .put(
                    "objective",
                    new JsonBuilder().put("kind", "peak").put("target_factor", targetFactor))
                .toString())
        .orFail();
  }

  void addStation(String id, double limitKw) throws IOException, InterruptedException {
    api.put("pools/" + POOL + "/stations/" + id, new JsonBuilder().put("limit_kw", limitKw))
        .orFail();
  }

  /** {@code station} is null for the whole grid. */
  void addHistory(@Nullable String station, String csv) throws IOException, InterruptedException {
    api.send("POST", loadPath(station), "text/csv", csv.getBytes(StandardCharsets.UTF_8)).orFail();
  }

  /** Returns the level of feedback that the homes were sent for it; 0 if they were sent none. */
  double addReading(@Nullable String station, Instant time, double kw)
      throws IOException, InterruptedException {
    return api.send(
            "POST",
            loadPath(station),
            new JsonBuilder()
                .put(
                    "readings",
                    List.of(time),
                    at -> new JsonBuilder().put("time", at).put("kw", kw))
                .toString())
        .orFail()
        .numberOr("feedback_level", 0);
  }

  boolean hasLoadForecast(@Nullable String station, LocalDay day)
      throws IOException, InterruptedException {
    return !Double.isNaN(
        api.get(path(day) + "/load" + (station == null ? "" : "?station=" + station))
            .orFail()
            .values("forecast_kw")
            .get(0));
  }

  private static String loadPath(@Nullable String station) {
    return "pools/" + POOL + (station == null ? "" : "/stations/" + station) + "/load";
  }

  void sign(JsonBuilder contract) throws IOException, InterruptedException {
    api.put("pools/" + POOL + "/contracts/grid", contract.put("max_kw", 10_000)).orFail();
  }

  void setClock(Instant now) throws IOException, InterruptedException {
    api.put("clock", new JsonBuilder().put("now", now)).orFail();
  }

  void publish(LocalDay day, Weather forecast) throws IOException, InterruptedException {
    api.put(path(day) + "/forecast", Messages.writeWeather(forecast)).orFail();
  }

  void request(LocalDay day, Request request) throws IOException, InterruptedException {
    api.put(path(day) + "/request", RequestJson.write(request)).orFail();
  }

  JsonObject state(LocalDay day) throws IOException, InterruptedException {
    return api.get(path(day)).orFail();
  }

  JsonObject plan(LocalDay day) throws IOException, InterruptedException {
    return api.get(path(day) + "/plan").orFail();
  }

  JsonObject delivery(LocalDay day) throws IOException, InterruptedException {
    return api.get(path(day) + "/delivery").orFail();
  }

  private static String path(LocalDay day) {
    return "pools/" + POOL + "/days/" + day.date();
  }
}
