package io.flexpool.agent.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.control.StopReason;
import io.flexpool.testing.Examples;
import io.flexpool.time.SteppedClock;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test reads as a run of control cycles, a minute apart. */
class InstallationTest {
  private static final Command HALF = new Command.Track(1, -1);

  private final SteppedClock clock = new SteppedClock(Examples.DAY.start());
  private final Map<Sensor, Double> sensors =
      new EnumMap<>(Map.of(Sensor.INDOOR, 21.0, Sensor.POWER, 0.0));
  private final List<Double> writes = new ArrayList<>();
  private double held;
  private boolean failing;
  private Ledger ledger = Ledger.EMPTY;

  private final Channel channel =
      new Channel() {
        @Override
        public void write(double value) throws IOException {
          assertThat(ledger.normals()).as("stored before the write").containsKey("out");
          if (failing) {
            throw new IOException("expected by the test");
          }
          writes.add(value);
          held = value;
        }

        @Override
        public OptionalDouble readBack() {
          return OptionalDouble.of(held);
        }
      };

  @Test
  void anOnOffCompressorMeetsTheMeanWithoutShortRunsOrPauses() {
    Installation installation = install(Role.SG_READY, false, 40);
    List<Integer> spells = new ArrayList<>(List.of(100));
    double sumKw = 0;
    for (int minute = 0; minute < 360; minute++) {
      double before = sensors.get(Sensor.POWER);
      cycle(installation, HALF);
      sensors.put(Sensor.POWER, held < 0 ? 0.0 : 4.0);
      sumKw += sensors.get(Sensor.POWER);
      if (sensors.get(Sensor.POWER) != before) {
        spells.add(0);
      }
      spells.set(spells.size() - 1, spells.get(spells.size() - 1) + 1);
    }
    assertThat(sumKw / 360).isCloseTo(1, within(0.1));
    assertThat(spells.subList(0, spells.size() - 1))
        .hasSizeGreaterThan(8)
        .allMatch(minutes -> minutes >= 10);
  }

  @Test
  void aBlockNeverLastsMoreThanTwoHours() {
    Installation installation = install(Role.SG_READY, false, 40);
    IntStream.rangeClosed(0, 120).forEach(minute -> cycle(installation, new Command.Track(0, -1)));
    assertThat(writes).containsExactly(-1.0, 0.0);
  }

  @Test
  void theWriteBudgetStopsSteeringButNeverTheRestoreAndOutlivesARestart() {
    Installation installation = install(Role.SG_READY, true, 6);
    for (int minute = 0; minute < 600 && installation.read().objection() == null; minute++) {
      cycle(installation, HALF);
      sensors.put(Sensor.POWER, held < 0 ? 0.0 : 4.0);
    }
    installation.apply(Command.NORMAL);
    assertThat(writes).hasSize(6).endsWith(0.0);
    assertThat(install(Role.SG_READY, true, 6).read().objection())
        .isEqualTo(StopReason.WRITE_BUDGET);
    clock.set(clock.instant().plus(Duration.ofDays(1)));
    assertThat(installation.read().objection()).isNull();
  }

  @Test
  void aSetpointShiftedBeforeACrashGoesBackToTheOwnersValue() {
    held = 21.5;
    cycle(install(Role.TEMPERATURE_OFFSET, true, 40), HALF);
    assertThat(held).isLessThan(21.5);
    install(Role.TEMPERATURE_OFFSET, true, 40).apply(Command.NORMAL);
    assertThat(held).isEqualTo(21.5);
    assertThat(ledger.normals()).isEmpty();
  }

  @Test
  void aFailedRestoreIsTriedAgainAndStopsAllSteeringMeanwhile() {
    Installation installation = install(Role.SG_READY, true, 40);
    cycle(installation, HALF);
    failing = true;
    cycle(installation, Command.NORMAL);
    assertThat(installation.read().objection()).isEqualTo(StopReason.DEVICE_ERROR);
    failing = false;
    cycle(installation, Command.NORMAL);
    assertThat(held).isZero();
  }

  @Test
  void aVolatileValueThatTheDeviceLostIsWrittenAgain() {
    Installation installation = install(Role.SG_READY, false, 40);
    cycle(installation, HALF);
    cycle(installation, HALF);
    held = 0;
    cycle(installation, HALF);
    assertThat(writes).containsExactly(-1.0, -1.0);
  }

  @ParameterizedTest
  @CsvSource({"HOT_WATER, 0", "DEFROST, 4"})
  void hotWaterIsNotHeatingAndNeitherItNorADefrostIsInterrupted(Sensor sensor, double heatingKw) {
    Installation installation = install(Role.SG_READY, false, 40);
    sensors.putAll(Map.of(sensor, 1.0, Sensor.POWER, 4.0));
    IntStream.range(0, 20).forEach(minute -> cycle(installation, new Command.Track(0, -1)));
    assertThat(installation.read().powerKw()).isEqualTo(heatingKw);
    assertThat(writes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"HOT_WATER, true", "HOT_WATER DISINFECTION, false", "DEFROST, false"})
  void feedbackMayDelayHotWaterButNeitherADisinfectionNorADefrost(String running, boolean blocked) {
    Installation installation = install(Role.SG_READY, false, 40);
    sensors.put(Sensor.POWER, 4.0);
    Arrays.stream(running.split(" ", -1)).forEach(name -> sensors.put(Sensor.valueOf(name), 1.0));

    IntStream.range(0, 20).forEach(minute -> cycle(installation, new Command.Track(0, -1, true)));

    assertThat(writes).isEqualTo(blocked ? List.of(-1.0) : List.of());
  }

  @Test
  void aPowerInWattsIsMissingRatherThanHuge() {
    sensors.put(Sensor.POWER, 1700.0);
    Reading reading = install(Role.SG_READY, false, 40).read();
    assertThat(reading.powerKw()).isNaN();
    assertThat(reading.objection()).isEqualTo(StopReason.STALE_SENSOR);
  }

  private Installation install(Role role, boolean persistent, int budget) {
    boolean states = role == Role.SG_READY;
    Output output =
        new Output(
            "out",
            role,
            channel,
            states ? new Output.States(-1, 1) : new Output.Shift(3, 0.5, 5, 30),
            states ? OptionalDouble.of(0) : OptionalDouble.empty(),
            persistent,
            Duration.ZERO);
    Map<Sensor, Signal> signals =
        Arrays.stream(Sensor.values())
            .collect(
                Collectors.toMap(
                    sensor -> sensor, sensor -> () -> sensors.getOrDefault(sensor, 0.0)));
    DriveSettings drive =
        new DriveSettings(role, role, 4, Duration.ofMinutes(10), Duration.ofMinutes(10));
    return new Installation(
        signals,
        new Outputs(List.of(output), budget, ledger, kept -> ledger = kept),
        StoreBuilding.BUILDING,
        drive,
        clock);
  }

  private void cycle(Installation installation, Command command) {
    installation.read();
    installation.apply(command);
    clock.set(clock.instant().plusSeconds(60));
  }
}
