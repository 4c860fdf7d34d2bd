package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A row for each home: what it does when left alone, and how it fared. */
final class HomesCsv {
  private static final int STEPS_PER_DAY = 24 * Slots.PER_HOUR * Twin.STEPS_PER_SLOT;

  /** An hour whose mean is under this counts as off. */
  private static final double OFF_KW = 0.06;

  private HomesCsv() {}

  /** Names are ids and descriptions are our own words, so no cell needs quoting. */
  static String of(StudyResult result) {
    List<HomeResult> homes = result.homes();
    HomeBills bills = new HomeBills(result.demand(), homes);
    Map<String, ToDoubleFunction<HomeResult>> columns = new LinkedHashMap<>();
    columns.put(
        "mean_kw", home -> known(Arrays.stream(home.twin.powerKw)).average().orElse(Double.NaN));
    columns.put(
        "off_hours_percent",
        home -> 100 * hourlyKw(home).map(kw -> kw < OFF_KW ? 1 : 0).average().orElse(Double.NaN));
    columns.put("highest_hour_over_mean", HomesCsv::highestHourOverMean);
    columns.put("hot_water_runs_per_day", HomesCsv::hotWaterRunsPerDay);
    columns.put("median_room_c", home -> median(roomC(home, 0, home.twin.roomC.length)));
    columns.put(
        "below_19_c_percent",
        home ->
            100
                * roomC(home, 0, home.twin.roomC.length)
                    .map(c -> c < 19 ? 1 : 0)
                    .average()
                    .orElse(Double.NaN));
    columns.put("daily_swing_k", HomesCsv::dailySwingK);
    columns.put("baseline_error", home -> home.baselineErrorKwh / home.twinKwhWhileOffering);
    columns.put("baseline_bias", home -> home.offeredKwh / home.twinKwhWhileOffering - 1);
    columns.put("activations", home -> home.activations);
    columns.put("caused_violation_percent", home -> 100.0 * home.causedViolations / home.steps);
    columns.put("twin_cost", home -> bills.twinsCost(homes.indexOf(home)));
    columns.put("cost", home -> bills.cost(homes.indexOf(home)));
    columns.put("extra_energy_kwh", HomeResult::extraKwh);
    columns.put(
        "extra_energy_percent",
        home ->
            100 * home.extraKwh() / (known(Arrays.stream(home.twin.powerKw)).sum() * Slots.HOURS));
    StringBuilder csv =
        new StringBuilder(
            "name,description," + String.join(",", columns.keySet()) + ",never_steered\n");
    for (HomeResult home : homes) {
      csv.append(home.home.name()).append(',').append(home.home.description());
      for (ToDoubleFunction<HomeResult> column : columns.values()) {
        double value = column.applyAsDouble(home);
        csv.append(',').append(Double.isFinite(value) ? Text.fixed(value, 3) : "");
      }
      csv.append(',')
          .append(home.neverSteered().map(reason -> reason.text).orElse(""))
          .append('\n');
    }
    return csv.toString();
  }

  private static DoubleStream hourlyKw(HomeResult home) {
    return known(
        IntStream.range(0, home.twin.powerKw.length / Slots.PER_HOUR)
            .mapToDouble(hour -> hourKw(home, hour)));
  }

  private static double hourKw(HomeResult home, int hour) {
    return Arrays.stream(home.twin.powerKw, hour * Slots.PER_HOUR, (hour + 1) * Slots.PER_HOUR)
            .sum()
        / Slots.PER_HOUR;
  }

  /** Of the mean day. */
  private static double highestHourOverMean(HomeResult home) {
    int days = home.twin.powerKw.length / (24 * Slots.PER_HOUR);
    DoubleSummaryStatistics byHour =
        IntStream.range(0, 24)
            .mapToDouble(
                hour ->
                    known(
                            IntStream.range(0, days)
                                .mapToDouble(day -> hourKw(home, 24 * day + hour)))
                        .average()
                        .orElse(Double.NaN))
            .summaryStatistics();
    return byHour.getMax() / byHour.getAverage();
  }

  private static double hotWaterRunsPerDay(HomeResult home) {
    double[] kw = home.twin.hotWaterKw;
    return IntStream.range(1, kw.length).filter(t -> kw[t] > 0 && kw[t - 1] == 0).count()
        * 24.0
        * Slots.PER_HOUR
        / kw.length;
  }

  private static double dailySwingK(HomeResult home) {
    return median(
        IntStream.range(0, home.twin.roomC.length / STEPS_PER_DAY)
            .mapToObj(
                day ->
                    roomC(home, day * STEPS_PER_DAY, (day + 1) * STEPS_PER_DAY).summaryStatistics())
            .filter(day -> day.getCount() == STEPS_PER_DAY)
            .mapToDouble(day -> day.getMax() - day.getMin()));
  }

  private static DoubleStream roomC(HomeResult home, int from, int to) {
    return known(IntStream.range(from, to).mapToDouble(step -> home.twin.roomC[step]));
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  private static DoubleStream known(DoubleStream values) {
    return values.filter(value -> !Double.isNaN(value));
  }
}
