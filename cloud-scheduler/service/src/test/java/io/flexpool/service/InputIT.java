package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What is sent to the service counts, or the answer says that it does not. */
class InputIT {
  private static final LocalDay DAY = Examples.DAY;

  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  InputIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void aLimitCountsItsOtherLoad() throws Exception {
    pool.offerStores(DAY, List.of("a"));

    put("/requests/line", evening("limit", 10).put("other_load_kw", SlotValues.of(11))).orFail();
    pool.plan(DAY);

    JsonObject limit = pool.get(DAY, "/requests/line");
    assertThat(limit.text("status")).isEqualTo("not_met");
    assertThat(limit.number("short_kwh")).isEqualTo(1);
    assertThat(limit.values("other_load_kw")).isEqualTo(SlotValues.constant(96, 11));
  }

  @Test
  void aParameterCountsBesideABodyAndInAnyCase() throws Exception {
    assertThat(put("/requests/a?partial=True", evening("follow", -50)).orFail().flag("partial"))
        .isTrue();

    ApiClient.Answer refusal = put("/requests/a?partial=perhaps", evening("follow", -50));
    assertThat(refusal.status()).isEqualTo(400);
    assertThat(refusal.body()).contains("partial", "perhaps");
  }

  @Test
  void aPoolIsDeletedImmediatelyInAnyCase() throws Exception {
    pool.enrol("a", "");
    pool.status("a", 0);
    TestPool.eventually(
        () -> stack.api().get("pools/" + pool.id + "/progress").orFail().integer("online") == 1);
    stack.api().post("pools/" + pool.id + "/stop").orFail();

    assertThat(stack.api().send("DELETE", "pools/" + pool.id, "").status()).isEqualTo(409);
    assertThat(stack.api().send("DELETE", "pools/" + pool.id + "?immediately=True", "").status())
        .isEqualTo(204);
  }

  @Test
  void whatIsIgnoredIsAcceptedAndNamed() throws Exception {
    ApiClient.Answer answer =
        put("/requests/a?colour=red", evening("follow", -1).put("remark", 2).put("target_kw", 5));

    assertThat(answer.status()).isEqualTo(200);
    assertThat(answer.body())
        .contains("\"ignored\":[", "\"?colour\"", "\"remark\"", "\"target_kw\"");
    assertThat(put("/requests/a", evening("follow", -1)).orFail().has("ignored")).isFalse();
  }

  @Test
  void theControlGroupHasTheShareThatWasSet() throws Exception {
    pool.configure(new JsonBuilder().put("control_percent", 40));
    pool.offerStores(DAY, IntStream.range(0, 50).mapToObj(home -> "home-" + home).toList());

    put("/request?partial=true", evening("follow", -500)).orFail();
    JsonObject plan = pool.plan(DAY).orFail();

    assertThat(plan.list("activations", each -> each.text("asset")).stream().distinct())
        .hasSize(30);
  }

  @Test
  void aStalePageChangesAndWithdrawsNothing() throws Exception {
    String seen = put("/requests/a", evening("follow", -1)).orFail().text("version");
    String current =
        put("/requests/a?if_version=" + seen, evening("follow", -2)).orFail().text("version");

    assertThat(put("/requests/a?if_version=" + seen, evening("follow", -3)).status())
        .isEqualTo(409);
    assertThat(withdraw(seen).status()).isEqualTo(409);
    assertThat(pool.get(DAY, "/requests/a").values("request_kw").get(68)).isEqualTo(-2);
    assertThat(withdraw(current).orFail().text("status")).isEqualTo("withdrawn");
  }

  private ApiClient.Answer withdraw(String version) throws Exception {
    return stack.api().send("DELETE", pool.path(DAY, "/requests/a?if_version=" + version), "");
  }

  private ApiClient.Answer put(String path, JsonBuilder request) throws Exception {
    return stack.api().put(pool.path(DAY, path), request);
  }

  private static JsonBuilder evening(String kind, double kw) {
    return new JsonBuilder()
        .put("kind", kind)
        .put("kw", kw)
        .put("from", "17:00")
        .put("until", "18:00");
  }
}
