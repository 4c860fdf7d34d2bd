package io.flexpool.reading;

import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds what shows which end of its interval a row's time marks. Where a meter's readings stand
 * beside the energy or power of each interval, it rises by this row's amount, or by the last one's.
 */
final class StampEvidence {
  private static final int ROWS = 2000;
  private static final int MAX_COLUMNS = 12;
  private static final int FEWEST_STEPS = 3;
  private static final int PREAMBLE_ROWS = 5;

  private StampEvidence() {}

  /** For a column of amounts: {@code END} if they belong to the time before their stamps. */
  static Optional<ReadOptions.Stamps> ofAmounts(Cells amounts, ReadOptions options) {
    return beside(
            amounts.column,
            options,
            other -> Meter.isNamedSo(other) || other.unit().filter(Unit::isEnergy).isPresent())
        .flatMap(meter -> compare(meter.values, amounts.values, amounts.times).stream())
        .findFirst();
  }

  /** For a meter in rows with a start and an end: {@code END} if it was read at the end. */
  static Optional<ReadOptions.Stamps> ofMeter(Cells meter, ReadOptions options) {
    return beside(meter.column, options, other -> true)
        .flatMap(amounts -> compare(meter.values, amounts.values, meter.times).stream())
        .findFirst();
  }

  /** Enedis exports whole days of France, whatever offset the times were given since. */
  static Optional<ZoneId> zoneOfDays(Column column) {
    return column.sheet.table.source.rows().first(PREAMBLE_ROWS).stream()
        .flatMap(row -> row.cells().stream())
        .filter("Identifiant PRM"::equalsIgnoreCase)
        .findFirst()
        .map(unused -> ZoneId.of("Europe/Paris"));
  }

  private static Stream<Cells> beside(Column column, ReadOptions options, Predicate<Column> fits) {
    List<Column> others =
        column.sheet.columns("").stream()
            .filter(other -> other.register.equals(column.register) && other.index != column.index)
            .filter(other -> other.cells.varies() && fits.test(other))
            .filter(other -> other.unit().isEmpty() || other.measures(Unit.Measure.POWER))
            .sorted(Comparator.comparingInt(other -> Math.abs(other.index - column.index)))
            .limit(MAX_COLUMNS)
            .toList();
    return others.isEmpty() || !column.cells.varies()
        ? Stream.empty()
        : Cells.read(others, options, ROWS).stream().filter(Cells::isSound);
  }

  /** The two may have different units, so amounts are scaled to the meter's whole rise. */
  private static Optional<ReadOptions.Stamps> compare(
      double[] meter, double[] amounts, Timeline times) {
    List<double[]> steps = new ArrayList<>();
    for (int i = 1; i < Math.min(meter.length, amounts.length); i++) {
      int later = times.seconds[i] > times.seconds[i - 1] ? i : i - 1;
      int earlier = later == i ? i - 1 : i;
      double rise = meter[later] - meter[earlier];
      if (rise >= 0 && !Double.isNaN(amounts[later] + amounts[earlier])) {
        steps.add(new double[] {rise, amounts[later], amounts[earlier]});
      }
    }
    double ifEnds = misfit(steps, 1);
    double ifStarts = misfit(steps, 2);
    boolean telling =
        steps.size() >= FEWEST_STEPS
            && Math.min(ifEnds, ifStarts) < 0.1
            && Math.max(ifEnds, ifStarts) > 5 * Math.min(ifEnds, ifStarts) + 1e-3;
    return telling
        ? Optional.of(ifEnds < ifStarts ? ReadOptions.Stamps.END : ReadOptions.Stamps.START)
        : Optional.empty();
  }

  /** The share of the meter's rise that the amounts do not explain. */
  private static double misfit(List<double[]> steps, int amount) {
    double rise = steps.stream().mapToDouble(step -> step[0]).sum();
    double total = steps.stream().mapToDouble(step -> step[amount]).sum();
    return rise <= 0 || total == 0
        ? 1
        : steps.stream().mapToDouble(step -> Math.abs(step[0] / rise - step[amount] / total)).sum();
  }
}
