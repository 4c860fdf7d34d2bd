package io.flexpool.cli;

import io.flexpool.reading.DataFile;
import io.flexpool.series.ReadOptions;
import io.flexpool.table.Numerals;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that settle what a file of load, weather or history leaves open. */
public final class FileOptions {
  @Option(
      names = "--column",
      paramLabel = "[NAME=]TEXT",
      description =
          "Part of the power column's header, or its place: 'column 3'. Several are summed. For"
              + " another quantity: outdoor_c=Aussen.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--unit",
      paramLabel = "UNIT",
      description =
          "W, kW, MW, Wh, kWh, MWh, C, F, K, EUR/MWh or ct/kWh; kWh-total for a meter's readings.")
  List<String> units = new ArrayList<>();

  @Option(
      names = "--stamps",
      paramLabel = "start|end",
      description = "Which end of its interval a time marks.")
  ReadOptions.@Nullable Stamps stamps;

  @Option(names = "--dates", paramLabel = "dmy|mdy", description = "How to read 01/02/2026.")
  ReadOptions.@Nullable DateOrder dates;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "How to read 1.234 and 1,234.")
  Numerals.@Nullable Mark decimal;

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  private final Set<String> told = new HashSet<>();

  /** Reads from a file, and tells the user on standard error which columns were used. */
  public <T> T read(List<Path> paths, ReadOptions options, Function<DataFile, T> reader) {
    DataFile file = DataFile.read(paths, options);
    T result = reader.apply(file);
    // A folder of recordings may have thousands of files with the same columns.
    if (command != null && told.add(file.columnsUsed())) {
      command.commandLine().getErr().println("read " + file.name() + ": " + file.columnsUsed());
    }
    return result;
  }

  public ReadOptions in(@Nullable ZoneId zone, @Nullable LocalDate day) {
    return new ReadOptions(columns, units, stamps, dates, decimal, zone, day);
  }
}
