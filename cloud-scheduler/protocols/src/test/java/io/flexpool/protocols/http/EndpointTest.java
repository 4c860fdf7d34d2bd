package io.flexpool.protocols.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class EndpointTest {
  @Test
  void anAnswerThatNeverEndsIsCutOffAndNoFailureQuotesASecret() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          try (call) {
            String path = call.getRequestURI().getPath();
            call.sendResponseHeaders(path.startsWith("/echo") ? 400 : 200, 0);
            call.getResponseBody()
                .write(
                    path.equals("/token")
                        ? "{\"access_token\":\"the-token\"}".getBytes(UTF_8)
                        : path.equals("/echo-header")
                            ? call.getRequestHeaders().getFirst("Authorization").getBytes(UTF_8)
                            : call.getRequestBody().readAllBytes());
            while (path.equals("/endless")) {
              call.getResponseBody().write(new byte[1 << 16]);
            }
          }
        });
    server.start();
    try {
      URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
      Function<String, Endpoint> withTokensFrom =
          path ->
              new Endpoint(
                  Endpoint.newClient(),
                  new Endpoint.Credentials(url.resolve(path), "pool", "the-secret"));

      assertThatThrownBy(() -> withTokensFrom.apply("/token").get(url.resolve("/endless")))
          .hasMessageContaining("sent more than");
      assertThatThrownBy(() -> withTokensFrom.apply("/token").get(url.resolve("/echo-header")))
          .hasMessageEndingWith("400: Bearer …");
      assertThatThrownBy(() -> withTokensFrom.apply("/echo").get(url))
          .hasMessage("the token server answered 400; check the client's id and secret")
          .hasNoCause();
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aRedirectIsFollowedWithItsBodyButTakesNoTokenToAnotherServer() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    HttpServer other =
        serve(
            call -> {
              seen.add(new String(call.getRequestBody().readAllBytes(), UTF_8));
              call.sendResponseHeaders(200, -1);
            });
    HttpServer first =
        serve(
            call -> {
              String path = call.getRequestURI().getPath();
              call.getResponseHeaders()
                  .add(
                      "Location",
                      switch (path) {
                        case "/away" -> urlOf(other) + "/";
                        case "/loop" -> "/loop";
                        case "/plain" -> "http://elsewhere.invalid/";
                        default -> "/token";
                      });
              call.sendResponseHeaders(
                  path.equals("/token") ? 200 : path.equals("/other") ? 303 : 307, 0);
              call.getResponseBody().write("{\"access_token\":\"t\"}".getBytes(UTF_8));
            });
    try {
      URI url = urlOf(first);
      Endpoint open = new Endpoint(Endpoint.newClient(), null);
      Function<String, Endpoint> withTokensFrom =
          path ->
              new Endpoint(
                  Endpoint.newClient(),
                  new Endpoint.Credentials(url.resolve(path), "pool", "the-secret"));

      open.post(url.resolve("/away"), "text/xml", "signed");
      withTokensFrom.apply("/moved").post(url.resolve("/moved"), "text/xml", "");
      assertThatThrownBy(() -> withTokensFrom.apply("/token").get(url.resolve("/away")))
          .hasMessageContaining("gets no token or secret");
      assertThatThrownBy(() -> withTokensFrom.apply("/away").get(url))
          .hasMessageContaining("gets no token or secret");
      assertThatThrownBy(() -> open.get(url.resolve("/loop")))
          .hasMessageContaining("more than 3 times");
      assertThatThrownBy(() -> open.get(url.resolve("/plain")))
          .hasMessageContaining("not encrypted");
      assertThatThrownBy(() -> open.get(url.resolve("/other")))
          .hasMessageContaining("answered 303");
      assertThat(seen).containsExactly("signed");
    } finally {
      first.stop(0);
      other.stop(0);
    }
  }

  @Test
  void aServerThatIsAwayIsNamedInWords() throws IOException {
    HttpServer gone = serve(call -> {});
    URI url = urlOf(gone);
    gone.stop(0);

    assertThatThrownBy(() -> new Endpoint(Endpoint.newClient(), null).get(url))
        .hasMessage(
            "127.0.0.1 cannot be reached: nothing takes connections at that address and port");
  }

  private static HttpServer serve(HttpHandler handler) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        call -> {
          try (call) {
            handler.handle(call);
          }
        });
    server.start();
    return server;
  }

  private static URI urlOf(HttpServer server) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }
}
