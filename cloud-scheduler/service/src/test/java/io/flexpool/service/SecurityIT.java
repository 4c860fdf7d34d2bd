package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.testing.Examples;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SecurityIT {
  private final Stack stack = Stack.shared();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  SecurityIT() throws Exception {}

  @Test
  void everyRouteRefusesStrangersAndEveryChangeRefusesViewers() throws Exception {
    String viewer = stack.account("tokens/watcher", "viewer");
    JsonObject paths = stack.api().get("/q/openapi?format=json").json().object("paths");
    assertThat(paths.names()).hasSizeGreaterThan(25);
    for (String template : paths.names()) {
      String path = template.replace("{day}", "2026-01-22").replaceAll("\\{\\w+}", "x");

      for (String operation : paths.object(template).names()) {
        String method = operation.toUpperCase(Locale.ROOT);
        boolean isLogin = path.endsWith("/session") && method.equals("POST");
        if (!isLogin) {
          assertThat(send(method, path).statusCode())
              .as("%s %s without login", method, path)
              .isEqualTo(401);
          assertThat(send(method, path, "Authorization", "Bearer wrong").statusCode())
              .isEqualTo(401);
          boolean forViewers =
              path.matches(".*/session(/password)?")
                  || (method.equals("GET")
                      && !path.matches(".*/(users|tokens|meters|broker|data|alert-channels).*"));
          int status = send(method, path, "Authorization", "Bearer " + viewer).statusCode();
          assertThat(status == 403)
              .as("%s %s as viewer gave %s", method, path, status)
              .isEqualTo(!forViewers);
        }
      }
    }
    for (String path :
        List.of(
            "/q/metrics",
            "/q/openapi",
            "/index.html",
            "/js/app.js",
            "/q/health/../metrics",
            "/nothing")) {
      assertThat(send("GET", path).statusCode()).as(path).isEqualTo(401);
    }
    for (String disguised :
        List.of(
            "/api/v1//broker/mosquitto/passwords",
            "/api/v1;a/broker/mosquitto/passwords",
            "/api/v1/%62roker/mosquitto/passwords",
            "/api/v1/pools/../users")) {
      assertThat(send("GET", disguised, "Authorization", "Bearer " + viewer).statusCode())
          .as(disguised)
          .isIn(400, 403);
    }
    assertThat(send("GET", "/q/health/ready").statusCode()).isEqualTo(200);
    assertThat(send("GET", "/").headers().firstValue("Location")).contains("/login.html");
  }

  @Test
  void theFirstPasswordIsShownOnceAndSessionsNeedTheirCsrfToken() throws Exception {
    Matcher shown =
        Pattern.compile("as admin with the password (\\w+)")
            .matcher(Files.readString(Stack.LOG.toPath()));
    assertThat(shown.find()).isTrue();
    String setCookie =
        logIn("admin", shown.group(1)).headers().firstValue("Set-Cookie").orElseThrow();
    assertThat(setCookie).containsIgnoringCase("HttpOnly").contains("SameSite=Strict");
    String cookie = setCookie.substring(0, setCookie.indexOf(';'));
    String csrf =
        JsonSource.parseOwn(send("GET", "/api/v1/session", "Cookie", cookie).body())
            .text("csrf_token");

    assertThat(send("POST", "/api/v1/pools/x/stop", "Cookie", cookie).statusCode()).isEqualTo(403);
    assertThat(
            send("POST", "/api/v1/pools/x/stop", "Cookie", cookie, "X-CSRF-Token", csrf)
                .statusCode())
        .isEqualTo(404);
    send("DELETE", "/api/v1/session", "Cookie", cookie, "X-CSRF-Token", csrf);
    assertThat(send("GET", "/api/v1/session", "Cookie", cookie).statusCode()).isEqualTo(401);
  }

  @Test
  void guessingIsThrottledAndNoSecretIsStored() throws Exception {
    String token = stack.account("tokens/script", "operator");
    stack
        .api()
        .put(
            "users/kim",
            new JsonBuilder().put("role", "viewer").put("password", "a long enough one"))
        .orFail();
    assertThat(logIn("kim", "a long enough one").statusCode()).isEqualTo(204);
    for (int attempt = 1; attempt <= 6; attempt++) {
      assertThat(logIn("kim", "guess").statusCode()).isEqualTo(attempt <= 5 ? 401 : 429);
    }
    try (var database = stack.database();
        var sql = database.createStatement();
        var dump =
            sql.executeQuery(
                "select (select string_agg(a::text, '') from account a) || (select"
                    + " string_agg(a::text, '') from audit a)")) {
      assertThat(dump.next()).isTrue();
      assertThat(dump.getString(1)).contains("script").doesNotContain(token, "a long enough one");
    }
    stack.api().send("DELETE", "tokens/script", "");
    assertThat(send("GET", "/api/v1/pools", "Authorization", "Bearer " + token).statusCode())
        .isEqualTo(401);
  }

  @Test
  void anotherRoleKeepsThePasswordAndAViewerChangesTheirOwn() throws Exception {
    String first = stack.account("users/lee", "operator");
    assertThat(
            stack
                .api()
                .put("users/lee", new JsonBuilder().put("role", "viewer"))
                .orFail()
                .has("secret"))
        .isFalse();
    String other =
        logIn("lee", first)
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow()
            .replaceFirst(";.*", "");
    String cookie =
        logIn("lee", first)
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow()
            .replaceFirst(";.*", "");
    JsonObject session =
        JsonSource.parseOwn(send("GET", "/api/v1/session", "Cookie", cookie).body());
    assertThat(session.text("role")).isEqualTo("viewer");

    for (String current : List.of("wrong", first)) {
      String body =
          new JsonBuilder()
              .put("current_password", current)
              .put("new_password", "a better password")
              .toString();
      assertThat(
              http.send(
                      HttpRequest.newBuilder(stack.url().resolve("/api/v1/session/password"))
                          .headers("Cookie", cookie, "X-CSRF-Token", session.text("csrf_token"))
                          .PUT(HttpRequest.BodyPublishers.ofString(body))
                          .build(),
                      HttpResponse.BodyHandlers.ofString())
                  .statusCode())
          .isEqualTo(current.equals(first) ? 204 : 400);
    }

    assertThat(send("GET", "/api/v1/session", "Cookie", cookie).statusCode()).isEqualTo(200);
    assertThat(send("GET", "/api/v1/session", "Cookie", other).statusCode()).isEqualTo(401);
    assertThat(logIn("lee", first).statusCode()).isEqualTo(401);
    assertThat(logIn("lee", "a better password").statusCode()).isEqualTo(204);
  }

  @Test
  void theEmbeddedBrokerKeepsAGatewayToItsOwnTopicsUntilItIsRevoked() throws Exception {
    try (TestPool pool = new TestPool(stack)) {
      JsonObject enrolment = pool.enrol("a", "");
      URI url = stack.broker().url();
      assertThat(enrolment.text("config"))
          .contains(
              "\npool = \"" + pool.id + "\"",
              "\nasset = \"a\"",
              "\nusername = \"" + pool.id + ".a\"",
              "\npassword = \"" + enrolment.text("password"),
              url.toString());
      Broker login = new Broker(url, enrolment.text("username"), enrolment.text("password"), null);

      Isolation.assertKeptToItsOwnTopics(login, pool, stack);
      assertThat(Isolation.canLogIn(login, Topic.clientId(pool.id, "a"))).isTrue();
      assertThat(Isolation.canLogIn(login, "flexpool-scheduler-0")).isFalse();
      assertThat(Isolation.canLogIn(Broker.anonymous(url), "x")).isFalse();
      assertThat(Isolation.canLogIn(new Broker(url, login.username(), "wrong", null), "x"))
          .isFalse();

      stack.api().send("DELETE", "pools/" + pool.id + "/gateways/a", "").orFail();
      assertThat(Isolation.canLogIn(login, "x")).isFalse();
      pool.offer(Examples.DAY, "a");
      TestPool.eventually(() -> stack.api().get("refusals").body().contains("'a' was revoked"));
    }
  }

  private HttpResponse<String> logIn(String name, String password) throws Exception {
    String body = new JsonBuilder().put("name", name).put("password", password).toString();
    return http.send(
        HttpRequest.newBuilder(stack.url().resolve("/api/v1/session"))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private HttpResponse<String> send(String method, String path, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(stack.url() + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    return http.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
