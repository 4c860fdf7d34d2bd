package io.flexpool.simulator.demo;

import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.message.Offer;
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
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what the demo simulates. */
final class ScenarioOptions {
  private static final LocalDate GENERATED_START = LocalDate.of(2026, 1, 22);
  private static final int MAX_DAYS = 365;

  @Option(
      names = "--buildings",
      paramLabel = "N",
      description = "From 1 to 500 (default: ${DEFAULT-VALUE}).")
  int buildings = 50;

  @Option(
      names = "--days",
      paramLabel = "N",
      description =
          "Run this many days at full speed, then end. Without it, a day takes about half a minute"
              + " until Ctrl-C.")
  @Nullable Integer days;

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description = "peak (default) or self-consumption.")
  Scenario.Objective objective = Scenario.Objective.PEAK;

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
      description = "CSV of time,outdoor_c,ghi_w_m2 instead of generated weather.")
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
      description =
          "CSV of time,kw instead of a generated load. It is scaled to the pool, and repeated as"
              + " needed.")
  @Nullable Path loadFile;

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

  Scenario toScenario() {
    Checks.within("--buildings", buildings, 1, 500);
    int wantedDays = days == null ? MAX_DAYS : (int) Checks.within("--days", days, 1, MAX_DAYS);
    Checks.within("--target-factor", targetFactor, 0, 10);
    Offer.requireRisk("--risk", risk);
    Checks.require(loadStart == null || loadFile != null, "--load-start needs --load");
    Site site = new Site(latitude, longitude, zone);
    Random random = new Random(seed);
    long weatherSeed = random.nextLong();
    long loadSeed = random.nextLong();

    LocalDay first = new LocalDay(weatherStart == null ? GENERATED_START : weatherStart, zone);
    Climate climate;
    if (weatherFile == null) {
      climate =
          Climate.generate(
              site,
              first.plusDays(-Scenario.LEARNING_DAYS),
              Scenario.LEARNING_DAYS + wantedDays + 1,
              weatherSeed);
    } else {
      climate = Climate.read(weatherFile, site);
      if (weatherStart == null) {
        first =
            LocalDay.containing(climate.weather().start().minusNanos(1), zone)
                .plusDays(1 + Scenario.LEARNING_DAYS);
      }
      wantedDays = daysCovered(climate.weather(), first, wantedDays);
    }
    LoadProfile load =
        loadFile == null
            ? LoadProfile.generate(first, loadSeed)
            : LoadProfile.read(loadFile, loadStart, zone);
    List<HouseParameters> houses =
        IntStream.rangeClosed(1, buildings)
            .mapToObj(i -> HouseParameters.random("house-" + i, random))
            .toList();
    return new Scenario(houses, climate, load, first, wantedDays, objective, targetFactor, risk);
  }

  /** Without --days, the run ends where the weather does. */
  private int daysCovered(Weather weather, LocalDay first, int wantedDays) {
    for (int index = -Scenario.LEARNING_DAYS; index < wantedDays; index++) {
      try {
        weather.requireCovers(first.plusDays(index));
      } catch (BadInputException gap) {
        if (days == null && index > 0) {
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
