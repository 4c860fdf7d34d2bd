package io.flexpool.agent.household;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Health;
import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HouseholdServerTest {
  private final HttpClient http =
      HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
  private Home home;

  @BeforeEach
  void open() throws IOException {
    home = new Home();
  }

  @AfterEach
  void close() {
    home.close();
  }

  @Test
  void withoutTheCodeNothingIsShownOrChanged() throws Exception {
    assertThat(get("en").body()).contains("Enter the code").doesNotContain("°C");
    assertThat(post("/not-today", "token=").statusCode()).isEqualTo(403);
    assertThat(post("/login", "code=%").statusCode()).isEqualTo(403);
    assertThat(post("/login", "code=" + "1".repeat(2000)).statusCode()).isEqualTo(413);
    assertThat(post("/other", "").statusCode()).isEqualTo(404);
    assertThat(home.gateway.status().optedOut()).isFalse();
  }

  @Test
  void guessingIsStoppedForTenMinutes() throws Exception {
    for (int i = 0; i < 5; i++) {
      assertThat(post("/login", "code=" + i).statusCode()).isEqualTo(403);
    }
    assertThat(post("/login", "code=" + Home.CODE).statusCode()).isEqualTo(429);

    home.clock.set(home.clock.instant().plus(Duration.ofMinutes(11)));
    assertThat(post("/login", "code=" + Home.CODE).statusCode()).isEqualTo(303);
  }

  @Test
  void aBreakNeedsThePagesOwnFormAndEndsAtLocalMidnight() throws Exception {
    post("/login", "code=" + Home.CODE);
    String token =
        "token=" + get("en").body().replaceFirst("(?s).*?name='token' value='(\\w+)'.*", "$1");

    assertThat(post("/not-today", "token=other").statusCode()).isEqualTo(403);
    for (String date : List.of("", "2026-01-21", "2028-01-01", "%3Cb%3E", "%2B999999999-01-01")) {
      assertThat(post("/away", token + "&until=" + date).body()).contains("Choose a day");
    }
    assertThat(home.gateway.status().optedOut()).isFalse();

    post("/not-today", token);
    assertThat(home.gateway.ask(Agent::state).optedOutUntil()).isEqualTo(Examples.DAY.end());
  }

  @ParameterizedTest
  @CsvSource({"'de-CH,de;q=0.9,en;q=0.5', de", "'it,fr;q=0.4', fr", "nl, en", "'-;;q=x', en"})
  void theLanguageIsThePhones(String accepted, String tag) throws Exception {
    assertThat(get(accepted).body()).contains("<html lang='" + tag + "'>");
  }

  @Test
  void everyLanguageHasEveryText() {
    Set<String> keys = new Language("en").keys();
    Language.TAGS.forEach(tag -> assertThat(new Language(tag).keys()).isEqualTo(keys));
    Stream.of(Overview.Activity.values())
        .map(each -> "now." + JsonBuilder.label(each))
        .forEach(key -> assertThat(keys).contains(key, key + ".why"));
    Stream.of(Health.values())
        .filter(each -> each != Health.OK)
        .forEach(each -> assertThat(keys).contains("health." + JsonBuilder.label(each)));
  }

  private HttpResponse<String> get(String languages) throws Exception {
    return http.send(
        HttpRequest.newBuilder(URI.create(home.url)).header("Accept-Language", languages).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private HttpResponse<String> post(String path, String form) throws Exception {
    return http.send(
        HttpRequest.newBuilder(URI.create(home.url + path))
            .POST(HttpRequest.BodyPublishers.ofString(form))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
