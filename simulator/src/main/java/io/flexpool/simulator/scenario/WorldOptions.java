package io.flexpool.simulator.scenario;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.planner.diary.Policy;
import io.flexpool.simulator.house.Agreement;
import io.flexpool.simulator.house.Drive;
import io.flexpool.simulator.house.Home;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.house.Imperfections;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which homes the demo or a study has, on top of {@link ScenarioOptions}. */
public final class WorldOptions {
  /** The paper's district draws 3 kW for each house, of which its heat pump has about 1.2. */
  private static final double OTHER_KW_PER_HOME = 1.8;

  private static final List<Drive> FIELD_DRIVES =
      List.of(Drive.SG_READY, Drive.POWER_LIMIT, Drive.TEMPERATURE_OFFSET);

  /** Which built-in homes. */
  public enum Homes {
    PAPER,
    FIELD
  }

  @Option(
      names = "--homes",
      paramLabel = "KIND",
      description =
          "field: lived-in homes behind real drives. paper: the paper's houses (default: field in"
              + " the demo, paper in a study).")
  Homes homes;

  @Option(
      names = "--drive",
      paramLabel = "NAME",
      description =
          "Reach every home by power_setpoint, power_limit, temperature_offset or sg_ready.")
  @Nullable Drive drive;

  @Option(
      names = "--band-k",
      paramLabel = "K",
      description = "Give every home a comfort band of this width.")
  double bandK = Double.NaN;

  @Option(
      names = "--other-load-kw",
      paramLabel = "KW",
      description = "The mean load besides the heat pumps, for each home (default: 1.8).")
  double otherKw = Double.NaN;

  @Option(
      names = "--confidence",
      paramLabel = "P",
      description =
          "Call firm what will be delivered with this probability (default: ${DEFAULT-VALUE}).")
  double confidence = Policy.DEFAULT_CONFIDENCE;

  @Mixin ScenarioOptions scenarioOptions;

  /** Where the homes come from, if not from the built-in models, and whether those err. */
  public record Source(
      Home.@Nullable Program simulator, @Nullable Path recorded, boolean realistic) {
    public static final Source BUILT_IN = new Source(null, null, false);
  }

  public WorldOptions(Homes usual, int usualBuildings, int maxBuildings) {
    this.homes = usual;
    this.scenarioOptions = new ScenarioOptions(usualBuildings, maxBuildings);
  }

  public ScenarioOptions scenario() {
    return scenarioOptions;
  }

  public double confidence() {
    return Policy.requireConfidence("--confidence", confidence);
  }

  /**
   * Without {@code days}, it lasts as long as its weather or its recordings, and a year at most.
   */
  public World toWorld(Scenario.Objective objective, @Nullable Integer days, Source source) {
    Checks.withinOrMissing("--band-k", bandK, 1, 10);
    Checks.withinOrMissing("--other-load-kw", otherKw, 0, 1000);
    Checks.require(
        Double.isNaN(otherKw) || scenarioOptions.loadAs == ScenarioOptions.LoadAs.SCALED,
        "--other-load-kw scales the load, which --load-as leaves at its true size");
    long seed = scenarioOptions.seed();

    if (source.recorded != null) {
      Checks.require(source.simulator == null, "--recorded and --simulator exclude each other");
      RecordedFolder folder = scenarioOptions.recorded(source.recorded);
      Scenario scenario = scenarioOptions.toScenario(objective, days, folder);
      List<Home> members =
          IntStream.range(0, scenario.houses().size())
              .mapToObj(
                  i ->
                      Home.recorded(
                          folder.homes().get(i),
                          scenario.climate().weather(),
                          mixedDrive(i),
                          bandK,
                          seedOf(i)))
              .toList();
      return new World(scenario, "recorded", members, otherKwPerHome(true), true, seed);
    }
    List<BuildingsFile.Entry> entries = scenarioOptions.entries(source.simulator == null);
    Scenario scenario = scenarioOptions.toScenario(objective, days, entries);
    boolean field = homes == Homes.FIELD;
    return new World(
        scenario,
        source.simulator != null ? "simulator's" : JsonBuilder.label(homes),
        IntStream.range(0, scenario.houses().size())
            .mapToObj(i -> home(scenario, i, entries.isEmpty() ? null : entries.get(i), source))
            .toList(),
        otherKwPerHome(field || source.simulator != null),
        field || source.realistic,
        seed);
  }

  /** Where a world's weather and load come from, in whole sentences. */
  public List<String> describe(World world) {
    Path weather = scenarioOptions.weatherFile;
    Path load = scenarioOptions.loadFile;
    Scenario scenario = world.scenario();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        weather != null
            ? "The weather is that of " + weather.getFileName() + "."
            : world.kind().equals("recorded")
                ? "The weather is that of the recordings."
                : "The weather is generated, and is no real winter.");
    sentences.add(
        load == null
            ? "The grid's load is generated, and is no real grid's."
            : "The grid's load is that of %s, from %s on."
                .formatted(load.getFileName(), scenario.load().source(0).date()));
    if (load != null && scenario.load().days() < scenario.days()) {
      sentences.add(
          "That file has %s whole days in a row from then on, so they are repeated."
              .formatted(scenario.load().days()));
    }
    sentences.add(
        switch (scenarioOptions.loadAs) {
          case WHOLE -> "It is taken at its true size, and holds the unsteered heat pumps.";
          case OTHER -> "It is taken at its true size, and the heat pumps come on top.";
          case SCALED ->
              Double.isNaN(world.otherKwPerHome())
                  ? "It is scaled to a mean of %s kW for each home, and holds the unsteered heat pumps."
                      .formatted(Text.number(Scenario.MEAN_LOAD_KW_PER_BUILDING))
                  : "It is scaled to a mean of %s kW for each home, and the heat pumps come on top."
                      .formatted(Text.number(world.otherKwPerHome()));
        });
    if (drive != null) {
      sentences.add("Every heat pump is reached by " + drive.toString().replace('_', ' ') + ".");
    }
    if (!Double.isNaN(bandK)) {
      sentences.add(
          "Every household has agreed to a comfort band of " + Text.number(bandK) + " K.");
    }
    return sentences;
  }

  /** NaN where the load holds the heat pumps, as it does for the paper's houses. */
  private double otherKwPerHome(boolean livedIn) {
    return switch (scenarioOptions.loadAs) {
      case WHOLE -> Double.NaN;
      case OTHER -> Scenario.MEAN_LOAD_KW_PER_BUILDING;
      case SCALED -> livedIn && Double.isNaN(otherKw) ? OTHER_KW_PER_HOME : otherKw;
    };
  }

  private Home home(
      Scenario scenario, int number, BuildingsFile.@Nullable Entry entry, Source source) {
    HouseParameters house = scenario.houses().get(number);
    boolean field = homes == Homes.FIELD;
    Drive own =
        entry == null && field
            ? mixedDrive(number)
            : drive != null ? drive : entry == null ? Drive.POWER_SETPOINT : entry.drive();
    Agreement agreement =
        new Agreement(entry == null || !Double.isNaN(bandK) ? null : entry.band(), bandK);
    long seed = seedOf(number);
    if (source.simulator != null) {
      return Home.outside(
          source.simulator,
          house.name(),
          entry == null ? cells(house, own) : entry.cells(),
          entry == null ? house.maxPowerKw() : entry.maxPowerKw(),
          scenario.climate().weather(),
          own,
          agreement);
    }
    return field
        ? Home.field(
            house.name(), entry == null ? null : house, scenario.climate(), own, agreement, seed)
        : Home.paper(
            house,
            scenario.climate(),
            own,
            agreement,
            () -> source.realistic ? Imperfections.realistic(seed) : Imperfections.NONE);
  }

  private Drive mixedDrive(int number) {
    return drive != null ? drive : FIELD_DRIVES.get(number % FIELD_DRIVES.size());
  }

  private long seedOf(int number) {
    return scenarioOptions.seed() * 1_000_003 + number;
  }

  private static Map<String, String> cells(HouseParameters house, Drive drive) {
    Map<String, String> cells = new LinkedHashMap<>();
    cells.put("name", house.name());
    cells.put("capacity_kwh_per_k", Text.number(house.capacityKwhPerK()));
    cells.put("conductance_kw_per_k", Text.number(house.conductanceKwPerK()));
    cells.put("max_power_kw", Text.number(house.maxPowerKw()));
    cells.put("nominal_cop", Text.number(house.nominalCop()));
    cells.put("drive", drive.toString());
    return cells;
  }
}
