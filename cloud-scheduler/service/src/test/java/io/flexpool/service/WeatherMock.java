package io.flexpool.service;

import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Stands in for Open-Meteo on loopback. It answers with the queued errors first. */
final class WeatherMock {
  final List<String> queries = new CopyOnWriteArrayList<>();
  final BlockingQueue<Integer> errors = new LinkedBlockingQueue<>();
  final FaultyServer server;

  WeatherMock() throws IOException {
    server =
        new FaultyServer(
            exchange -> {
              queries.add(exchange.getRequestURI().getQuery());
              int status = Objects.requireNonNullElse(errors.poll(), 200);
              long first = Examples.DAY.slotStart(-192).getEpochSecond();
              JsonBuilder hourly =
                  new JsonBuilder()
                      .put("time", SlotValues.generate(168, hour -> first + 3600.0 * hour))
                      .put("temperature_2m", SlotValues.constant(168, -3))
                      .put("shortwave_radiation", SlotValues.constant(168, 200));
              byte[] body =
                  (status == 200
                          ? new JsonBuilder().put("hourly", hourly)
                          : new JsonBuilder().put("error", true).put("reason", "try later"))
                      .toBytes();
              exchange.getResponseHeaders().set("Retry-After", "600");
              exchange.sendResponseHeaders(status, body.length);
              try (OutputStream out = exchange.getResponseBody()) {
                out.write(body);
              }
            });
  }

  String url() {
    return server.url("/v1/forecast");
  }
}
