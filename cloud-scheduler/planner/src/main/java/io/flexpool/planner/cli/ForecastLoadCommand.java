package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.Holidays;
import io.flexpool.planner.load.LoadScreening;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool forecast-load}. */
@Command(
    name = "flexpool forecast-load",
    sortOptions = false,
    description =
        "Forecast a day's load of a grid or a station from the readings before it, as the service"
            + " does.")
final class ForecastLoadCommand implements Callable<Integer> {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT);

  @Spec CommandSpec spec;

  @Option(
      names = "--load",
      required = true,
      paramLabel = "FILE",
      description =
          "The measured load. The last "
              + GridForecast.HISTORY_DAYS
              + " days count, and one is needed.")
  Path loadFile;

  @Option(
      names = "--weather",
      paramLabel = "FILE",
      description =
          "Temperature and, if known, irradiance: of the same days, and of the day to forecast.")
  @Nullable Path weatherFile;

  @Option(
      names = "--day",
      required = true,
      paramLabel = "DATE",
      description = "The day to forecast.")
  LocalDate date;

  @Option(
      names = "--zone",
      required = true,
      paramLabel = "ZONE",
      description = "The grid's time zone, such as Europe/Zurich.")
  ZoneId zone;

  @Option(
      names = "--holidays",
      split = ",",
      paramLabel = "DATE",
      description =
          "Days that are like Sundays (default: 1 January, Good Friday, Easter Monday, and 25 and"
              + " 26 December).")
  Set<LocalDate> holidays = Set.of();

  @Mixin FileOptions files = new FileOptions();

  @Option(names = "--json", description = "Print the forecast as one JSON document.")
  boolean json;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new ForecastLoadCommand(), args));
  }

  @Override
  public Integer call() {
    LocalDay day = new LocalDay(date, zone);
    Instant oldest = day.plusDays(-GridForecast.HISTORY_DAYS).start();
    Series all = files.read(List.of(loadFile), files.in(zone, null), DataFile::powerKw);
    Series pastKw = all.window(oldest, Slots.index(oldest, day.start()));
    LoadScreening screening = new LoadScreening(pastKw);
    GridForecast forecast =
        GridForecast.of(day, screening.goodKw(), weather(day), new Holidays(holidays))
            .orElseThrow(
                () ->
                    new BadInputException(
                        Fault.MISSING_DATA,
                        "%s runs from %s to %s. It needs a believable value for each time of day, in the %s days before %s"
                            .formatted(
                                loadFile,
                                all.start(),
                                all.end(),
                                GridForecast.HISTORY_DAYS,
                                date)));

    Map<LoadScreening.Quality, Long> counts =
        IntStream.range(0, pastKw.size())
            .mapToObj(t -> screening.at(Slots.plus(oldest, t)))
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    long good = counts.getOrDefault(LoadScreening.Quality.GOOD, 0L);
    long frozen = counts.getOrDefault(LoadScreening.Quality.FROZEN, 0L);
    long absurd = counts.getOrDefault(LoadScreening.Quality.ABSURD, 0L);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      new JsonBuilder()
          .put("start", day.start())
          .put("forecast_kw", forecast.kw())
          .put("error_kw", forecast.errorKw())
          .put("used_slots", good)
          .put("frozen_slots", frozen)
          .put("absurd_slots", absurd)
          .print(out);
    } else {
      out.println(
          "From %s slots. Left out: %s frozen and %s absurd.\n\ntime    forecast kW    error kW"
              .formatted(good, frozen, absurd));
      for (int t = 0; t < day.slots(); t++) {
        out.printf(
            Locale.ROOT,
            "%s  %12.1f  %10.1f%n",
            TIME.format(day.slotStart(t).atZone(zone)),
            forecast.kw().get(t),
            forecast.errorKw().get(t));
      }
    }
    return Commands.DONE;
  }

  private Weather weather(LocalDay day) {
    if (weatherFile == null) {
      return Weather.withoutIrradiance(new Series(day.start(), SlotValues.of(Double.NaN)));
    }
    Weather weather =
        files.read(List.of(weatherFile), files.in(zone, date).withoutStamps(), DataFile::weather);
    return BadInputException.locating(
        weatherFile.toString(),
        () -> {
          weather.requireCoversTemperature(day);
          return weather;
        });
  }
}
