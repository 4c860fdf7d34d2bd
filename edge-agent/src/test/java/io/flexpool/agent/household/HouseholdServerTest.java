package io.flexpool.agent.household;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Health;
import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.history.History;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.json.JsonBuilder;
import io.flexpool.testing.Examples;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
  void aLoginSparesTheDashboardsCookieAndOneFromBeforeAnUpgradeHolds() throws Exception {
    String cookie =
        post("/login", "code=" + Home.CODE).headers().firstValue("Set-Cookie").orElseThrow();
    assertThat(cookie).startsWith("flexpool_household=");

    String old = cookie.replaceFirst("flexpool_household(=[^;]*).*", "flexpool_session$1");
    assertThat(getWithOnly(old)).contains("°C");
    assertThat(getWithOnly("flexpool_session=the-dashboards")).doesNotContain("°C");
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

  @Test
  void aPageFromBeforeABreakCanLengthenItButNotEndOrShortenIt() throws Exception {
    String stale = form();
    post("/away", stale + "&until=2026-02-01");
    Instant away = Examples.day("2026-02-01").end();

    assertThat(post("/not-today", stale).statusCode()).isEqualTo(303);
    assertThat(post("/away", stale + "&until=2026-01-25").body())
        .contains("Someone has changed the break", "1 February 2026");
    assertThat(post("/resume", stale).statusCode()).isEqualTo(409);
    assertThat(optedOutUntil()).isEqualTo(away);

    post("/away", stale + "&until=2026-02-03");
    assertThat(optedOutUntil()).isEqualTo(Examples.day("2026-02-03").end());
    post("/away", form() + "&until=2026-01-25");
    assertThat(optedOutUntil()).isEqualTo(Examples.day("2026-01-25").end());
    String current = form();
    assertThat(
            List.of(post("/resume", current).statusCode(), post("/resume", current).statusCode()))
        .containsOnly(303);
    assertThat(home.gateway.status().optedOut()).isFalse();
  }

  /** It is midnight in the pool's zone, and still the day before in UTC. */
  @ParameterizedTest
  @CsvSource({
    "/not-today, Nothing is shifted today., 2026-01-22",
    "/away, until the end of 25 January 2026., 2026-01-25"
  })
  void beforeTheFirstForecastABreakIsKeptInDays(
      String route, String shown, String lastDay, @TempDir Path folder) throws Exception {
    home.close();
    home = new Home(false);
    post(route, form() + "&until=2026-01-25");

    assertThat(get("en").body()).contains(shown).doesNotContain(":00");
    assertThat(optedOutUntil()).isAfterOrEqualTo(Examples.day(lastDay).end());
    try (StateFolder files = new StateFolder(folder)) {
      new AgentStore(files, StoreBuilding.BUILDING).save(home.gateway.ask(Agent::state));
      Agent restarted =
          new Agent(
              home.gateway.ask(Agent::settings),
              new History(),
              new AgentStore(files, StoreBuilding.BUILDING).state(),
              home.clock);
      restarted.onForecast(StoreBuilding.forecast(Examples.DAY));
      assertThat(restarted.state().optedOutUntil()).isEqualTo(Examples.day(lastDay).end());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/login", "/away", "/not-today", "/resume"})
  void theAddressOfAFormLeadsHome(String path) throws Exception {
    HttpResponse<String> answer =
        http.send(
            HttpRequest.newBuilder(URI.create(home.url + path)).build(),
            HttpResponse.BodyHandlers.ofString());

    assertThat(answer.headers().firstValue("Location")).contains("/");
    assertThat(home.gateway.status().optedOut()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, has switched the heat pump off", "4.2, limits the heat pump to 4.2 kW"})
  void theGridOperatorsLimitShowsWithItsTimes(double limitKw, String shown) throws Exception {
    form();
    home.gridLimitKw = limitKw;
    for (int i = 0; i < 8; i++) {
      home.gateway.cycle();
      home.clock.set(home.clock.instant().plusSeconds(300));
    }

    assertThat(get("en").body()).contains(shown, "10:00–10:45 limited by the grid operator");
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

  /** Logs in, and returns the hidden fields of the page as it is now. */
  private String form() throws Exception {
    post("/login", "code=" + Home.CODE);
    return get("en")
        .body()
        .replaceFirst(
            "(?s).*?name='token' value='(\\w+)'.*?name='shown' value='(\\d+)'.*",
            "token=$1&shown=$2");
  }

  private Instant optedOutUntil() {
    return home.gateway.ask(Agent::state).optedOutUntil();
  }

  private HttpResponse<String> get(String languages) throws Exception {
    return http.send(
        HttpRequest.newBuilder(URI.create(home.url)).header("Accept-Language", languages).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private String getWithOnly(String cookie) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(home.url)).header("Cookie", cookie).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private HttpResponse<String> post(String path, String form) throws Exception {
    return http.send(
        HttpRequest.newBuilder(URI.create(home.url + path))
            .POST(HttpRequest.BodyPublishers.ofString(form))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
