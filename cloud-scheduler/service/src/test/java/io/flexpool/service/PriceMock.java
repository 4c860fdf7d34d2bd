package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands in for Energy-Charts and ENTSO-E on loopback. Each answers what a test has put there. */
final class PriceMock {
  final List<String> queries = new CopyOnWriteArrayList<>();
  volatile String answer = "";
  volatile int status = 200;

  final FaultyServer server;

  PriceMock() throws IOException {
    server =
        new FaultyServer(
            exchange -> {
              queries.add(exchange.getRequestURI().toString());
              byte[] body = answer.getBytes(UTF_8);
              exchange.sendResponseHeaders(
                  body.length == 0 ? 404 : status, body.length == 0 ? -1 : body.length);
              try (OutputStream out = exchange.getResponseBody()) {
                out.write(body);
              }
            });
  }

  String url(String path) {
    return server.url(path);
  }
}
