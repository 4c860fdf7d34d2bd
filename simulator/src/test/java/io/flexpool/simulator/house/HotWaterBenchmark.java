package io.flexpool.simulator.house;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.history.History;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.simulator.world.Climate;
import io.flexpool.simulator.world.Site;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Compares the stores that field homes offer with and without a hot-water signal. It runs only when
 * asked for; docs/study.md has the command.
 */
class HotWaterBenchmark {
  private static final int HOMES = 100;
  private static final int FIRST_SEED = 1000;
  private static final int DAYS = 21;
  private static final LocalDay FIRST = Examples.day("2026-01-05");

  /** What the gateway sees of a reading, by the five-minute step from the first day on. */
  private interface Meter {
    Reading of(Reading signalled, int step);
  }

  @Test
  void measure() {
    double[] signalled = storesKwh((reading, step) -> reading);
    double[] without = storesKwh(adding(step -> 0));

    compare(
        "its own tank, unsignalled",
        storesKwh((reading, step) -> unsignalled(reading, reading.meterKw())),
        signalled);
    compare(
        "6 kW for 2 h each week",
        storesKwh(adding(step -> step / 288 % 7 == 2 && during(step, 27, 24) ? 6 : 0)),
        without);
    compare(
        "2.5 kW for 1 h each noon",
        storesKwh(adding(step -> during(step, 150, 12) ? 2.5 : 0)),
        without);
    compare(
        "2 kW for 1 h at any time of each day",
        storesKwh(
            adding(
                step -> during(step, new SplittableRandom(step / 288).nextInt(276), 12) ? 2 : 0)),
        without);
  }

  private static boolean during(int step, int first, int steps) {
    return step % 288 >= first && step % 288 < first + steps;
  }

  /** The home's own hot water is off the meter, and these runs are on it. */
  private static Meter adding(IntToDoubleFunction runKw) {
    return (reading, step) -> unsignalled(reading, reading.powerKw() + runKw.applyAsDouble(step));
  }

  private static Reading unsignalled(Reading reading, double kw) {
    return new Reading(reading.indoorC(), reading.outdoorC(), kw, reading.objection());
  }

  private static void compare(String name, double[] storesKwh, double[] referencesKwh) {
    double[] ratios =
        IntStream.range(0, HOMES)
            .filter(i -> storesKwh[i] > 0 && referencesKwh[i] > 0)
            .mapToDouble(i -> storesKwh[i] / referencesKwh[i])
            .sorted()
            .toArray();
    assertThat(ratios).hasSizeGreaterThan(HOMES / 2);
    System.out.printf(
        Locale.ROOT,
        "hot water, %s: %d homes, median %.2f, %d within 25%%, %d more than 25%% larger, largest"
            + " %.2f%n",
        name,
        ratios.length,
        ratios[ratios.length / 2],
        Arrays.stream(ratios).filter(ratio -> Math.abs(ratio - 1) <= 0.25).count(),
        Arrays.stream(ratios).filter(ratio -> ratio > 1.25).count(),
        ratios[ratios.length - 1]);
  }

  private static double[] storesKwh(Meter meter) {
    return IntStream.range(FIRST_SEED, FIRST_SEED + HOMES)
        .parallel()
        .mapToDouble(seed -> storeKwh(seed, meter))
        .toArray();
  }

  /**
   * The median width of the store on the day after three weeks of learning; 0 if it offers none.
   */
  private static double storeKwh(int seed, Meter meter) {
    Climate climate = Climate.generate(Site.LAUSANNE, FIRST.plusDays(-2), DAYS + 6, seed);
    Home home =
        Home.field(
            "h" + seed,
            null,
            climate,
            List.of(Drive.values()).get(seed % Drive.values().length),
            new Agreement(null, 5),
            seed);
    SimulatedAsset asset = home.maker().get();
    SteppedClock clock = new SteppedClock(FIRST.start());
    Agent agent =
        new Agent(AgentSettings.defaults(home.name(), home.building()), new History(), clock);
    Optional<Offer> offer = Optional.empty();
    for (int step = 0; step <= 288 * DAYS; step++) {
      if (step % 288 == 0) {
        LocalDay day = FIRST.plusDays(step / 288);
        agent.onForecast(
            new Forecast(day, day.start(), day.start(), Forecast.around(day, climate.weather())));
        offer = agent.takeOffer();
      }
      asset.apply(agent.step(meter.of(asset.read(), step)));
      asset.step(clock.instant());
      clock.set(clock.instant().plus(House.STEP));
    }
    return offer
        .map(each -> each.flexibility().store())
        .map(
            store ->
                IntStream.range(0, 96)
                    .mapToDouble(t -> store.up().feltKwh().get(t) - store.down().feltKwh().get(t))
                    .sorted()
                    .toArray()[48])
        .orElse(0.0);
  }
}
