package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.simulator.house.Drive;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Heat pumps that cool, with no signal to say so, in closed loop with each way of driving them. */
@Tag("slow")
class CoolingIT {
  @TempDir Path folder;

  @Test
  void theSharedCaseIsLeftAlone() throws IOException {
    Path cases = Folders.shared("cases/gateway");

    List<Map<String, Double>> homes =
        study(
            "--buildings-file",
            cases.resolve("cooling_homes.csv"),
            "--simulator",
            Folders.program("python3") + " " + cases.resolve("cooling_house.py"),
            "--weather",
            cases.resolve("cooling_weather.csv"),
            "--days",
            4);

    assertThat(homes)
        .hasSize(4)
        .allSatisfy(
            home ->
                assertThat(home)
                    .containsEntry("activations", 0.0)
                    .containsEntry("caused_violation_percent", 0.0));
  }

  @Test
  void homesThatHeatUntilMayAndCoolFromJuneStayInTheirBands() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("buildings.csv"),
            Stream.of(Drive.values())
                .flatMap(
                    drive ->
                        Stream.of(
                            drive + "-light,3,4,0.2," + drive, drive + "-heavy,3,8,0.25," + drive))
                .collect(
                    Collectors.joining(
                        ",20.5,25.5\n",
                        "name,max_power_kw,kwh_per_k,loss_kw_per_k,drive,comfort_min_c,comfort_max_c\n",
                        ",20.5,25.5\n")));

    List<Map<String, Double>> homes =
        study(
            "--buildings-file",
            file,
            "--simulator",
            Folders.program("python3")
                + " "
                + Folders.home().resolve("simulator/src/test/resources/reversible_house.py"),
            "--weather-start",
            "2026-05-01",
            "--days",
            75,
            "--seed",
            5);

    assertThat(homes)
        .hasSize(8)
        .allSatisfy(
            home -> {
              assertThat(home.get("activations"))
                  .as("it is steered while it heats")
                  .isGreaterThan(5);
              assertThat(home.get("caused_violation_percent")).isLessThanOrEqualTo(0.1);
            });
  }

  private List<Map<String, Double>> study(Object... options) throws IOException {
    Exit run =
        Exit.command(
            new StudyCommand(),
            Stream.concat(Stream.of("peak", "--out", folder.resolve("out")), Stream.of(options))
                .toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    List<List<String>> rows =
        Files.readAllLines(folder.resolve("out/homes.csv")).stream()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                Stream.of("activations", "caused_violation_percent")
                    .collect(
                        Collectors.toMap(
                            name -> name,
                            name -> Double.valueOf(row.get(rows.get(0).indexOf(name))))))
        .toList();
  }
}
