package io.flexpool.reading;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Unit;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a meter's readings from energy per interval, and turns them into power. */
final class Meter {
  private static final Pattern HINT =
      Pattern.compile("(?iu)meter|counter|cumul|kumul|reading|z(ä|ae)hler|stand\\b|index|1\\.8\\.");
  private static final int TELLING_RISES = 24;
  private static final int MAX_NEIGHBOURS = 12;
  private static final int ROWS_COMPARED = 2000;

  private Meter() {}

  static boolean isNamedSo(Column column) {
    return HINT.matcher(column.name()).find();
  }

  /**
   * Refuses a column that could be either, unless the user said that it is an energy per interval.
   */
  static boolean isCumulative(Column column, Unit unit, double[] energies, boolean unitGiven) {
    double[] kwh = Arrays.stream(energies).filter(value -> !Double.isNaN(value)).toArray();
    int rises = 0;
    int falls = 0;
    int resets = 0;
    double largestRise = 0;
    for (int i = 1; i < kwh.length; i++) {
      rises += kwh[i] > kwh[i - 1] ? 1 : 0;
      falls += kwh[i] < kwh[i - 1] && !isReset(kwh[i - 1], kwh[i]) ? 1 : 0;
      resets += isReset(kwh[i - 1], kwh[i]) ? 1 : 0;
      largestRise = Math.max(largestRise, kwh[i] - kwh[i - 1]);
    }
    boolean hinted = isNamedSo(column);
    if (rises == 0) {
      return falls + resets == 0 && hinted;
    }
    if (falls > 0.1 * rises || resets > Math.max(1, 0.25 * rises)) {
      return false;
    }
    if (falls <= 0.02 * rises && (hinted || rises >= TELLING_RISES || kwh[0] > 100 * largestRise)) {
      return true;
    }
    Checks.require(
        unitGiven && !hinted,
        Text.quote(column.name())
            + " may hold a meter's readings or energy per interval; say which with --unit %s-total or --unit %<s-interval"
                .formatted(unit.symbol));
    return false;
  }

  /**
   * Whether a constant is a register that does not count, such as the other tariff's: a meter
   * beside it rises by far less.
   */
  static boolean standsStill(Column column, Unit unit, double[] energies, ReadOptions options) {
    if (column.cells.varies()) {
      return false;
    }
    double kwh =
        unit.convert(
            Arrays.stream(energies).filter(value -> !Double.isNaN(value)).findFirst().orElse(0));
    List<Column> others =
        column.sheet.columns("").stream()
            .filter(other -> other.cells.varies() && other.unit().orElse(unit).isEnergy())
            .limit(MAX_NEIGHBOURS)
            .toList();
    return !others.isEmpty()
        && Cells.read(others, options, ROWS_COMPARED).stream()
            .filter(Cells::isSound)
            .anyMatch(
                other ->
                    movesOneWay(
                        other.values, kwh / 10 / other.column.unit().orElse(unit).convert(1)));
  }

  /** Either way, since a file may begin with its latest row. */
  private static boolean movesOneWay(double[] readings, double maxStep) {
    double[] known = Arrays.stream(readings).filter(value -> !Double.isNaN(value)).toArray();
    DoubleSummaryStatistics steps =
        IntStream.range(1, known.length)
            .mapToDouble(i -> known[i] - known[i - 1])
            .summaryStatistics();
    double largest = Math.max(steps.getMax(), -steps.getMin());
    return steps.getMin() * steps.getMax() >= 0 && largest > 0 && largest < maxStep;
  }

  /** The mean power from each reading to the next. */
  static double[] powerKw(long[] seconds, double[] readings, Steps steps) {
    double[] kwh = readings.clone();
    for (int i = 1; i + 1 < kwh.length; i++) {
      // A single low reading is a glitch. Taken as a reset, it would be followed by a huge power.
      kwh[i] = kwh[i] < kwh[i - 1] && kwh[i + 1] >= kwh[i - 1] ? Double.NaN : kwh[i];
    }
    double[] kw = new double[kwh.length];
    Arrays.setAll(
        kw,
        i ->
            steps.joinsNext(i) && kwh[i + 1] >= kwh[i]
                ? (kwh[i + 1] - kwh[i]) * 3600 / (seconds[i + 1] - seconds[i])
                : Double.NaN);
    double highestKw = Arrays.stream(kw).filter(value -> !Double.isNaN(value)).max().orElse(0);
    for (int i = 0; i + 1 < kw.length; i++) {
      // A meter that starts again counts from zero. One that was exchanged may start anywhere.
      double fromZeroKw = kwh[i + 1] * 3600 / (seconds[i + 1] - seconds[i]);
      if (steps.joinsNext(i)
          && isReset(kwh[i], kwh[i + 1])
          && fromZeroKw >= 0
          && fromZeroKw <= 2 * highestKw) {
        kw[i] = fromZeroKw;
      }
    }
    return kw;
  }

  private static boolean isReset(double before, double after) {
    return after < before && after < 0.5 * before;
  }
}
