package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Text;
import io.flexpool.inspection.Inspection;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.io.Workbook;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.Understood;
import io.flexpool.table.FileContent;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flexpool inspect}. */
@Command(
    name = "flexpool inspect",
    sortOptions = false,
    description = "Show how a file of load, weather, prices or history is read.")
public final class InspectCommand implements Callable<Integer> {
  private static final int MAX_GAPS_SHOWN = 10;

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "CSV, xlsx, EPW, or a reply of Open-Meteo, Energy-Charts or ENTSO-E; gzip is fine.")
  Path path;

  @Option(names = "--day", paramLabel = "DATE", description = "Show this day alone.")
  @Nullable LocalDate day;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "Of the day, and of times without an offset.")
  @Nullable ZoneId zone;

  @Mixin FileOptions options = new FileOptions();

  @Option(names = "--json", description = "Print one JSON document, with the value of every slot.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new InspectCommand(), args));
  }

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    SeriesFile file =
        new SeriesFile(Workbook.orText(FileContent.read(path)), options.in(zone, day));
    if (!json) {
      file.columns().forEach(name -> out.println("Found    " + Text.printable(name)));
      out.flush();
    }
    Inspection inspection =
        Inspection.of(file, file.understandAny().orElseThrow(file::unclear), day, zone);
    if (json) {
      JsonBuilder document = inspection.toJson();
      (file.licence().isEmpty() ? document : document.put("licence", file.licence())).print(out);
    } else {
      print(inspection, out);
      if (!file.licence().isEmpty()) {
        out.println("Licence  " + Text.printable(file.licence()));
      }
    }
    return Commands.DONE;
  }

  private static void print(Inspection inspection, PrintWriter out) {
    Understood found = inspection.found();
    Series series = inspection.series();
    out.println("\nColumn   " + Text.printable(found.column()));
    out.println("Unit     " + found.fileUnit() + ", " + found.form());
    out.printf(
        "Step     %s%s min, %s rows%n",
        found.regular() ? "" : "irregular, about ",
        Text.number(Math.rint(found.stepSeconds() / 0.6) / 100),
        found.rows());
    out.println("Zone     " + (found.zone().equals(ZoneOffset.UTC) ? "UTC" : found.zone()));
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
}
