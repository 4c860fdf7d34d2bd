package io.flexpool.cli;

import io.flexpool.series.ReadOptions;
import io.flexpool.table.Numerals;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a file of load, weather or history leaves open. */
public final class FileOptions {
  @Option(
      names = "--column",
      paramLabel = "[NAME=]TEXT",
      description = "Part of the header of the power column, or of another: outdoor_c=Aussen.")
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

  public ReadOptions in(@Nullable ZoneId zone, @Nullable LocalDate day) {
    return new ReadOptions(columns, units, stamps, dates, decimal, zone, day);
  }
}
