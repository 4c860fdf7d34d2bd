package io.flexpool.inspection;

import io.flexpool.input.Text;
import io.flexpool.series.Series;
import io.flexpool.series.Understood;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** An inspection as lines for a terminal. */
final class InspectionText {
  private static final int MAX_GAPS_SHOWN = 10;

  private InspectionText() {}

  /** {@code quantity} is empty for a column that the user has picked. */
  static void print(String quantity, Inspection inspection, PrintWriter out) {
    Understood found = inspection.found();
    Series series = inspection.series();
    out.println("\nColumn   " + Text.printable(found.column()));
    if (!quantity.isEmpty()) {
      out.println("Read as  " + quantity);
    }
    out.println("Unit     " + found.fileUnit() + ", " + found.form());
    out.printf(
        "Step     %s%s min, %s rows%n",
        found.regular() ? "" : "irregular, about ",
        Text.number(Math.rint(found.stepSeconds() / 0.6) / 100),
        found.rows());
    out.println(
        "Zone     "
            + nameOf(found.zone())
            + (found.zone().normalized().equals(inspection.zone().normalized())
                ? ""
                : " in the file; the times below are in " + nameOf(inspection.zone())));
    out.printf(
        "Range    %s to %s, %s slots%n",
        inspection.time(series.start()), inspection.time(series.end()), series.size());
    if (!series.start().equals(inspection.first()) || !series.end().equals(inspection.last())) {
      out.println(
          "File     "
              + inspection.time(inspection.first())
              + " to "
              + inspection.time(inspection.last()));
    }
    DoubleSummaryStatistics values =
        series.values().stream().filter(value -> !Double.isNaN(value)).summaryStatistics();
    if (values.getCount() > 0) {
      out.printf(
          "Values   %s to %s %s, mean %s%n",
          Text.fixed(values.getMin(), 3),
          Text.fixed(values.getMax(), 3),
          found.seriesUnit(),
          Text.fixed(values.getAverage(), 3));
    }
    List<Series> gaps = series.gaps();
    out.println(
        "Gaps     "
            + (gaps.isEmpty()
                ? "none"
                : gaps.size() + ", of " + (series.size() - values.getCount()) + " slots in all"));
    gaps.stream()
        .limit(MAX_GAPS_SHOWN)
        .forEach(
            gap ->
                out.println(
                    "         "
                        + inspection.time(gap.start())
                        + " to "
                        + inspection.time(gap.end())));
  }

  private static String nameOf(ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.toString();
  }
}
