package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Topic;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Walks every route of the OpenAPI document with rights that are limited. */
class RightsIT {
  private static final String SECRET = "Hidden-from-others";

  private final Stack stack = Stack.shared();
  private final TestPool own = new TestPool(stack);
  private final TestPool other = new TestPool(stack);

  RightsIT() throws Exception {}

  private record Route(String method, String template) {
    ApiClient.Answer call(ApiClient api, TestPool pool, String query) throws Exception {
      String path =
          template
              .replace("{pool}", pool.id)
              .replace("{day}", "2026-01-22")
              .replace("{asset}", "a")
              .replaceAll("\\{\\w+}", "x");
      return api.send(method, path + query, "");
    }

    String name() {
      return method + " " + template.replace("/api/v1/", "").replace("pools/{pool}", "POOL");
    }
  }

  @AfterEach
  void leave() {
    own.close();
    other.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"operator", "viewer", "installer"})
  void aUserOfOnePoolNeitherReadsNorChangesAnother(String role) throws Exception {
    other.enrol("a", SECRET);
    other.gateways.send(other.topic("a", Topic.Kind.OFFER), SECRET.getBytes(UTF_8));
    TestPool.eventually(() -> stack.api().get("refusals").body().contains(other.id + "/"));
    ApiClient limited = client(role, own.id);
    String audit = stack.api().get("audit?pool=" + other.id).body();
    Set<String> open = new TreeSet<>();

    for (Route route : routes()) {
      for (String query : List.of("", "?pool=" + other.id)) {
        ApiClient.Answer answer = route.call(limited, other, query);
        if (answer.status() != 403) {
          open.add(route.name());
          assertThat(answer.body())
              .as(route.name())
              .doesNotContain(SECRET)
              .doesNotContainPattern(other.id + "\\b");
        }
      }
    }

    assertThat(open)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of(
                        "GET pools",
                        "GET status",
                        "GET clock",
                        "GET session",
                        "POST session",
                        "DELETE session",
                        "PUT session/password"),
                    role.equals("installer")
                        ? Stream.empty()
                        : Stream.of("GET audit", "GET refusals", "GET alerts"))
                .toList());
    assertThat(stack.api().get("audit?pool=" + other.id).body()).isEqualTo(audit);
    assertThat(limited.get("pools").orFail().list("items", each -> each.text("id")))
        .containsExactly(own.id);
    assertThat(limited.get("pools/" + own.id + "/gateways").status()).isEqualTo(200);
    for (String disguised :
        List.of(
            "/q/metrics",
            "pools/" + own.id + "/../" + other.id,
            "pools//" + other.id,
            "pools/%70" + other.id.substring(1),
            "pools/" + other.id + "/")) {
      assertThat(limited.get(disguised).status()).as(disguised).isEqualTo(403);
    }
  }

  @Test
  void anInstallerOnlyEnrolsAndChecks() throws Exception {
    ApiClient installer = client("installer", own.id);
    List<String> open = new ArrayList<>();
    for (Route route : routes()) {
      if (route.template.contains("{pool}") && route.call(installer, own, "").status() != 403) {
        open.add(route.name());
      }
    }
    assertThat(open)
        .containsExactlyInAnyOrder(
            "GET POOL",
            "GET POOL/gateways",
            "GET POOL/gateways/{asset}",
            "GET POOL/gateways/{asset}/check",
            "GET POOL/enrolments/choices",
            "POST POOL/gateways",
            "POST POOL/gateways/{asset}/check",
            "POST POOL/enrolments",
            "POST POOL/enrolments/preview");

    String gateways = "pools/" + own.id + "/gateways";
    assertThat(installer.send("POST", gateways, "{\"asset\": \"a\"}").orFail().text("password"))
        .isNotEmpty();
    stack.api().send("DELETE", gateways + "/a", "").orFail();
    assertThat(
            installer
                .send("POST", gateways + "?same_household=true", "{\"asset\": \"a\"}")
                .status())
        .isEqualTo(403);
  }

  @Test
  void anOperatorOfOnePoolCannotJoinAnothersGridOperator() throws Exception {
    try (PlayedDso dso = new PlayedDso(other.id + ".example", Examples.DAY.zone())) {
      JsonBuilder contract =
          dso.contract(new JsonBuilder().put("price_per_kwh", 1).put("prognoses", false))
              .put("max_kw", 2);
      stack.api().put("pools/" + other.id + "/contracts/south", contract).orFail();

      assertThat(
              client("operator", own.id)
                  .put("pools/" + own.id + "/contracts/south", contract)
                  .body())
          .contains("a pool in which you have no rights")
          .doesNotContain(other.id);
      stack.api().send("DELETE", "pools/" + other.id + "/contracts/south", "");
    }
  }

  private ApiClient client(String role, String pool) throws Exception {
    String token =
        stack
            .api()
            .send(
                "PUT",
                "tokens/of-" + pool,
                "{\"role\": \"%s\", \"pools\": [\"%s\"]}".formatted(role, pool))
            .orFail()
            .text("secret");
    return new ApiClient(stack.url(), token);
  }

  private List<Route> routes() throws Exception {
    JsonObject paths = stack.api().get("/q/openapi?format=json").json().object("paths");
    List<Route> routes =
        paths.names().stream()
            .flatMap(
                template ->
                    paths.object(template).names().stream()
                        .map(method -> new Route(method.toUpperCase(Locale.ROOT), template)))
            .toList();
    assertThat(routes).hasSizeGreaterThan(100);
    return routes;
  }
}
