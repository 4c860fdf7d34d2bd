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
import java.time.Instant;
import java.time.ZoneId;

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

  Broker enrol(String asset, URI broker) throws IOException, InterruptedException {
    JsonObject enrolment =
        api.send(
                "POST",
                "pools/" + POOL + "/gateways",
                new JsonBuilder().put("asset", asset).toString())
            .orFail();
    return new Broker(broker, enrolment.text("username"), enrolment.text("password"), null);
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
