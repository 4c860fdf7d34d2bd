package io.flexpool.simulator.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.json.JsonObject;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class DemoIT {
  @Test
  void aDayLowersThePeakKeepsItsPromiseAndKeepsHomesComfortable() throws Exception {
    JsonObject result = demo("--days", 1, "--homes", "paper");
    assertThat(result.integer("offers_received")).isEqualTo(result.integer("buildings"));
    assertThat(result.number("committed_kwh")).isGreaterThan(20);
    assertThat(result.number("delivered_kwh") / result.number("committed_kwh"))
        .isBetween(0.85, 1.15);
    assertThat(result.number("actual_peak_kw"))
        .isLessThan(0.95 * result.number("baseline_peak_kw"));
    assertThat(result.number("comfort_violation_percent")).isLessThanOrEqualTo(0.1);
  }

  @Test
  void fieldHomesAreTheDefaultAndGiveWhatIsFirm() throws Exception {
    JsonObject result = demo("--days", 1);

    // Homes that come near their comfort limits by themselves are not tested, and so do not offer.
    assertThat(result.integer("offers_received")).isBetween(30, result.integer("buildings") - 1);
    assertThat(result.number("firm_kwh")).isGreaterThan(20);
    assertThat(result.number("net_effect_kwh")).isGreaterThan(0.9 * result.number("firm_kwh"));
    assertThat(result.number("actual_peak_kw")).isLessThan(result.number("baseline_peak_kw"));
    assertThat(result.number("caused_violation_percent")).isLessThan(0.3);
  }

  @Test
  void realFilesRunThroughAClockChange() throws Exception {
    JsonObject result =
        demo(
            "--days",
            2,
            "--buildings",
            6,
            "--objective",
            "self-consumption",
            "--weather",
            Folders.shared("data/weather-lausanne.csv"),
            "--weather-start",
            "2019-03-30",
            "--load",
            Folders.shared("data/load-neuchatel.csv"),
            "--load-start",
            "2026-01-12");
    assertThat(result.list("days", day -> day.text("day")))
        .containsExactly("2019-03-30", "2019-03-31");
    assertThat(result.number("self_consumed"))
        .isGreaterThan(result.number("baseline_self_consumed"));
  }

  @ParameterizedTest
  @CsvSource({"2026-03-28, 2, 96 92", "2026-10-25, 1, 100"})
  void aUftpConversationRunsFromRequestToSettlementOnDaysOfEachLength(
      String first, int days, String slots) throws Exception {
    Exit run =
        run(
            "--days",
            days,
            "--buildings",
            8,
            "--homes",
            "paper",
            "--grid-operator",
            "uftp",
            "--weather-start",
            first);

    for (String count : slots.split(" ", -1)) {
      assertThat(run.err()).containsPattern("a day of " + count + " slots; ordered .*: Accepted");
    }
    assertThat(run.err().lines().filter(line -> line.contains("UFTP: settled")))
        .hasSize(days)
        .allMatch(line -> line.endsWith(": Accepted"));
    assertThat(
            run.json()
                .list("days", day -> day.number("net_effect_kwh") / day.number("committed_kwh")))
        .allMatch(share -> share > 0.9);
  }

  @Test
  void anOpenAdrEventIsDeliveredAndReported() throws Exception {
    Exit run = run("--days", 1, "--buildings", 5, "--homes", "paper", "--grid-operator", "openadr");

    assertThat(run.err()).contains("reported a DELTA_USAGE of -");
    assertThat(run.json().number("net_effect_kwh"))
        .isGreaterThan(0.85 * run.json().number("requested_kwh"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"are learning", "heat pumps draw"})
  void ctrlCLeavesNoProcessAndNoFileBehind(String moment, @TempDir Path folder) throws Exception {
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Path log = folder.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(Folders.launcher().toString(), "demo", "--buildings", "3")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("FLEXPOOL_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
    Process demo = builder.start();
    try {
      await().atMost(Duration.ofMinutes(3)).until(() -> Files.readString(log).contains(moment));
      List<ProcessHandle> started =
          Stream.concat(
                  demo.descendants(),
                  ProcessHandle.allProcesses()
                      .filter(
                          process ->
                              process
                                  .info()
                                  .commandLine()
                                  .orElse("")
                                  .contains(temporary + "/flexpool-")))
              .toList();
      assertThat(started).hasSizeGreaterThanOrEqualTo(2);

      // A job that a shell put in the background ignores SIGINT. The JVM treats SIGTERM alike.
      Exit.program("kill", "-INT", demo.pid());
      demo.destroy();

      assertThat(demo.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(started).allMatch(process -> process.info().commandLine().isEmpty());
      assertThat(temporary).isDirectoryNotContaining("glob:**/flexpool-*");
      assertThat(Files.readString(log)).doesNotContain("Exception");
    } finally {
      demo.destroy();
    }
  }

  private static JsonObject demo(Object... options) throws Exception {
    return run(options).json();
  }

  private static Exit run(Object... options) throws Exception {
    Exit run =
        Exit.program(
            Stream.concat(Stream.of(Folders.launcher(), "demo", "--json"), Arrays.stream(options))
                .toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }
}
