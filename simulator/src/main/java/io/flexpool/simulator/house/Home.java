package io.flexpool.simulator.house;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.json.JsonBuilder;
import io.flexpool.series.Weather;
import io.flexpool.simulator.world.Climate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A member of a simulated pool.
 *
 * @param building as its agent is told, and as its comfort is judged
 * @param maker is called twice: for the home, and for its twin
 * @param physics null where only an outside program knows it
 * @param description its kind in a few words
 */
public record Home(
    String name,
    Building building,
    Supplier<SimulatedAsset> maker,
    Weather weather,
    @Nullable Physics physics,
    String description) {
  /** The paper's houses make about this much of their nominal COP. */
  private static final double PAPER_COP_SHARE = 0.85;

  /** An outside simulator, and how long it may take over one step. */
  public record Program(List<String> words, Duration patience) {}

  public static Home paper(
      HouseParameters house,
      Climate climate,
      Drive drive,
      Agreement agreement,
      Supplier<Imperfections> flaws) {
    Building building =
        drive.building(agreement.orUsual(), ComfortSchedule.NONE, house.maxPowerKw());
    return new Home(
        house.name(),
        building,
        () ->
            drive == Drive.POWER_SETPOINT
                ? new SimulatedHome(house, climate, flaws.get())
                : new WiredHome(
                    new PaperHouse(house, climate, flaws.get()),
                    climate.weather().outdoor(),
                    building,
                    drive,
                    0),
        climate.weather(),
        Physics.ofStore(
            1 / house.capacityKwhPerK(),
            house.capacityKwhPerK() / house.conductanceKwPerK(),
            0.3,
            outdoorC -> PAPER_COP_SHARE * house.nominalCop()),
        "paper " + drive);
  }

  /** What is not given is drawn from the seed. */
  public static Home field(
      String name,
      @Nullable HouseParameters size,
      Climate climate,
      Drive drive,
      Agreement agreement,
      long seed) {
    FieldTraits traits = FieldTraits.draw(name, size, seed);
    Building building = traits.building(drive, agreement);
    return new Home(
        name,
        building,
        () ->
            new WiredHome(
                new FieldHouse(traits, climate),
                climate.weather().outdoor(),
                building,
                drive,
                traits.minPowerKw()),
        climate.weather(),
        Fabric.physics(traits),
        String.join(
            " ",
            drive.toString(),
            traits.floor() ? "floor" : "radiators",
            traits.curve() ? "curve" : "room_control",
            traits.onOff() ? "on_off" : "modulating",
            "night_" + JsonBuilder.label(traits.night()),
            "sensor_" + JsonBuilder.label(traits.sensor())));
  }

  /** {@code row} is the home's row of the buildings file. */
  public static Home outside(
      Program program,
      String name,
      Map<String, String> row,
      double maxPowerKw,
      Weather weather,
      Drive drive,
      Agreement agreement) {
    Building building = drive.building(agreement.orUsual(), ComfortSchedule.NONE, maxPowerKw);
    return new Home(
        name,
        building,
        () ->
            new WiredHome(
                new OutsideSimulator(program, name, row, weather, building),
                weather.outdoor(),
                building,
                drive,
                0),
        weather,
        null,
        "outside " + drive);
  }

  /**
   * Real rooms lie where their occupants want them, so comfort is a distance from the recording.
   */
  public static Home recorded(
      Recorded recorded, Weather span, Drive drive, double bandK, long seed) {
    double distanceK = Double.isNaN(bandK) ? 1.5 : bandK / 2;
    Building building =
        drive.building(
            Agreement.WIDEST,
            new ComfortSchedule(List.of(), distanceK, distanceK),
            recorded.maxPowerKw());
    RecordedHouse.Guess guess = RecordedHouse.Guess.draw(recorded, seed);
    Weather weather = recorded.weather(span.start(), span.size());
    return new Home(
        recorded.name(),
        building,
        () ->
            new WiredHome(
                new RecordedHouse(recorded, guess), weather.outdoor(), building, drive, 0),
        weather,
        Physics.ofStore(guess.kPerKwh(), guess.leakHours(), guess.lagHours(), outdoorC -> 1),
        "recorded " + drive);
  }

  /** A hot-water tank or a battery. */
  public static Home store(String name, Supplier<SimulatedStore> maker, Weather weather) {
    SimulatedStore sample = maker.get();
    return new Home(
        name,
        sample.building(),
        maker::get,
        weather,
        sample.physics(),
        JsonBuilder.label(sample.building().kind()));
  }
}
