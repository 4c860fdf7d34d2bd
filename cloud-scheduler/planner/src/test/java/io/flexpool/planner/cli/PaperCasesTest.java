package io.flexpool.planner.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's first three days, judged by a checker that shares no code with the planner. */
class PaperCasesTest {
  @ParameterizedTest
  @CsvSource({
    "1, peak, load, 265.947, 265.947",
    "2, peak, load, 322.251, 335.513",
    "3, peak, load, 338.557, 346.527",
    "1, self-consumption, production, , 586.78",
    "2, self-consumption, production, , 60.83",
    "3, self-consumption, production, , 125.71",
    "1, follow, request, , 49"
  })
  void plansAreValidAndAtLeastAsGoodAsThePapers(
      int day, String kind, String series, String target, double paper, @TempDir Path folder)
      throws Exception {
    Path envelopes = Folders.shared("cases/day-" + day + "/envelopes.json");
    Path csv = envelopes.resolveSibling(series + ".csv");
    Path plan = folder.resolve("plan.json");

    List<Object> args =
        new ArrayList<>(List.of(kind, "--envelopes", envelopes, "--" + series, csv, "--json"));
    List<Object> check =
        new ArrayList<>(
            List.of(
                Folders.program("python3"),
                Folders.shared("tools/check-plan"),
                envelopes,
                kind,
                csv,
                plan));
    if (target != null) {
      args.addAll(List.of("--target-kw", target));
      check.add(target);
    }
    Exit run = Exit.command(new PlanCommand(), args.toArray());
    Files.writeString(plan, run.out());

    Exit verdict = Exit.program(check.toArray());
    assertThat(verdict.out()).as(verdict.err()).startsWith("valid");
    assertThat(
            (run.json().number("objective") - paper) * (kind.equals("self-consumption") ? -1 : 1))
        .isLessThan(1e-6);
  }
}
