package io.flexpool.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** A small client for the service's REST API. */
public final class ApiClient {
  /** A response. */
  public record Answer(int status, String body) {
    public JsonObject json() {
      return JsonSource.parseOwn(body);
    }

    /** The body of a success. */
    public JsonObject orFail() throws IOException {
      if (status >= 300) {
        throw new IOException("the service answered " + status + ": " + body);
      }
      return json();
    }
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI service;
  private final String token;

  public ApiClient(URI service, String token) {
    this.token = token;
    this.service = service;
  }

  public Answer get(String path) throws IOException, InterruptedException {
    return send("GET", path, "");
  }

  public Answer put(String path, JsonBuilder body) throws IOException, InterruptedException {
    return send("PUT", path, body.toString());
  }

  public Answer post(String path) throws IOException, InterruptedException {
    return send("POST", path, "");
  }

  /** A path without a leading slash is taken from {@code /api/v1/}. */
  public Answer send(String method, String path, String body)
      throws IOException, InterruptedException {
    return send(method, path, "application/json", body.getBytes(UTF_8));
  }

  public Answer send(String method, String path, String type, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(service.resolve("/api/v1/").resolve(path))
            .timeout(Duration.ofMinutes(2))
            .header("Content-Type", type)
            .header("Authorization", "Bearer " + token)
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body());
  }
}
