package io.flexpool.protocols.play;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;

/** An HTTP server on a free port, which answers one call at a time. */
final class LoopbackServer implements AutoCloseable {
  record Answer(int status, String body) {}

  interface Handler {
    Answer answer(HttpExchange call, byte[] body);
  }

  private final HttpServer server;

  LoopbackServer(Handler handler) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          try (call) {
            Answer answer = handler.answer(call, call.getRequestBody().readAllBytes());
            byte[] body = answer.body.getBytes(UTF_8);
            call.sendResponseHeaders(answer.status, body.length == 0 ? -1 : body.length);
            call.getResponseBody().write(body);
          }
        });
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
