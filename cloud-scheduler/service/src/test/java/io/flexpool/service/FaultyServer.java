package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** An HTTP server on loopback that can be made to misbehave. */
final class FaultyServer {
  enum Behaviour {
    WORKS,
    HANGS,
    NEVER_ENDS
  }

  volatile Behaviour behaviour = Behaviour.WORKS;

  private final AtomicInteger held = new AtomicInteger();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  FaultyServer(HttpHandler whenWorking) throws IOException {
    server.setExecutor(
        task -> {
          Thread thread = new Thread(task);
          thread.setDaemon(true);
          thread.start();
        });
    server.createContext(
        "/",
        exchange -> {
          switch (behaviour) {
            case WORKS -> whenWorking.handle(exchange);
            case HANGS -> hang(exchange);
            case NEVER_ENDS -> flood(exchange);
          }
          exchange.close();
        });
    server.start();
  }

  /** Whether somebody is waiting for an answer. */
  boolean isHolding() {
    return held.get() > 0;
  }

  String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  private void hang(HttpExchange exchange) throws IOException {
    held.incrementAndGet();
    await().atMost(Duration.ofMinutes(5)).until(() -> behaviour != Behaviour.HANGS);
    held.decrementAndGet();
    exchange.sendResponseHeaders(503, -1);
  }

  private void flood(HttpExchange exchange) throws IOException {
    exchange.sendResponseHeaders(200, 0);
    byte[] spaces = " ".repeat(1 << 16).getBytes(UTF_8);
    while (behaviour == Behaviour.NEVER_ENDS) {
      exchange.getResponseBody().write(spaces);
    }
  }
}
