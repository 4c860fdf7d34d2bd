package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Studies on the example simulator that the docs offer, and on programs that misbehave. */
@Tag("slow")
class OutsideSimulatorIT {
  @TempDir Path folder;

  @Test
  void theExampleIsLearnedAndSteeredByEachDrive() throws IOException {
    String example =
        Folders.program("python3")
            + " '"
            + Folders.home().resolve("simulator/examples/house.py")
            + "'";

    Exit run =
        study(
            example, "--buildings-file", buildings(), "--days", 6, "--out", folder.resolve("out"));

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.json().number("peak_cut_kw")).isGreaterThan(1);
    assertThat(run.json().number("fewest_activations")).isPositive();
    assertThat(run.json().number("caused_violation_percent")).isLessThan(0.1);
    assertThat(ProcessHandle.current().descendants()).isEmpty();
  }

  @Test
  void theProgramGetsItsWholeRowAndOnlyTheInputsOfItsDrive() throws IOException {
    String program =
        script(
            """
            row = json.loads(input())
            log = open(os.path.join(os.path.dirname(__file__), row["name"] + ".log"), "a")
            print(json.dumps(row), file=log)
            for line in sys.stdin:
                log.write(line)
                print('{"indoor_c": null, "true_indoor_c": 21, "power_kw": 1, "hot_water": false}', flush=True)
            """);

    assertThat(
            study(program, "--buildings-file", buildings(), "--days", 1, "--strategy", "ripple")
                .exitCode())
        .isZero();

    assertThat(Files.readString(folder.resolve("blocked.log")))
        .contains(
            "\"Remark\": \"two words\"",
            "\"sg_ready\":-1",
            "\"time\":\"2026-01-22T12:00:00Z\",\"outdoor_c\":")
        .doesNotContainPattern("(_kw\":\\d|offset_k\":-)");
    assertThat(Files.readString(folder.resolve("limited.log")))
        .contains("\"power_limit_kw\":0.0")
        .doesNotContain("\"sg_ready\":-1");
    assertThat(Files.readString(folder.resolve("shifted.log")))
        .contains("\"temperature_offset_k\":-3.0");
    assertThat(Files.readString(folder.resolve("told.log"))).contains("\"power_setpoint_kw\":0.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sys.exit(3)                                      | ended with exit code 3
          time.sleep(600)                                  | did not answer within 2 s at 2025-12-31T23:00:00Z
          print("hello", flush=True); time.sleep(600)      | answered 'hello' at 2025-12-31T23:00:00Z
          print("x" * 9999, flush=True); time.sleep(600)   | a line of over 4096 bytes
          print('{"true_indoor_c": 21}')                   | power_kw is missing
          print('{"true_indoor_c": 21, "power_kw": 1500}') | power_kw must be from 0 to
          """)
  void aProgramThatMisbehavesEndsTheStudyWithItsCause(String line, String message)
      throws IOException {
    Exit run =
        study(
            script("input(); input()\n" + line),
            "--buildings",
            2,
            "--days",
            1,
            "--simulator-timeout",
            2);

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("error: the simulator of house-", message);
    await().until(() -> ProcessHandle.current().descendants().findAny().isEmpty());
  }

  @Test
  void mistakesInTheOptionsAreNamed() throws IOException {
    assertThat(study(folder.resolve("none").toString(), "--buildings", 1).err())
        .contains("--simulator: Cannot run program");
    assertThat(study("'open").err()).contains("--simulator has a quote that is not closed");
    assertThat(study("any", "--strategy", "foresight").err()).contains("must know the true houses");
    Path file =
        Files.writeString(folder.resolve("bad.csv"), "name,max_power_kw,drive\na,3,sg-redy\n");
    assertThat(study("any", "--buildings-file", file).err())
        .contains("bad.csv: line 2: drive must be one of");
  }

  private Path buildings() throws IOException {
    return Files.writeString(
        folder.resolve("buildings.csv"),
        """
        name,capacity_kwh_per_k,conductance_kw_per_k,max_power_kw,nominal_cop,drive,comfort_min_c,comfort_max_c,Remark
        blocked,8,0.2,3,4,sg_ready,,,two words
        limited,5,0.18,3,4,power_limit,19.5,23,
        shifted,12,0.22,3,4,temperature_offset,,,
        told,7,0.15,2.5,4,,19,24,
        """);
  }

  private String script(String body) throws IOException {
    return Folders.program("python3")
        + " \""
        + Files.writeString(folder.resolve("my model.py"), "import json, os, sys, time\n" + body)
        + "\"";
  }

  private static Exit study(String simulator, Object... options) {
    return Exit.command(
        new StudyCommand(),
        Stream.concat(Stream.of("peak", "--json", "--simulator", simulator), Stream.of(options))
            .toArray());
  }
}
