package io.flexpool.simulator.house;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HouseTest {
  @Test
  void inASteadyStateTheHeatPumpHasAPlausibleCop() {
    House house = new House(new HouseParameters("h", 3, 0.3, 3, 4.5), 21, 35);
    for (int step = 0; step < 12 * 24 * 10; step++) {
      house.step(1.3, 0, 0);
    }
    assertThat(0.3 * house.indoorC() / 1.3).isBetween(4.0, 5.0);
  }

  @Test
  void withoutHeatItCoolsAtItsTimeConstant() {
    House house = new House(new HouseParameters("h", 10, 0.25, 3, 4.5), 20, 20);
    for (int step = 0; step < 12 * 41; step++) {
      house.step(0, 0, 0);
    }
    // 10 kWh/K of building and 0.21 kWh/K of radiator over 0.25 kW/K make 41 hours.
    assertThat(house.indoorC()).isCloseTo(20 / Math.E, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"house-0", "house-1", "house-101", "house-202"})
  void followsTheReferenceRunsGivenTheirInputs(String name) throws IOException {
    Path folder = Folders.shared("data/houses/" + name);
    JsonObject given =
        JsonSource.parse(Files.readAllBytes(folder.resolve("parameters.json")), 10_000);
    HouseParameters parameters =
        new HouseParameters(
            name,
            given.number("thermal_capacity"),
            given.number("thermal_conductance"),
            given.number("heatpump_maximum_power"),
            given.number("heatpump_nominal_COP"));
    House house = new House(parameters, 20, 47.5);
    List<String> rows = Files.readAllLines(folder.resolve("physics.csv"));
    double squares = 0;
    for (String row : rows.subList(1, rows.size())) {
      // outdoor, solar gain, internal gain, power, heat, supply, indoor
      double[] v =
          Pattern.compile(",")
              .splitAsStream(row)
              .skip(1)
              .mapToDouble(Double::parseDouble)
              .toArray();
      squares += Math.pow(house.indoorC() - v[6], 2);
      house.step(v[3], v[0], v[1] + v[2]);
    }
    double rmsK = Math.sqrt(squares / (rows.size() - 1));
    System.out.println(name + " follows its reference within " + Text.fixed(rmsK, 3) + " K RMS");
    assertThat(rmsK).isLessThan(0.2);
  }
}
