package io.flexpool.simulator.study;

import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one calendar month costs, in whole cents. It is worked out from the values that slots.csv
 * holds, so that anybody can check it.
 *
 * @param energyCents for the energy of the pool's heat pumps
 * @param peakKw the highest slot of the whole load
 * @param peakCents the peak charge, summed over the month's billing periods
 */
record Bill(long energyCents, double peakKw, long peakCents) {
  /** The same days without steering and with it. */
  record Month(YearMonth month, int days, Bill twins, Bill steered) {
    long savingCents() {
      return twins.cents() - steered.cents();
    }

    boolean isWhole() {
      return days == month.lengthOfMonth();
    }
  }

  long cents() {
    return energyCents + peakCents;
  }

  /** Both series span the study. */
  static List<Month> byMonth(Demand demand, SlotValues poolKw, SlotValues loadKw) {
    return demand.months().stream()
        .map(
            days ->
                new Month(
                    YearMonth.from(demand.scenario().day(days.get(0)).date()),
                    days.size(),
                    of(demand, days, demand.twinKw(), demand.loadKw()),
                    of(demand, days, poolKw, loadKw)))
        .toList();
  }

  private static Bill of(Demand demand, List<Integer> days, SlotValues poolKw, SlotValues loadKw) {
    DoubleSummaryStatistics peaksKw =
        days.stream()
            .mapToDouble(day -> Math.max(SlotsCsv.asWritten(demand.on(day, loadKw).max()), 0))
            .summaryStatistics();
    double chargedKw =
        switch (demand.period()) {
          case DAY -> peaksKw.getSum();
          case MONTH -> peaksKw.getMax();
        };
    return new Bill(
        cents(days.stream().mapToDouble(day -> energyCost(demand, day, poolKw)).sum()),
        peaksKw.getMax(),
        charge(demand.contract().peakChargePerKw(), chargedKw));
  }

  /** Of one day of a series that spans the study; 0 without prices. */
  static double energyCost(Demand demand, int day, SlotValues poolKw) {
    SlotValues kw = demand.on(day, poolKw);
    return demand
        .contract()
        .perMwh(demand.scenario().day(day))
        .map(
            perMwh ->
                IntStream.range(0, kw.size())
                    .mapToDouble(
                        t ->
                            (perMwh.get(t) / 1000 + demand.contract().feePerKwh())
                                * SlotsCsv.asWritten(kw.get(t))
                                * Slots.HOURS)
                    .sum())
        .orElse(0.0);
  }

  private static long cents(double amount) {
    return Math.round(100 * amount);
  }

  /** In decimals, since a charge on whole watts often ends on half a cent. */
  private static long charge(double perKw, double kw) {
    return BigDecimal.valueOf(perKw)
        .multiply(BigDecimal.valueOf(SlotsCsv.asWritten(kw)))
        .setScale(2, RoundingMode.HALF_UP)
        .unscaledValue()
        .longValueExact();
  }
}
