package io.flexpool.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs {@code agent envelope} on measured homes. */
@Tag("slow")
class RecordedHomesIT {
  @Test
  void tomorrowsBaselineIsCloseAndUnbiased() throws Exception {
    Exit run =
        Exit.program(
            Folders.program("python3"),
            Folders.shared("tools/score-baselines"),
            Folders.shared("data/homes"));

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.json().number("error")).isLessThanOrEqualTo(0.255);
    assertThat(run.json().number("bias")).isBetween(-0.03, 0.03);
  }

  @ParameterizedTest
  @CsvSource({
    "uk-44, 2026-01-10, Europe/London",
    "uk-117, 2026-01-10, Europe/London",
    "uk-351, 2026-01-10, Europe/London",
    "uk-587, 2026-01-10, Europe/London",
    "uk-810, 2026-01-10, Europe/London",
    "us-backup-heater, 2023-01-12, America/New_York",
    "us-cycling, 2016-02-20, America/New_York"
  })
  void eachGetsAWholeOfferFromAForecastWithoutIrradiance(
      String home, String day, String zone, @TempDir Path folder) throws IOException {
    Path history = Folders.shared("data/homes/" + home + ".csv");
    Path forecast =
        Files.write(
            folder.resolve("forecast.csv"),
            Files.readAllLines(history).stream()
                .map(line -> line.split(",", -1))
                .map(cells -> cells[0] + "," + cells[2])
                .toList());
    Function<Integer, JsonObject> offer =
        kw -> {
          Exit run =
              Exit.command(
                  new AgentCommand(),
                  "envelope",
                  "--history",
                  history,
                  "--forecast",
                  forecast,
                  "--day",
                  day,
                  "--zone",
                  zone,
                  "--max-power-kw",
                  kw,
                  "--json");
          assertThat(run.exitCode()).as(run.err()).isZero();
          return run.json();
        };

    JsonObject json = offer.apply(4);
    Offer whole = Messages.OFFER.read(json);
    assertThat(whole.flexibility().baselineKw().absoluteKwh()).isGreaterThan(1);
    assertThat(whole.detail().errorKw().max()).isPositive();
    assertThat(whole.flexibility().store()).isNotNull();
    assertThat(whole.flexibility().shifts()).isNotNull();
    assertThat(offer.apply(40).object("trust").number("down"))
        .isCloseTo(json.object("trust").number("down"), within(1e-6));
  }
}
