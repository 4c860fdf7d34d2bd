package io.flexpool.protocols.openadr;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The client against servers that behave as the known implementations do. */
class VtnClientTest {
  @ParameterizedTest
  @EnumSource
  void onlyEventsOfTheProgramForUsOrForEveryoneAreTaken(PlayedVtn.Like like) throws IOException {
    try (PlayedVtn vtn = new PlayedVtn(like)) {
      vtn.addProgram("1", new JsonBuilder());
      vtn.addProgram("2", targeted(like, "south"));
      for (int i = 0; i < 60; i++) {
        vtn.put("south-" + i, event().putAll(targeted(like, "south")));
        vtn.put("north-" + i, event().putAll(targeted(like, "north")));
      }
      vtn.put("everyone", event());
      vtn.put("other-program", event().put("programID", "1").putAll(targeted(like, "north")));
      VtnClient client = client(vtn, like);
      if (like != PlayedVtn.Like.REFERENCE_3_0) {
        assertThat(client.register("pool")).containsExactly("north");
      }

      assertThat(client.programs()).containsOnlyKeys("0", "1");
      assertThat(client.events("0").keySet())
          .hasSize(61)
          .allMatch(id -> id.startsWith("north") || id.equals("everyone"));
      assertThat(client.event("north-0")).isPresent();
      vtn.put("north-0", event().putAll(targeted(like, "elsewhere")));
      assertThat(client.event("north-0")).isEmpty();
    }
  }

  @Test
  void eventsWithTargetsShowOnceWeAreAVenAndWeRegisterOnce() throws IOException {
    PlayedVtn.Like like = PlayedVtn.Like.REFERENCE_3_1;
    try (PlayedVtn vtn = new PlayedVtn(like)) {
      vtn.put("ours", event().putAll(targeted(like, "north")));
      VtnClient client = client(vtn, like);
      assertThat(client.events("0")).isEmpty();

      client.register("pool");
      client.register("pool");

      assertThat(client.events("0")).containsOnlyKeys("ours");
      assertThat(vtn.vens()).containsExactly("pool");
    }
  }

  @Test
  void reportsOfTwoEventsAndTwoClientsHaveNamesOfTheirOwn() throws IOException {
    PlayedVtn.Like like = PlayedVtn.Like.OPENLEADR_RS;
    try (PlayedVtn vtn = new PlayedVtn(like)) {
      VtnClient client = client(vtn, like);
      for (String event : List.of("a", "b", "c".repeat(127) + "1", "c".repeat(127) + "2")) {
        client.send(report(event, "one"), false);
        client.send(report(event, "two"), false);
      }
      client.send(report("a", "one"), true);

      assertThat(vtn.reports())
          .hasSize(8)
          .allMatch(each -> each.text("reportName").length() <= 128);
      assertThatThrownBy(() -> client.send(report("a", "one"), false)).hasMessageContaining("409");
    }
  }

  private static String report(String id, String client) {
    Event event =
        Event.read(
            JsonSource.parseOwn(
                event()
                    .put("id", id)
                    .put(
                        "reportDescriptors",
                        List.of("USAGE"),
                        type -> new JsonBuilder().put("payloadType", type))
                    .toString()),
            JsonSource.parseOwn("{}"),
            new Terms(9, SlotValues.of(), false),
            DAY.start(),
            client);
    ReportRequest request = event.reports().get(0);
    return new Reports(Version.V3_1, client, (figure, slot) -> 1)
        .write(event, request, request.due(event.timeline(), null, DAY.slotStart(9)).get(0))
        .toString();
  }

  private static JsonBuilder event() {
    return PlayedVtn.event(DAY.start(), "PT1H", "IMPORT_CAPACITY_LIMIT", 5);
  }

  private static JsonBuilder targeted(PlayedVtn.Like like, String target) {
    return JsonSource.parseOwn(
        (like == PlayedVtn.Like.REFERENCE_3_0
                ? "{'targets':[{'type':'GROUP','values':['" + target + "']}]}"
                : "{'targets':['" + target + "']}")
            .replace('\'', '"'))
        .toBuilder();
  }

  private static VtnClient client(PlayedVtn vtn, PlayedVtn.Like like) {
    JsonObject contract = JsonSource.parseOwn(vtn.contract("", new JsonBuilder()).toString());
    URI url = URI.create(contract.text("url"));
    return new VtnClient(
        new Endpoint(
            Endpoint.newClient(),
            new Endpoint.Credentials(
                url.resolve("/auth/token"), "pool", contract.text("client_secret"))),
        url,
        like == PlayedVtn.Like.REFERENCE_3_0 ? Version.V3_0 : Version.V3_1,
        "GROUP",
        List.of("north"));
  }
}
