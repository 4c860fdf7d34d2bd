package io.flexpool.simulator.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.time.ClockSpan;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The money of small studies, checked as an outsider would. */
class BusinessCaseIT {
  private static final ZoneId ZONE = Examples.ZURICH;

  @TempDir Path folder;

  @Test
  void aMonthlyBillThatIsWorkedOutByHandAgreesToTheCent() throws IOException {
    JsonObject result =
        study(
                "cost",
                "--days",
                5,
                "--weather-start",
                "2026-01-29",
                "--prices",
                prices(),
                "--fee-per-kwh",
                "0.05",
                "--peak-charge-per-kw",
                10,
                "--gateway-cost",
                300,
                "--operating-cost",
                12,
                "--tariff",
                "flat:0.3")
            .json();
    String report = Files.readString(folder.resolve("report.html"));

    BigDecimal saving = BigDecimal.ZERO;
    Map<String, List<Map<String, String>>> months =
        rows(folder.resolve("slots.csv")).stream()
            .collect(
                Collectors.groupingBy(
                    row -> YearMonth.from(Instant.parse(row.get("time")).atZone(ZONE)).toString()));
    assertThat(months).containsOnlyKeys("2026-01", "2026-02");
    for (JsonObject month : result.list("months", each -> each)) {
      List<Map<String, String>> slots = months.get(month.text("month"));
      List<BigDecimal> byHand =
          List.of(
              energy(slots, "baseline"),
              energy(slots, "actual"),
              charge(slots, "baseline"),
              charge(slots, "actual"));
      BigDecimal saved =
          byHand.get(0).subtract(byHand.get(1)).add(byHand.get(2)).subtract(byHand.get(3));
      assertThat(
              Stream.of("twins_energy_cost", "energy_cost", "twins_peak_charge", "peak_charge")
                  .map(month::number))
          .containsExactlyElementsOf(byHand.stream().map(BigDecimal::doubleValue).toList());
      assertThat(report)
          .contains(
              "<td>%s</td><td>%s</td>".formatted(byHand.get(0), byHand.get(1)),
              "<td>%s</td><td>%s</td><td>%s</td>".formatted(byHand.get(2), byHand.get(3), saved));
      saving = saving.add(saved);
    }
    assertThat(result.number("saving")).isPositive().isEqualTo(saving.doubleValue());
    // Each of its three sources is rounded to the cent.
    assertThat(result.number("net_per_home_year"))
        .isCloseTo(saving.doubleValue() / 4 - 30 - 12, within(0.015));
    assertThat(report.substring(0, report.indexOf("What was assumed")))
        .contains(
            "for each home and year",
            "these figures are largely chance",
            "Only the 5 simulated days earn anything",
            "10 EUR for each kW of each month's highest",
            "simulated only in part")
        .doesNotContain("overload");
    assertThat(report).doesNotContain("Ripple control");

    List<Map<String, String>> homes = rows(folder.resolve("homes.csv"));
    assertThat(homes)
        .allSatisfy(
            home ->
                assertThat(number(home, "cost") - number(home, "twin_cost"))
                    .isCloseTo(0.3 * number(home, "extra_energy_kwh"), within(0.002)));
    assertThat(homes.stream().mapToDouble(home -> number(home, "extra_energy_kwh")).sum())
        .isCloseTo(
            rows(folder.resolve("slots.csv")).stream()
                    .mapToDouble(
                        row -> number(row, "actual_pool_kw") - number(row, "baseline_pool_kw"))
                    .sum()
                / 4,
            within(0.02));
  }

  @Test
  void seedsGiveRangesAndStrategiesStandSideBySide() throws IOException {
    JsonObject all =
        study(
                "cost",
                "--days",
                3,
                "--prices",
                prices(),
                "--strategy",
                "rule,none",
                "--seed",
                5,
                "--seeds",
                2,
                "--scale-to-days",
                30)
            .json();
    String report = Files.readString(folder.resolve("report.html"));
    assertThat(rows(folder.resolve("runs/none-seed-6/homes.csv")))
        .allSatisfy(home -> assertThat(home.get("never_steered")).isNotEmpty());
    assertThat(rows(folder.resolve("homes.csv")))
        .allSatisfy(home -> assertThat(home.get("never_steered")).isEmpty());

    Path own = Files.writeString(folder.resolve("runs/none-seed-6/notes.txt"), "mine");
    JsonObject second =
        study("cost", "--days", 3, "--prices", prices(), "--strategy", "rule", "--seed", 6).json();

    List<Double> savings = all.list("runs", run -> run.number("saving"));
    assertThat(savings.subList(1, 4)).containsExactly(0.0, second.number("saving"), 0.0);
    assertThat(all.number("saving"))
        .isPositive()
        .isCloseTo((savings.get(0) + savings.get(2)) / 2, within(1e-9));
    assertThat(Stream.of("min", "max").map(all.object("ranges").object("saving")::number))
        .containsExactlyInAnyOrder(savings.get(0), savings.get(2));
    assertThat(all.number("net_per_home_year"))
        .isCloseTo(10 * all.number("saving") / 4, within(0.011));
    assertThat(report)
        .contains(
            "<th>A simple rule</th><th>No steering</th>", "scaled up to 30 days", "mean of 2 runs")
        .doesNotContain("Promises", "NaN", "peak charge", "feedback");
    try (Stream<Path> left = Files.walk(folder.resolve("runs"))) {
      assertThat(left.filter(Files::isRegularFile)).containsExactly(own);
    }
  }

  @Test
  void rippleBlocksAtTheUsersTimesOnALoadAtItsTrueSize() throws IOException {
    SlotValues kw = SlotValues.generate(3 * 96, t -> 400 + t % 96);
    Path load =
        Files.writeString(
            folder.resolve("<i>grid.csv"), Examples.powerCsv(Examples.DAY.start(), kw));
    study(
        "peak",
        "--days",
        2,
        "--strategy",
        "ripple",
        "--drive",
        "power_limit",
        "--ripple-times",
        "05:00-07:00,23:30-00:30",
        "--load",
        load,
        "--load-as",
        "whole");

    List<Map<String, String>> slots = rows(folder.resolve("slots.csv"));
    assertThat(slots.stream().map(row -> number(row, "baseline_load_kw")))
        .containsExactlyElementsOf(kw.window(0, 192).stream().boxed().toList());
    // A run of hot water or a least run time may delay a block.
    assertThat(IntStream.of(25, 26, 27, 97).mapToObj(t -> number(slots.get(t), "actual_pool_kw")))
        .allMatch(each -> each < 0.1);
    assertThat(slots.subList(4, 20))
        .allSatisfy(row -> assertThat(number(row, "actual_pool_kw")).isGreaterThan(0.1));
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains(
            "no money in it", "at 05:00-07:00 and 23:30-00:30", "&lt;i&gt;grid.csv", "true size")
        .doesNotContain("<i>");

    study("peak", "--days", 1, "--strategy", "none", "--load", load, "--load-as", "other");
    Map<String, String> first = rows(folder.resolve("slots.csv")).get(0);
    assertThat(number(first, "baseline_load_kw") - number(first, "baseline_pool_kw"))
        .isCloseTo(400, within(0.002));
  }

  @Test
  void onlyAStrategyThatNeedsGatewaysPaysForThem() throws IOException {
    JsonObject all =
        study(
                "cost",
                "--days",
                1,
                "--prices",
                prices(),
                "--gateway-cost",
                300,
                "--operating-cost",
                12,
                "--strategy",
                "rule,ripple,none")
            .json();

    assertThat(
            all.list(
                "runs",
                run -> run.number("gateway_per_home_year") + run.number("operation_per_home_year")))
        .containsExactly(-42.0, 0.0, 0.0);
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("Ripple control needs no gateways");
  }

  @Test
  void groupsHaveTheirOwnTimesAndFollowEachOther() {
    RippleSchedule schedule =
        new RippleSchedule(
            Stream.of("11:00-12:00", "17:00-18:00")
                .map(span -> List.of(ClockSpan.parse("times", span)))
                .toList(),
            2);

    assertThat(IntStream.range(0, 8).filter(home -> schedule.blocks(home, LocalTime.of(11, 0))))
        .containsExactly(0, 4);
    assertThat(IntStream.range(0, 8).filter(home -> schedule.blocks(home, LocalTime.of(17, 30))))
        .containsExactly(1, 3, 5, 7);
    assertThat(IntStream.range(0, 8).filter(home -> schedule.blocks(home, LocalTime.of(18, 0))))
        .containsExactly(3, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--strategy rule | needs the objective cost",
        "--strategy none,none | twice",
        "--seeds 0 | --seeds must be from 1",
        "--ripple-times 17:00-19:00 | need --strategy ripple",
        "--strategy ripple --ripple-times 17-19 | --ripple-times must be",
        "--tariff flat:0,30 | a price must be a number",
        "--tariff time-of-use:0.3,night=0.2 | a period must be",
        "--tariff day-ahead:0.2 | needs --prices",
        "--load-as whole | needs --load",
        "--overload-cost-per-kwh 1 | needs --stations",
        "--scale-to-days 20 | --scale-to-days must be from 50 to 365"
      })
  void optionsThatCannotHoldAreRefusedBeforeAnythingRuns(String options, String reason) {
    Exit run = Exit.command(new StudyCommand(), (Object[]) ("peak " + options).split(" "));

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(reason).doesNotContain("learning");
  }

  private static BigDecimal energy(List<Map<String, String>> slots, String which) {
    return slots.stream()
        .map(
            row ->
                new BigDecimal(row.get("price_per_mwh"))
                    .movePointLeft(3)
                    .add(new BigDecimal("0.05"))
                    .multiply(new BigDecimal(row.get(which + "_pool_kw")))
                    .multiply(new BigDecimal("0.25")))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .setScale(2, RoundingMode.HALF_UP);
  }

  private static BigDecimal charge(List<Map<String, String>> slots, String which) {
    return slots.stream()
        .map(row -> new BigDecimal(row.get(which + "_load_kw")))
        .max(Comparator.naturalOrder())
        .orElseThrow()
        .multiply(BigDecimal.TEN)
        .setScale(2, RoundingMode.HALF_UP);
  }

  private Path prices() throws IOException {
    return Files.writeString(
        folder.resolve("prices.csv"),
        Examples.powerCsv(
                Examples.DAY.start(),
                SlotValues.generate(
                    14 * 96, t -> (t % 96 >= 68 && t % 96 < 80 ? 231.17 : 83.4) + t % 7))
            .replaceFirst("kw", "price EUR/MWh"));
  }

  private Exit study(Object... options) {
    Exit run =
        Exit.command(
            new StudyCommand(),
            Stream.concat(
                    Stream.of(options),
                    Stream.of("--homes", "field", "--buildings", 4, "--json", "--out", folder))
                .toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static List<Map<String, String>> rows(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, lines.get(0).length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }
}
