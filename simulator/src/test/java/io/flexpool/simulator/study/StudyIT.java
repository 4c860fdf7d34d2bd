package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.cli.Commands;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Short seeded studies on generated houses, weather and load. */
@Tag("slow")
class StudyIT {
  @Test
  void theDefaultCutsMoreThanThePaperWhichCutsMoreThanGreedy(@TempDir Path folder)
      throws IOException {
    JsonObject ours = study("peak", "--out", folder.toString());
    JsonObject paper = study("peak", "--strategy", "paper", "--risk", "1");
    JsonObject greedy = study("peak", "--strategy", "greedy");

    new Pinned(ours).near("peak_cut_kw", 7.57).near("given_kwh", 144.2);
    new Pinned(paper).near("peak_cut_kw", 5.85).near("given_kwh", 93.6);
    assertThat(ours.number("peak_cut_kw")).isGreaterThan(1.05 * paper.number("peak_cut_kw"));
    assertThat(paper.number("peak_cut_kw")).isGreaterThan(greedy.number("peak_cut_kw"));
    assertThat(ours.number("comfort_violation_percent")).isLessThan(0.05);
    assertThat(ours.number("delivered_percent")).isGreaterThan(95);
    assertThat(Files.readAllLines(folder.resolve("slots.csv"))).hasSize(1 + 5 * 96);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("<svg")
        .doesNotContain("src=");
  }

  @Test
  void theDefaultUsesMorePvThanThePaperAndKeepsTheBand() {
    JsonObject ours = study("self-consumption");

    new Pinned(ours).near("self_consumed", 0.861).near("given_kwh", 408);
    assertThat(ours.number("self_consumed"))
        .isGreaterThan(
            study("self-consumption", "--strategy", "paper", "--risk", "0.5")
                .number("self_consumed"));
    assertThat(ours.number("comfort_violation_percent")).isLessThan(0.1);
  }

  @Test
  void withoutStoresShiftsCutThePeak() {
    new Pinned(study("peak", "--without", "store"))
        .near("peak_cut_kw", 6.88)
        .near("given_kwh", 106.7);
  }

  @Test
  void tanksAndBatteriesServeInOnePoolWithHouses() {
    JsonObject mixed =
        study("self-consumption", "--tanks", "2", "--batteries", "2", "--pv-kwp", "200");

    new Pinned(mixed).near("self_consumed", 0.767).near("given_kwh", 595);
    assertThat(mixed.number("fewest_activations")).isPositive();
    assertThat(mixed.number("delivered_percent")).isGreaterThan(90);
    assertThat(mixed.number("comfort_violation_percent")).isLessThan(0.1);
  }

  private static JsonObject study(String... arguments) {
    StringWriter out = new StringWriter();
    String[] all =
        Stream.concat(
                Stream.of(arguments),
                Stream.of("--buildings", "10", "--days", "5", "--target-factor", "1", "--json"))
            .toArray(String[]::new);
    assertThat(
            Commands.run(
                new StudyCommand(), new PrintWriter(out), new PrintWriter(new StringWriter()), all))
        .isZero();
    return JsonSource.parseOwn(out.toString());
  }
}
