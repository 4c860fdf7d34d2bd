package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.json.JsonObject;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A short seeded study of field homes, which pins its results and guards the orderings that
 * docs/study.md measures.
 */
@Tag("slow")
class FieldStudyIT {
  @Test
  void theDefaultLiesBetweenRippleAndForesightAndKeepsItsPromises(@TempDir Path folder)
      throws IOException {
    JsonObject ours = field("--out", folder, "--control-percent", 10);
    JsonObject ripple = field("--strategy", "ripple");
    JsonObject foresight = field("--strategy", "foresight");

    new Pinned(ours)
        .near("peak_cut_kw", 27.77)
        .near("given_kwh", 1228)
        .near("committed_kwh", 786)
        .near("kept_hours_percent", 100);
    new Pinned(ripple).near("caused_violation_percent", 4.45);
    new Pinned(foresight).near("peak_cut_kw", 33.09);
    assertThat(ours.number("peak_cut_kw"))
        .isGreaterThan(ripple.number("peak_cut_kw"))
        .isBetween(0.4 * foresight.number("peak_cut_kw"), foresight.number("peak_cut_kw"));
    assertThat(ours.number("higher_peak_days_percent")).isZero();
    assertThat(ours.number("kept_hours_percent")).isGreaterThanOrEqualTo(85);
    assertThat(ours.number("caused_violation_percent"))
        .isLessThan(0.1)
        .isLessThan(ripple.number("caused_violation_percent") / 10);
    assertThat(ours.number("control_bias_percent")).isBetween(-30.0, 30.0);
    assertThat(keptPercent(folder.resolve("slots.csv")))
        .isCloseTo(ours.number("kept_hours_percent"), within(1e-9));
    assertThat(Files.readString(folder.resolve("homes.csv")))
        .contains("sg_ready", "power_limit", "temperature_offset", "floor", "radiators", "on_off");
  }

  @Test
  void blocksAloneCutThePeakAndMoreConfidenceCommitsLess() {
    JsonObject even = field("--drive", "sg_ready", "--confidence", 0.5);
    JsonObject sure = field("--drive", "sg_ready", "--confidence", 0.99);

    new Pinned(even).near("peak_cut_kw", 27.67).near("committed_kwh", 1094);
    new Pinned(sure).near("peak_cut_kw", 27.69).near("committed_kwh", 430);
    assertThat(even.number("peak_cut_kw"))
        .isGreaterThan(0.4 * field("--strategy", "foresight").number("peak_cut_kw"));
    assertThat(sure.number("committed_kwh")).isLessThan(0.7 * even.number("committed_kwh"));
    assertThat(sure.number("kept_hours_percent"))
        .isGreaterThan(even.number("kept_hours_percent"))
        .isGreaterThanOrEqualTo(95);
  }

  @Test
  void costSavesWithRoomsAsWarmAndALimitHoldsBesideIt(@TempDir Path folder) throws IOException {
    Path prices =
        Files.writeString(
            folder.resolve("prices.csv"),
            IntStream.range(0, 24 * 14)
                .mapToObj(
                    hour ->
                        Instant.parse("2026-01-20T00:00:00Z").plusSeconds(3600L * hour)
                            + ","
                            + (hour % 24 >= 15 && hour % 24 < 19 ? 250 : 70))
                .collect(Collectors.joining("\n", "time,price (EUR/MWh)\n", "\n")));
    JsonObject ours =
        studyOf(
            "cost",
            "--homes",
            "field",
            "--buildings",
            30,
            "--days",
            6,
            "--seed",
            7,
            "--prices",
            prices,
            "--limit-share",
            1);

    new Pinned(ours).near("saving_percent", 16.05);
    assertThat(ours.number("saving_percent")).isGreaterThan(3);
    assertThat(ours.number("mean_room_shift_k")).isGreaterThan(-0.1);
    assertThat(ours.number("limit_held_percent")).isGreaterThan(97);
    assertThat(ours.number("twins_limit_held_percent")).isLessThan(80);
  }

  @Test
  void stationsAreHeldAndFeedbackAddsToThePlan(@TempDir Path folder) throws IOException {
    List<Object> pool =
        List.of(
            "--homes",
            "field",
            "--buildings",
            24,
            "--days",
            8,
            "--seed",
            7,
            "--stations",
            2,
            "--billing-period",
            "month");
    JsonObject ours = study(Stream.concat(pool.stream(), Stream.of("--out", folder)).toArray());
    JsonObject planAlone =
        study(Stream.concat(pool.stream(), Stream.of("--without", "feedback")).toArray());

    assertThat(ours.number("station_excess_gone_percent")).isGreaterThanOrEqualTo(90);
    assertThat(ours.number("monthly_peak_cut_kw"))
        .isGreaterThan(planAlone.number("monthly_peak_cut_kw"));
    assertThat(
            Files.readAllLines(folder.resolve("stations.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .mapToDouble(
                    row -> Math.max(Double.parseDouble(row[3]) - Double.parseDouble(row[2]), 0) / 4)
                .sum())
        .isPositive()
        .isCloseTo(ours.number("twins_station_excess_kwh"), within(0.05));
  }

  @Test
  void anUnsteeredHomeIsItsTwin() {
    JsonObject none = field("--strategy", "none");

    assertThat(
            List.of(
                none.number("extra_energy_percent"),
                none.number("peak_cut_kw"),
                none.number("caused_violation_percent")))
        .allMatch(value -> Math.abs(value) < 1e-9);
  }

  @Test
  void recordedHomesAreReplayedAndSteered() {
    Path homes = Folders.shared("data/homes");
    JsonObject ours = study("--recorded", homes, "--days", 70);

    assertThat(ours.text("study")).contains("7 assets (recorded homes)");
    assertThat(ours.number("peak_cut_kw"))
        .isBetween(
            0.1,
            study("--recorded", homes, "--days", 70, "--strategy", "foresight")
                .number("peak_cut_kw"));
    assertThat(ours.number("caused_violation_percent")).isLessThan(0.2);
  }

  /** Worked out afresh from the exported slots, as an outsider would. */
  private static double keptPercent(Path slots) throws IOException {
    List<String> lines = Files.readAllLines(slots);
    List<String> header = List.of(lines.get(0).split(",", -1));
    double[] committed = new double[(lines.size() - 1) / 4];
    double[] given = new double[committed.length];
    for (int t = 0; t < lines.size() - 1; t++) {
      String[] cells = lines.get(t + 1).split(",", -1);
      ToDoubleFunction<String> cell = name -> Double.parseDouble(cells[header.indexOf(name)]);
      committed[t / 4] -= cell.applyAsDouble("committed_kw");
      given[t / 4] += cell.applyAsDouble("baseline_pool_kw") - cell.applyAsDouble("actual_pool_kw");
    }
    double least = Arrays.stream(committed).max().orElseThrow() / 10;
    return IntStream.range(0, committed.length)
        .filter(hour -> committed[hour] >= least)
        .map(hour -> given[hour] >= 0.9 * committed[hour] ? 100 : 0)
        .average()
        .orElseThrow();
  }

  private static JsonObject field(Object... more) {
    return study(
        Stream.concat(
                Stream.of("--homes", "field", "--buildings", 45, "--days", 10, "--seed", 7),
                Stream.of(more))
            .toArray());
  }

  private static JsonObject study(Object... options) {
    return studyOf("peak", options);
  }

  private static JsonObject studyOf(String objective, Object... options) {
    Exit run =
        Exit.command(
            new StudyCommand(),
            Stream.concat(Stream.of(objective, "--json"), Stream.of(options)).toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.json();
  }
}
