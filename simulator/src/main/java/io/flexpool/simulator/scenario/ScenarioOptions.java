package io.flexpool.simulator.scenario;

import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.cli.FileOptions;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
import io.flexpool.reading.DataFile;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.world.Climate;
import io.flexpool.simulator.world.LoadProfile;
import io.flexpool.simulator.world.Site;
import io.flexpool.time.LocalDay;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what the demo or a study simulates. */
public final class ScenarioOptions {
  private static final LocalDate GENERATED_START = LocalDate.of(2026, 1, 22);
  private static final int MAX_DAYS = 365;

  /** What a file of load is taken for. */
  enum LoadAs {
    SCALED,
    WHOLE,
    OTHER
  }

  private final int usualBuildings;
  private final int maxBuildings;

  @Option(
      names = "--buildings",
      paramLabel = "N",
      description =
          "How many houses (default: 50 in the demo, 100 in a study, or all of the file).")
  @Nullable Integer buildings;

  @Option(
      names = "--buildings-file",
      paramLabel = "FILE",
      description =
          "Your own houses: name, capacity_kwh_per_k, conductance_kw_per_k, max_power_kw,"
              + " nominal_cop; optionally drive, comfort_min_c, comfort_max_c.")
  @Nullable Path buildingsFile;

  @Option(
      names = "--target-factor",
      paramLabel = "X",
      description = "The peak target over the day's mean load (default: ${DEFAULT-VALUE}).")
  double targetFactor = 1.05;

  @Option(
      names = "--risk",
      paramLabel = "ALPHA",
      description = "The agents' risk level (default: ${DEFAULT-VALUE}).")
  double risk = OfferTerms.DEFAULT.risk();

  @Option(
      names = "--weather",
      paramLabel = "FILE",
      description = "Temperature and, if known, irradiance, instead of generated weather.")
  @Nullable Path weatherFile;

  @Option(
      names = "--weather-start",
      paramLabel = "DATE",
      description =
          "The first planned day; agents learn in the 21 days before it (default: the file's 22nd"
              + " day).")
  @Nullable LocalDate weatherStart;

  @Option(
      names = "--load",
      paramLabel = "FILE",
      description = "Your own instead of a generated load. It is repeated as needed.")
  @Nullable Path loadFile;

  @Option(
      names = "--load-as",
      paramLabel = "KIND",
      description =
          "scaled: its shape, at the pool's size (default). whole: at its true size, with the"
              + " pool's heat pumps in it. other: at its true size, and the heat pumps come on"
              + " top.")
  LoadAs loadAs = LoadAs.SCALED;

  @Option(
      names = "--load-start",
      paramLabel = "DATE",
      description = "The day of the load file to start with (default: its first).")
  @Nullable LocalDate loadStart;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The pool's time zone (default: ${DEFAULT-VALUE}).")
  ZoneId zone = Site.LAUSANNE.zone();

  @Option(
      names = "--latitude",
      paramLabel = "DEGREES",
      description = "For the sun's position (default: ${DEFAULT-VALUE}).")
  double latitude = Site.LAUSANNE.latitude();

  @Option(
      names = "--longitude",
      paramLabel = "DEGREES",
      description = "East is positive (default: ${DEFAULT-VALUE}).")
  double longitude = Site.LAUSANNE.longitude();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For houses, weather and load (default: ${DEFAULT-VALUE}).")
  long seed = 1;

  @Mixin FileOptions files = new FileOptions();

  public ScenarioOptions(int usualBuildings, int maxBuildings) {
    this.usualBuildings = usualBuildings;
    this.maxBuildings = maxBuildings;
  }

  public long seed() {
    return seed;
  }

  /** For the next of several runs. */
  public void useSeed(long next) {
    seed = next;
  }

  public Series readPower(Path file) {
    return files.read(
        List.of(file), files.in(zone, null), data -> data.get(Quantity.power("pv_kw")).held());
  }

  public DayAheadPrices readPrices(Path file) {
    return files.read(List.of(file), files.in(zone, null), DataFile::prices);
  }

  /** Without {@code days}, the scenario lasts a year, or as long as the weather file does. */
  public Scenario toScenario(Scenario.Objective objective, @Nullable Integer days) {
    return toScenario(objective, days, entries(true));
  }

  /** Those of the buildings file; none without one. */
  List<BuildingsFile.Entry> entries(boolean needsSizes) {
    return buildingsFile == null ? List.of() : BuildingsFile.read(buildingsFile, needsSizes);
  }

  RecordedFolder recorded(Path folder) {
    Checks.require(
        buildingsFile == null && weatherFile == null && weatherStart == null,
        "--recorded brings its own homes and weather; leave out --buildings-file, --weather and"
            + " --weather-start");
    return RecordedFolder.read(folder, zone, files);
  }

  /** The weather is generated, and serves only for PV: each recording has its own temperatures. */
  Scenario toScenario(Scenario.Objective objective, @Nullable Integer days, RecordedFolder folder) {
    int most = Math.min(folder.days(), MAX_DAYS);
    return toScenario(
        objective,
        days == null ? most : (int) Checks.within("--days, with these recordings,", days, 1, most),
        folder.homes().stream().map(home -> unsized(home.name())).toList(),
        folder.firstDay());
  }

  Scenario toScenario(
      Scenario.Objective objective, @Nullable Integer days, List<BuildingsFile.Entry> entries) {
    return toScenario(
        objective,
        days,
        entries.stream()
            .map(entry -> Objects.requireNonNullElseGet(entry.size(), () -> unsized(entry.name())))
            .toList(),
        new LocalDay(weatherStart == null ? GENERATED_START : weatherStart, zone));
  }

  /** Holds the place of a home that is not simulated from these parameters. */
  private static HouseParameters unsized(String name) {
    return HouseParameters.random(name, new Random(0));
  }

  private Scenario toScenario(
      Scenario.Objective objective,
      @Nullable Integer days,
      List<HouseParameters> own,
      LocalDay wanted) {
    int wantedDays = days == null ? MAX_DAYS : (int) Checks.within("--days", days, 1, MAX_DAYS);
    Checks.within("--target-factor", targetFactor, 0, 10);
    Offer.requireRisk("--risk", risk);
    Checks.require(loadStart == null || loadFile != null, "--load-start needs --load");
    Checks.require(loadAs == LoadAs.SCALED || loadFile != null, "--load-as needs --load");
    Site site = new Site(latitude, longitude, wanted.zone());
    Random random = new Random(seed);
    long weatherSeed = random.nextLong();
    long loadSeed = random.nextLong();

    LocalDay first = wanted;
    Climate climate;
    if (weatherFile == null) {
      climate =
          Climate.generate(
              site,
              first.plusDays(-Scenario.LEARNING_DAYS),
              Scenario.LEARNING_DAYS + wantedDays + 1,
              weatherSeed);
    } else {
      climate =
          files.read(
              List.of(weatherFile),
              files.in(zone, weatherStart).withoutStamps(),
              file -> Climate.read(file, site));
      if (weatherStart == null) {
        first =
            LocalDay.containing(climate.weather().start().minusNanos(1), zone)
                .plusDays(1 + Scenario.LEARNING_DAYS);
      }
      wantedDays = daysCovered(climate.weather(), first, wantedDays, days == null);
    }
    LoadProfile load =
        loadFile == null
            ? LoadProfile.generate(first, loadSeed)
            : files.read(
                List.of(loadFile),
                files.in(zone, null),
                file -> LoadProfile.read(file, loadStart, wanted.zone()));
    List<HouseParameters> houses = houses(own, random);
    return new Scenario(
        houses,
        climate,
        loadAs == LoadAs.SCALED
            ? load
            : load.inUnitsOf(Scenario.MEAN_LOAD_KW_PER_BUILDING * houses.size()),
        first,
        wantedDays,
        objective,
        targetFactor,
        risk);
  }

  private List<HouseParameters> houses(List<HouseParameters> own, Random random) {
    int count = Objects.requireNonNullElse(buildings, own.isEmpty() ? usualBuildings : own.size());
    Checks.within(
        "--buildings", count, 1, own.isEmpty() ? maxBuildings : Math.min(maxBuildings, own.size()));
    return own.isEmpty()
        ? IntStream.rangeClosed(1, count)
            .mapToObj(i -> HouseParameters.random("house-" + i, random))
            .toList()
        : own.subList(0, count);
  }

  private int daysCovered(Weather weather, LocalDay first, int wantedDays, boolean mayEndEarly) {
    for (int index = -Scenario.LEARNING_DAYS; index < wantedDays; index++) {
      try {
        weather.requireCovers(first.plusDays(index));
      } catch (BadInputException gap) {
        if (mayEndEarly && index > 0) {
          return index;
        }
        throw gap.in(
            "%s must cover the planned days from %s (--weather-start) and the %s days before"
                .formatted(weatherFile, first.date(), Scenario.LEARNING_DAYS));
      }
    }
    return wantedDays;
  }
}
