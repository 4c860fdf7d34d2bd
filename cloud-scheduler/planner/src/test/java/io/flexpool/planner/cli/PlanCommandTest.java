package io.flexpool.planner.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonObject;
import io.flexpool.message.Messages;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.time.LocalDay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  private static final String AUTHORS =
      """
      {"type": "fixed_time", "data": {
        "x": {"steps": 6, "baseline": [1, 1, 1], "min_traj": [-1, -1, -1], "max_traj": [2, 2, 2]},
        "y": {"steps": 6, "baseline": [1, 1, 1], "min_traj": [-1, NaN, -1], "max_traj": [2, 2, 2]}}}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2026-03-29, 92", "2026-01-22, 96", "2026-10-25, 100"})
  void offersPickTheirOwnDayOutOfALongerSeries(String date, int slots) throws IOException {
    LocalDay day = Examples.day(date);
    Path load =
        write(
            "load.csv",
            Examples.powerCsv(day.slotStart(-96), Examples.block(300, 96 + 88, 96 + 92, 10)));
    Exit run = plan("peak", "--envelopes", offers(day), "--load", load, "--target-kw", 0, "--json");
    assertThat(run.exitCode()).isZero();
    assertThat(run.json().number("objective")).isEqualTo(8);
    assertThat(run.json().values("committed_kw")).isEqualTo(Examples.block(slots, 88, 92, -2));
  }

  @Test
  void anUnmetRequestExitsWith3AndListsTheSlots() throws IOException {
    Path request =
        write(
            "request.csv", Examples.powerCsv(Examples.DAY.start(), Examples.block(96, 72, 73, -5)));
    Exit run = plan("follow", "--envelopes", offers(Examples.DAY), "--request", request);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.out()).contains("cannot be met").containsPattern("72 +18:00 +-5.000 +3.000");

    Exit partial =
        plan(
            "follow",
            "--envelopes",
            offers(Examples.DAY),
            "--request",
            request,
            "--partial",
            "--dispatch",
            "least-squares",
            "--json");
    assertThat(partial.exitCode()).isZero();
    assertThat(partial.json().number("objective")).isEqualTo(0.5);
  }

  @Test
  void aBadEnvelopeIsNamedAndCanBeSkipped() throws IOException {
    Path envelopes = write("envelopes.json", AUTHORS);
    Path production =
        write("pv.csv", Examples.powerCsv(Examples.DAY.start(), SlotValues.of(0, 9, 9)));
    Exit strict = plan("self-consumption", "--envelopes", envelopes, "--production", production);
    assertThat(strict.exitCode()).isEqualTo(2);
    assertThat(strict.err()).contains("envelopes.json: asset 'y': min_traj[1]");

    Exit lenient =
        plan(
            "self-consumption",
            "--envelopes",
            envelopes,
            "--production",
            production,
            "--skip-bad",
            "--json");
    assertThat(lenient.json().number("objective")).isEqualTo(1);
    assertThat(lenient.json().list("refused", each -> each.text("cause")))
        .containsExactly("not_finite");
  }

  @Test
  void aSeriesThatDoesNotFitIsRefused() throws IOException {
    Path load =
        write("load.csv", Examples.powerCsv(Examples.DAY.start(), SlotValues.constant(90, 1)));
    assertThat(
            plan(
                    "peak",
                    "--envelopes",
                    offers(Examples.DAY),
                    "--load",
                    load,
                    "--target-kw",
                    0,
                    "--skip-bad")
                .err())
        .contains("load.csv has no value for slots 90-95");
    assertThat(
            plan("peak", "--envelopes", write("e.json", AUTHORS), "--load", load, "--target-kw", 0)
                .err())
        .contains("has 3 slots, but the series has 90");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--gap=2", "--time-limit=0", "--solver=best", "--gap=NaN"})
  void badOptionsExitWith2(String option) {
    Exit run = plan("peak", "--envelopes", "e", "--load", "l", "--target-kw", 1, option);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(option.substring(0, option.indexOf('=')));
  }

  @Test
  void aCostIsInThePricesCurrencyAndAMissingPriceIsNeverZero() throws IOException {
    String csv =
        Examples.powerCsv(
                Examples.DAY.start(), Examples.block(96, 72, 78, 200).map(price -> 50 + price))
            .replaceFirst("kw", "chf_per_mwh");

    JsonObject plan =
        plan(
                "cost",
                "--envelopes",
                offers(Examples.DAY),
                "--prices",
                write("prices.csv", csv),
                "--json")
            .json();

    assertThat(plan.text("unit")).isEqualTo("CHF");
    // Two homes move 1 kW for 1.5 hours, from 250 to 50 a MWh. Either may take in 0.75 kWh too
    // many.
    assertThat(plan.number("objective")).isBetween(-0.601, -0.524);
    Exit gap =
        plan(
            "cost",
            "--envelopes",
            offers(Examples.DAY),
            "--prices",
            write("gap.csv", csv.replaceFirst(",250.0", ",")));
    assertThat(gap.exitCode()).isEqualTo(2);
    assertThat(gap.err()).contains("gap.csv has no value for slot 72");
  }

  @Test
  void anEmptySlotHasNoLimitAndALimitOutOfReachExitsWith3() throws IOException {
    String csv =
        "time,kw\n2026-01-22T17:45+01:00,\n2026-01-22T18:00+01:00,%s\n2026-01-22T18:15+01:00,9\n";

    Exit kept =
        plan(
            "limit",
            "--envelopes",
            offers(Examples.DAY),
            "--limit",
            write("limit.csv", csv.formatted(2.5)),
            "--json");
    Exit passed =
        plan(
            "limit",
            "--envelopes",
            offers(Examples.DAY),
            "--limit",
            write("low.csv", csv.formatted(0)),
            "--json");

    assertThat(List.of(kept.exitCode(), passed.exitCode())).containsExactly(0, 3);
    assertThat(kept.json().values("committed_kw")).isEqualTo(Examples.block(96, 72, 73, -1.5));
    assertThat(passed.json().list("shortfalls", each -> each.number("short_kw")))
        .containsExactly(2.0);
  }

  private Path offers(LocalDay day) throws IOException {
    return write(
        "offers.json",
        Messages.OFFER.write(Examples.offer("a", day))
            + "\n"
            + Messages.OFFER.write(Examples.offer("b", day)));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static Exit plan(Object... args) {
    return Exit.command(new PlanCommand(), args);
  }
}
