package io.flexpool.inspection;

import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.Understood;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
public class InspectCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "CSV, xlsx, EPW, SDAT, Green Button, or a reply of Open-Meteo, PVGIS, Energy-Charts,"
              + " ENTSO-E or Nord Pool; gzip is fine. Several files, or a folder, are read as one.")
  List<Path> paths;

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
    DataFile file = DataFile.read(paths, options.in(zone, day));
    if (!json) {
      file.columns().forEach(name -> out.println("Found    " + Text.printable(name)));
      out.flush();
    }
    List<Quantity> quantities = file.quantities();
    file.readAhead(quantities);
    Map<String, Inspection> read = new LinkedHashMap<>();
    BadInputException refusal = null;
    try {
      Understood foremost = file.understandAny().orElseThrow(file::unclear);
      show(read, quantities.isEmpty() ? "" : quantities.get(0).column(), file, foremost);
    } catch (BadInputException e) {
      refusal = e;
    }
    for (Quantity other : quantities.stream().skip(1).toList()) {
      try {
        show(read, other.column(), file, file.understand(other));
      } catch (BadInputException e) {
        // Whoever wants the power can do without the rest, but must hear of impossible values.
        if (refusal == null && e.fault() == Fault.INVALID_VALUE) {
          refusal = e;
        } else if (refusal == null || !refusal.getMessage().equals(e.getMessage())) {
          spec.commandLine().getErr().println("note: " + e.getMessage());
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    if (json) {
      document(file, read).print(out);
    } else if (!file.licence().isEmpty()) {
      out.println("Licence  " + Text.printable(file.licence()));
    }
    return Commands.DONE;
  }

  private void show(Map<String, Inspection> read, String name, DataFile file, Understood found) {
    Inspection inspection = Inspection.of(file, found, day, zone);
    read.put(name, inspection);
    if (!json) {
      InspectionText.print(name, inspection, spec.commandLine().getOut());
    }
  }

  /** The foremost quantity stands at the top, and any others below it. */
  private static JsonBuilder document(DataFile file, Map<String, Inspection> read) {
    List<Map.Entry<String, Inspection>> all = List.copyOf(read.entrySet());
    JsonBuilder document = all.get(0).getValue().toJson();
    if (!all.get(0).getKey().isEmpty()) {
      document.put("quantity", all.get(0).getKey());
    }
    document.put(
        "others",
        all.subList(1, all.size()),
        other -> other.getValue().toJson().put("quantity", other.getKey()));
    return file.licence().isEmpty() ? document : document.put("licence", file.licence());
  }
}
