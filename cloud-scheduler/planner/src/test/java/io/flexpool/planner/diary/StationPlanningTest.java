package io.flexpool.planner.diary;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.load.Peaks;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Homes of 2 kW behind stations, each of which has another load of 10 kW for an hour of its own.
 */
class StationPlanningTest {
  private static final LocalDay DAY = Examples.DAY;
  private static final Policy POLICY = new Policy(0.9, 0, 0, TrackRecord.NONE);
  private static final Settings SETTINGS =
      new Settings(Settings.Method.FAST, 0.01, Duration.ofHours(1), Dispatch.PROPORTIONAL);
  private static final int HOMES = 8;

  @ParameterizedTest
  @CsvSource({"2, true", "2, false", "80, true"})
  void onePlanHoldsEveryLimitThoughPricesPullTheOtherWay(int count, boolean stores) {
    List<StationLoad> stations =
        IntStream.range(0, count).mapToObj(number -> station(number, 21)).toList();
    // Each station's own hour is among the cheap ones.
    Request cost =
        new Request.Cost(
            SlotValues.generate(96, t -> t >= 64 && t < 76 ? 300 : 50),
            "EUR",
            0,
            0,
            0,
            SlotValues.constant(96, 0));

    PoolPlanner.Result result = plan(stations, Agenda.of(cost), stores);

    for (StationLoad station : stations) {
      SlotValues offsetsKw = offsetsKw(result, station);
      assertThat(
              SlotValues.generate(96, t -> station.unsteeredKw().get(t) + offsetsKw.get(t)).max())
          .as(station.id())
          .isLessThanOrEqualTo(21);
    }
    assertThat(
            Delivered.scheduledKw(DAY, result.revision().made()).window(64, 12).stream()
                .average()
                .orElseThrow())
        .isLessThan(stores ? -4.0 * count : 0.01);
  }

  @Test
  void aStationFarFromItsLimitIsLeftAlone() {
    List<StationLoad> stations = List.of(station(0, 21), station(1, 100));
    PoolPlanner.Result result = plan(stations, Agenda.nothing(96), true);
    assertThat(offsetsKw(result, stations.get(0)).absoluteKwh()).isPositive();
    assertThat(offsetsKw(result, stations.get(1)).absoluteKwh()).isZero();
  }

  @Test
  void withoutCurrentReadingsAStationIsKeptFurtherFromItsLimit() {
    StationLoad seen = station(0, 26);
    LoadOutlook load = seen.load().orElseThrow();
    StationLoad blind =
        new StationLoad(
            seen.id(),
            seen.assets(),
            26,
            seen.homesKw(),
            Optional.of(new LoadOutlook(load.forecast(), load.homesKw(), load.peaks(), false)));
    assertThat(offsetsKw(plan(List.of(blind), Agenda.nothing(96), true), blind).get(33))
        .isLessThan(offsetsKw(plan(List.of(seen), Agenda.nothing(96), true), seen).get(33) - 0.5);
  }

  @Test
  void aRequestToAStationIsServedByItsHomesAlone() {
    List<StationLoad> stations = List.of(station(0, Double.NaN), station(1, Double.NaN));
    PoolPlanner.Result result =
        plan(
            stations,
            new Agenda(
                List.of(
                    new Agenda.Item(
                        "a",
                        0,
                        new Request.Follow(Examples.block(96, 40, 44, -6), 0, false),
                        "s1"))),
            true);
    assertThat(offsetsKw(result, stations.get(1)).window(40, 4).max()).isLessThanOrEqualTo(-6);
    assertThat(offsetsKw(result, stations.get(0)).absoluteKwh()).isZero();
    assertThat(result.stations().get("s1").firmKw().get(41)).isBetween(-6.0, -2.0);
  }

  private static PoolPlanner.Result plan(
      List<StationLoad> stations, Agenda agenda, boolean stores) {
    List<Offer> offers =
        stations.stream()
            .flatMap(station -> station.assets().stream().sorted())
            .map(
                asset ->
                    stores
                        ? Examples.offer(
                            asset,
                            DAY,
                            Examples.store(DAY, Examples.ANY_POWER, Examples.ANY_POWER),
                            2)
                        : Examples.offer(asset, DAY))
            .toList();
    return new PoolPlanner(DAY, DAY.start(), List.of(), Map.of(), POLICY, SETTINGS)
        .plan(
            offers, new Brief(agenda, Promised.nothing(96), Band.baselineKw(offers, 96), stations));
  }

  private static SlotValues offsetsKw(PoolPlanner.Result result, StationLoad station) {
    return Delivered.scheduledKw(
        DAY,
        result.revision().made().stream()
            .filter(booking -> station.assets().contains(booking.asset()))
            .toList());
  }

  private static StationLoad station(int number, double limitKw) {
    SlotValues homesKw = SlotValues.constant(96, 2 * HOMES);
    int first = 32 + 4 * (number % 7);
    GridForecast forecast =
        new GridForecast(
            Examples.block(96, first, first + 4, 10).map(kw -> kw + 2 * HOMES),
            SlotValues.constant(96, 0.6));
    return new StationLoad(
        "s" + number,
        IntStream.range(0, HOMES).mapToObj(i -> "s" + number + "-" + i).collect(Collectors.toSet()),
        limitKw,
        homesKw,
        Optional.of(new LoadOutlook(forecast, homesKw, Peaks.UNKNOWN, true)));
  }
}
