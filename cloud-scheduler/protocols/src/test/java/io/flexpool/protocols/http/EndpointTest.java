package io.flexpool.protocols.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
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
}
