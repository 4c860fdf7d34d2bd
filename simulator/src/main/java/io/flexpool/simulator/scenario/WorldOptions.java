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
          "Commit what will be delivered with this probability (default: ${DEFAULT-VALUE}).")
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
    long seed = scenarioOptions.seed();
    double ownOtherKw = Double.isNaN(otherKw) ? OTHER_KW_PER_HOME : otherKw;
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
      return new World(scenario, "recorded", members, ownOtherKw, true, seed);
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
        field || source.simulator != null ? ownOtherKw : otherKw,
        field || source.realistic,
        seed);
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
