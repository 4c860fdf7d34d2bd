package io.flexpool.service;

import com.sun.net.httpserver.HttpServer;
import io.flexpool.json.JsonBuilder;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Stands in for Open-Meteo on loopback. It answers with the queued errors first. */
final class WeatherMock {
  final List<String> queries = new CopyOnWriteArrayList<>();
  final BlockingQueue<Integer> errors = new LinkedBlockingQueue<>();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  WeatherMock() throws IOException {
    server.createContext(
        "/v1/forecast",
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
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/forecast";
  }
}
