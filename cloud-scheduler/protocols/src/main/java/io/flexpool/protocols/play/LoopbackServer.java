package io.flexpool.protocols.play;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.function.Supplier;

/** An HTTP server on a free port, which answers one call at a time. */
final class LoopbackServer implements AutoCloseable {
  record Answer(int status, String body) {}

  interface Handler {
    Answer answer(HttpExchange call, byte[] body);
  }

  private static final String MOVED = "/moved";

  private final HttpServer server;
  private volatile Supplier<Mishap> mishaps = () -> Mishap.NONE;
  private volatile boolean moved;

  LoopbackServer(Handler handler) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          try (call) {
            Answer answer = answer(call, handler);
            byte[] body = answer.body.getBytes(UTF_8);
            call.sendResponseHeaders(answer.status, body.length == 0 ? -1 : body.length);
            call.getResponseBody().write(body);
          }
        });
    server.start();
  }

  /** Each call that is no GET asks for its mishap. */
  void suffer(Supplier<Mishap> next) {
    mishaps = next;
  }

  /** From now on, each call is sent on to another path. */
  void move() {
    moved = true;
  }

  static String path(HttpExchange call) {
    return call.getRequestURI().getPath().replaceFirst("^" + MOVED, "");
  }

  private Answer answer(HttpExchange call, Handler handler) throws IOException {
    byte[] body = call.getRequestBody().readAllBytes();
    if (moved && !call.getRequestURI().getPath().startsWith(MOVED)) {
      call.getResponseHeaders().add("Location", MOVED + call.getRequestURI());
      return new Answer(308, "");
    }
    Mishap mishap = call.getRequestMethod().equals("GET") ? Mishap.NONE : mishaps.get();
    if (mishap == Mishap.NONE) {
      return handler.answer(call, body);
    }
    if (mishap == Mishap.ANSWER_LOST) {
      handler.answer(call, body);
    }
    return new Answer(mishap.status, "");
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
