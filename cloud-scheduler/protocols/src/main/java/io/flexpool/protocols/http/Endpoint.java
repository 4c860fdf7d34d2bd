package io.flexpool.protocols.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A server, with OAuth client credentials if it wants them. No failure quotes a secret. */
public final class Endpoint {
  static final int MAX_BYTES = 4 << 20;
  static final String FORM = "application/x-www-form-urlencoded";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int MAX_REDIRECTS = 3;

  /** Where tokens come from. */
  public record Credentials(URI tokenUrl, String clientId, String clientSecret) {
    @Override
    public String toString() {
      return clientId + " at " + tokenUrl;
    }
  }

  private final HttpClient http;
  private final @Nullable Credentials credentials;
  private volatile @Nullable String token;

  public Endpoint(HttpClient http, @Nullable Credentials credentials) {
    this.http = http;
    this.credentials = credentials;
  }

  /** It follows no redirect by itself, since that could lead a token elsewhere. */
  public static HttpClient newClient() {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .connectTimeout(TIMEOUT)
        .build();
  }

  /**
   * Waits for a whole answer, so that a body that trickles times out too. Failures quote no URL.
   */
  public static <T> HttpResponse<T> await(CompletableFuture<HttpResponse<T>> answer, String server)
      throws IOException {
    try {
      return answer.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(server + " cannot be reached: " + Causes.describe(e, TIMEOUT), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      answer.cancel(true);
    }
  }

  /** Sends a request, and gives up on an answer as soon as it is too large or too late. */
  public static HttpResponse<byte[]> exchange(
      HttpClient http, HttpRequest request, int maxBytes, String server) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    HttpResponse.BodyHandler<byte[]> limited =
        head ->
            HttpResponse.BodySubscribers.mapping(
                HttpResponse.BodySubscribers.ofByteArrayConsumer(
                    chunk -> {
                      chunk.ifPresent(body::writeBytes);
                      Checks.require(body.size() <= maxBytes, "too large");
                    }),
                unused -> body.toByteArray());
    try {
      return await(http.sendAsync(request, limited), server);
    } catch (IOException e) {
      throw body.size() > maxBytes
          ? new IOException(server + " sent more than " + maxBytes + " bytes", e)
          : e;
    }
  }

  public static String encode(String parameter) {
    return URLEncoder.encode(parameter, UTF_8).replace("+", "%20");
  }

  public byte[] get(URI url) throws IOException {
    return authorised(HttpRequest.newBuilder(url).header("Accept", "application/json"));
  }

  public void post(URI url, String type, String body) throws IOException {
    authorised(
        HttpRequest.newBuilder(url)
            .header("Content-Type", type)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** A token is used until it is refused, since some servers do not say when it expires. */
  private byte[] authorised(HttpRequest.Builder request) throws IOException {
    if (credentials == null) {
      return send(request);
    }
    String known = token;
    if (known != null) {
      try {
        return send(request.setHeader("Authorization", "Bearer " + known));
      } catch (StatusException e) {
        if (e.status() != 401 && e.status() != 403) {
          throw e;
        }
      }
    }
    token = null;
    String fresh = fetchToken(credentials);
    token = fresh;
    return send(request.setHeader("Authorization", "Bearer " + fresh));
  }

  /** Its failure is never final for a message, as the operator can mend the secret. */
  private String fetchToken(Credentials own) throws IOException {
    String form =
        "grant_type=client_credentials&client_id="
            + encode(own.clientId)
            + "&client_secret="
            + encode(own.clientSecret);
    try {
      String fresh =
          JsonSource.parse(
                  send(
                      HttpRequest.newBuilder(own.tokenUrl)
                          .header("Content-Type", FORM)
                          .POST(HttpRequest.BodyPublishers.ofString(form))),
                  MAX_BYTES)
              .text("access_token");
      Checks.require(fresh.matches("[!-~]{1,16384}"), "no token");
      return fresh;
    } catch (StatusException e) {
      throw new IOException(
          "the token server answered "
              + e.status()
              + (e.isFinal() ? "; check the client's id and secret" : ""));
    } catch (BadInputException e) {
      throw new IOException("the token server's answer holds no usable access_token");
    }
  }

  private byte[] send(HttpRequest.Builder builder) throws IOException {
    HttpRequest request = builder.build();
    for (int redirects = 0; ; redirects++) {
      String place = request.uri().getHost() + request.uri().getRawPath();
      HttpResponse<byte[]> response = exchange(http, request, MAX_BYTES, place);
      int status = response.statusCode();
      if (status / 100 == 2) {
        return response.body();
      }
      if (status != 307 && status != 308) {
        throw new StatusException(place + " answered " + status + detail(response.body()), status);
      }
      if (redirects == MAX_REDIRECTS) {
        throw new IOException(place + " redirects more than " + MAX_REDIRECTS + " times");
      }
      request = Redirects.follow(request, response.headers().firstValue("Location").orElse(""));
    }
  }

  private String detail(byte[] body) {
    String text = new String(body, UTF_8).strip();
    String own = token;
    return text.isEmpty()
        ? ""
        : ": "
            + Text.printable(
                (own == null ? text : text.replace(own, "…"))
                    .replaceFirst("(?s)(.{200}).+", "$1…"));
  }
}
