package io.flexpool.simulator.demo;

import io.flexpool.agent.Agent;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays the meters of the demo's grid and of its two stations. The service learns the load from
 * these alone.
 */
final class GridMeters {
  private static final List<String> STATIONS = List.of("north", "south");

  /** Each station's limit, as a share of its highest slot in the weeks before. */
  private static final double LIMIT_SHARE = 0.9;

  /**
   * Time waits so long at most for feedback to arrive, which a gateway that has just connected may
   * miss.
   */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** {@code homes} are places in the pool, and {@code station} is null for the whole grid. */
  private record Meter(@Nullable String station, List<Integer> homes) {}

  private final World world;
  private final List<Member> members;
  private final Aggregator aggregator;
  private final List<Meter> meters = new ArrayList<>();

  GridMeters(World world, List<Member> members, Aggregator aggregator) {
    this.world = world;
    this.members = members;
    this.aggregator = aggregator;
    meters.add(new Meter(null, IntStream.range(0, members.size()).boxed().toList()));
    STATIONS.stream()
        .limit(members.size())
        .forEach(
            station ->
                meters.add(
                    new Meter(
                        station,
                        IntStream.range(0, members.size())
                            .filter(i -> stationOf(i).equals(station))
                            .boxed()
                            .toList())));
  }

  static String stationOf(int place) {
    return STATIONS.get(place % STATIONS.size());
  }

  /**
   * Makes the stations, and gives the service the load of the weeks in which the homes have
   * learned.
   */
  void setUp() throws IOException, InterruptedException {
    Instant start = world.scenario().day(-Scenario.LEARNING_DAYS).start();
    List<SlotValues> learningKw = members.stream().map(Member::learningKw).toList();
    for (Meter meter : meters) {
      SlotValues loadKw =
          SlotValues.generate(
              learningKw.get(0).size(),
              t ->
                  loadKw(
                      meter,
                      Slots.plus(start, t),
                      i -> learningKw.get(i).get(t),
                      i -> learningKw.get(i).get(t)));
      if (meter.station != null) {
        aggregator.addStation(meter.station, Math.rint(LIMIT_SHARE * loadKw.max()));
      }
      aggregator.addHistory(meter.station, csv(start, loadKw));
    }
    aggregator.cutPeak(world.scenario().targetFactor());
  }

  void awaitForecasts(LocalDay day) throws IOException, InterruptedException {
    for (Meter meter : meters) {
      Waiting.until(
          "the load's forecast",
          Duration.ofMillis(100),
          () -> aggregator.hasLoadForecast(meter.station, day));
    }
  }

  /**
   * Posts the load of the step that began at a time, and lets the homes hear what the service makes
   * of it.
   */
  void read(Instant start, List<Gateway> gateways) throws IOException, InterruptedException {
    for (Meter meter : meters) {
      double level =
          aggregator.addReading(
              meter.station,
              start,
              loadKw(
                  meter,
                  start,
                  i -> members.get(i).home().powerKw(),
                  i -> members.get(i).twin().powerKw()));

      for (long end = System.nanoTime() + PATIENCE.toNanos();
          System.nanoTime() < end
              && meter.homes.stream()
                  .anyMatch(i -> gateways.get(i).ask(Agent::feedbackLevel) < level - 1e-3); ) {
        Thread.sleep(2);
      }
    }
  }

  /** Each home brings an equal share of the other load. */
  private double loadKw(
      Meter meter, Instant time, IntToDoubleFunction homeKw, IntToDoubleFunction twinKw) {
    LocalDay first = world.scenario().firstDay();
    LocalDay day = LocalDay.containing(time, first.zone());
    double twinsKw = IntStream.range(0, members.size()).mapToDouble(twinKw).sum();
    double otherKw =
        world
                .loadKw(
                    (int) ChronoUnit.DAYS.between(first.date(), day.date()),
                    SlotValues.constant(day.slots(), twinsKw))
                .get(Slots.index(day.start(), time))
            - twinsKw;
    return otherKw * meter.homes.size() / members.size()
        + meter.homes.stream().mapToDouble(homeKw::applyAsDouble).sum();
  }

  private String csv(Instant start, SlotValues loadKw) {
    Weather weather = world.scenario().climate().weather().window(start, loadKw.size());
    StringBuilder csv = new StringBuilder("time,load_kw,outdoor_c,ghi_w_m2\n");
    for (int t = 0; t < loadKw.size(); t++) {
      csv.append(
              String.join(
                  ",",
                  Slots.plus(start, t).toString(),
                  Text.fixed(loadKw.get(t), 3),
                  Text.fixed(weather.outdoorC().get(t), 1),
                  Text.fixed(weather.ghiWPerM2().get(t), 0)))
          .append('\n');
    }
    return csv.toString();
  }
}
