package io.flexpool.protocols.openadr;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonSource;
import io.flexpool.protocols.http.Endpoint;
import io.flexpool.protocols.play.PlayedVtn;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prism serves a specification, and refuses each request that breaks it. */
class PrismIT {
  @ParameterizedTest
  @ValueSource(strings = {"3.0.1", "3.1.0"})
  void everyRequestThatWeSendPasses(String number, @TempDir Path folder) throws Exception {
    Path prism = Folders.home().resolve("node_modules/.bin/prism");
    Path specification = Folders.shared("specs/openadr/" + number + "/openadr3.yaml");
    Folders.require(Files.exists(prism), "Prism, from npm ci");
    int port = Mosquitto.freePort();
    Path log = folder.resolve("log");
    Process server =
        new ProcessBuilder(
                prism.toString(),
                "mock",
                "--multiprocess=false",
                "-h",
                "127.0.0.1",
                "-p",
                "" + port,
                specification.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> Files.readString(log).contains("is listening"));
      URI url = URI.create("http://127.0.0.1:" + port);
      Version version = Version.of(number);
      VtnClient client =
          new VtnClient(
              new Endpoint(
                  Endpoint.newClient(),
                  new Endpoint.Credentials(url.resolve("/auth/token"), "a pool", "s&cr=t")),
              url,
              version,
              "GROUP",
              List.of("north east", "b"));

      String program = client.programs().keySet().iterator().next();
      assertThat(client.event(client.events(program).keySet().iterator().next())).isPresent();
      if (version == Version.V3_1) {
        assertThat(client.register("our pool")).containsExactly("north east", "b");
      }
      List<String> reports = reports(version);
      for (String report : reports) {
        client.send(report, true);
      }

      assertThat(Files.readString(log)).doesNotContain("did not pass", "Violation: request");
      assertThat(reports).hasSize(7);
      assertThatThrownBy(
              () -> client.send(reports.get(0).replace("\"resources\"", "\"resource\""), false))
          .hasMessageContaining("answered 400");
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private static List<String> reports(Version version) {
    JsonBuilder json =
        PlayedVtn.event(DAY.start(), "PT1H", "SIMPLE", 1)
            .put("id", "event-1")
            .put("duration", "PT2H")
            .put(
                "reportDescriptors",
                List.of(
                    "USAGE",
                    "DEMAND",
                    "READING",
                    "BASELINE",
                    "DELTA_USAGE",
                    "USAGE_FORECAST",
                    "LOAD_SHED_DELTA_AVAILABLE"),
                type ->
                    new JsonBuilder()
                        .put("payloadType", type)
                        .put("numIntervals", 2)
                        .put("repeat", -1));
    Event event =
        Event.read(
            JsonSource.parseOwn(json.toString()),
            JsonSource.parseOwn("{}"),
            new Terms(9, SlotValues.of(), false),
            DAY.start(),
            "pool");
    Reports reports =
        new Reports(
            version,
            "our pool",
            (figure, slot) -> slot.isBefore(DAY.slotStart(4)) ? -1.5 : Double.NaN);
    return event.reports().stream()
        .map(
            request ->
                reports
                    .write(
                        event,
                        request,
                        request.due(event.timeline(), null, DAY.slotStart(9)).get(0))
                    .toString())
        .toList();
  }
}
