package io.flexpool.agent.learning;

import static io.flexpool.agent.StoreBuilding.BUILDING;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.agent.StoreBuilding;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorageModelTest {
  @Test
  void findsTheParametersOfABuildingThatObeysTheModel() {
    Responses responses = learn(StoreBuilding.slots(DAY, 10)).responses();
    assertThat(responses.up())
        .hasSize(5)
        .allSatisfy(a -> assertThat(a).isCloseTo(StoreBuilding.A_UP, within(5e-4)));
    assertThat(responses.down())
        .hasSize(5)
        .allSatisfy(a -> assertThat(a).isCloseTo(StoreBuilding.A_DOWN, within(5e-4)));
    assertThat(responses.recovery())
        .hasSize(10)
        .allSatisfy(b -> assertThat(b).isCloseTo(StoreBuilding.B, within(0.025)));
  }

  /** 15 K colder adds 1.2 kW. A tenth of that may be missed. */
  @ParameterizedTest
  @CsvSource({"0, 0.01", "-15, 0.12"})
  void predictsTheBaselineAlsoInAColdSpellItHasNotSeen(double shiftK, double toleranceKw) {
    assertBaseline(learn(StoreBuilding.slots(DAY, 10)), shiftK, toleranceKw);
  }

  @Test
  void gapsAreNotLearnedAsZero() {
    Random random = new Random(5);
    List<SlotRecord> slots =
        StoreBuilding.slots(DAY, 0).stream()
            .filter(slot -> random.nextInt(10) > 0)
            .map(
                s ->
                    new SlotRecord(
                        s.start(),
                        s.indoorC(),
                        s.outdoorC(),
                        Double.NaN,
                        random.nextInt(3) == 0 ? Double.NaN : s.powerKw(),
                        0,
                        false,
                        Double.NaN))
            .toList();
    assertBaseline(learn(slots), 0, 0.01);
  }

  @Test
  void aDeviceThatDeliversHalfOfItsOffsetsDoesNotLookTwiceAsHeavy() {
    List<SlotRecord> slots =
        StoreBuilding.slots(DAY, 10).stream()
            .map(
                s ->
                    new SlotRecord(
                        s.start(),
                        s.indoorC(),
                        s.outdoorC(),
                        0,
                        s.powerKw(),
                        2 * s.offsetKw(),
                        s.steered(),
                        Double.NaN))
            .toList();
    assertThat(learn(slots).responses().downAt(1)).isCloseTo(StoreBuilding.A_DOWN, within(5e-4));
  }

  @Test
  void steadyWeatherDoesNotBreakTheRegression() {
    List<SlotRecord> slots =
        IntStream.range(-700, 0)
            .mapToObj(t -> new SlotRecord(DAY.slotStart(t), 21, 2, 0, 1.5, 0, false, Double.NaN))
            .toList();
    assertThat(
            learn(slots)
                .baseline()
                .predict(Examples.forecast(DAY).weather())
                .powerKw()
                .at(DAY.start()))
        .isCloseTo(1.5, within(1e-6));
  }

  @Test
  void aDayOfHistoryIsNotEnough() {
    History history = StoreBuilding.history(StoreBuilding.slots(DAY, 0).subList(0, 120));
    assertThat(StorageModel.learn(history, BUILDING, DAY.zone(), false)).isEmpty();
  }

  /** The paper's definition: the largest of all averages of j samples, at risk j / n. */
  @Property(tries = 200, seed = "4")
  void theRiskLevelGivesTheWorstAverageOfAnySubset(@ForAll Random random) {
    int n = 4 + random.nextInt(6);
    int j = 1 + random.nextInt(n);
    List<Double> samples = random.doubles(n).boxed().toList();
    double worst =
        IntStream.range(0, 1 << n)
            .filter(subset -> Integer.bitCount(subset) == j)
            .mapToDouble(
                subset ->
                    IntStream.range(0, n)
                            .filter(i -> (subset >> i & 1) == 1)
                            .mapToDouble(samples::get)
                            .sum()
                        / j)
            .max()
            .orElseThrow();
    assertThat(new Responses(samples, List.of(), List.of()).upAt((double) j / n))
        .isCloseTo(worst, within(1e-12));
  }

  private static void assertBaseline(StorageModel model, double shiftK, double toleranceKw) {
    Weather weather = StoreBuilding.weather(DAY, shiftK);
    Baseline baseline = model.baseline().predict(weather);
    for (int t = 0; t < DAY.slots(); t++) {
      Instant at = DAY.slotStart(t);
      assertThat(baseline.powerKw().at(at))
          .isCloseTo(StoreBuilding.baselineKw(weather.outdoor().at(at)), within(toleranceKw));
      assertThat(baseline.state().at(at)).isCloseTo(StoreBuilding.F, within(0.01));
    }
  }

  private static StorageModel learn(List<SlotRecord> slots) {
    return StorageModel.learn(StoreBuilding.history(slots), BUILDING, DAY.zone(), false)
        .orElseThrow();
  }
}
