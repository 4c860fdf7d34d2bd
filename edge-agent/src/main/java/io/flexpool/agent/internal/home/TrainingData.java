package io.flexpool.agent.internal.home;

import io.flexpool.agent.history.SlotRecord;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A history as flat arrays, with NaN in its gaps. */
final class TrainingData {
  /** Irradiance is used if this share of the slots has it. */
  private static final double MIN_SUN_SHARE = 0.6;

  final int size;
  final WeatherFeatures features;
  final boolean usesSun;
  final double[] indoorC;
  final double[] outdoorC;
  final double[] heatingKw;

  /** 0 where nothing tells it from heating. */
  final double[] hotWaterKw;

  final boolean[] signalsHotWater;

  /** Whether some of the hot water was told from heating by the room alone. */
  final boolean infersHotWater;

  /** That part of {@link #hotWaterKw}. */
  final double[] inferredKw;

  /** By slot, how much power may have been wrongly split between heating and hot water. */
  final double[] doubtKw;

  /** Whether the slot may leave its hot water out, as the oldest gateways recorded it. */
  final boolean[] omitsHotWater;

  final double[] offsetKw;
  final double[] expectedKw;

  /** Whether anything but the home's own controller had a say, the grid operator included. */
  final boolean[] steered;

  final boolean[] gridLimited;

  TrainingData(List<SlotRecord> slots, ZoneId zone, boolean sunIsForecast) {
    size = slots.size();
    indoorC = new double[size];
    outdoorC = new double[size];
    heatingKw = new double[size];
    hotWaterKw = new double[size];
    omitsHotWater = new boolean[size];
    signalsHotWater = new boolean[size];
    infersHotWater = false;
    inferredKw = new double[size];
    doubtKw = new double[size];
    offsetKw = new double[size];
    expectedKw = new double[size];
    steered = new boolean[size];
    gridLimited = new boolean[size];
    double[] ghi = new double[size];
    int withWeather = 0;
    int withSun = 0;
    for (int t = 0; t < size; t++) {
      SlotRecord slot = slots.get(t);
      indoorC[t] = slot.indoorC();
      outdoorC[t] = slot.outdoorC();
      ghi[t] = slot.ghiWPerM2();
      heatingKw[t] = slot.powerKw();
      hotWaterKw[t] = Double.isNaN(slot.hotWaterKw()) ? 0 : slot.hotWaterKw();
      offsetKw[t] = Double.isNaN(slot.offsetKw()) ? 0 : slot.ownOffsetKw();
      gridLimited[t] = slot.operation() == SlotRecord.Operation.GRID_LIMITED;
      expectedKw[t] = slot.expectedKw();
      steered[t] = slot.steered();
      signalsHotWater[t] = !Double.isNaN(slot.hotWaterKw());
      // Without a signal, and in an imported history, hot water is part of the heating.
      omitsHotWater[t] = Double.isNaN(slot.hotWaterKw()) && !Double.isNaN(slot.expectedKw());
      withWeather += Double.isNaN(outdoorC[t]) ? 0 : 1;
      withSun += Double.isNaN(outdoorC[t] + ghi[t]) ? 0 : 1;
    }
    usesSun = sunIsForecast && withSun >= MIN_SUN_SHARE * withWeather;
    features =
        new WeatherFeatures(
            new Weather(slots.get(0).start(), SlotValues.of(outdoorC), SlotValues.of(ghi)),
            zone,
            usesSun);
  }

  private TrainingData(TrainingData other, double[] movedKw) {
    size = other.size;
    features = other.features;
    usesSun = other.usesSun;
    indoorC = other.indoorC;
    outdoorC = other.outdoorC;
    offsetKw = other.offsetKw;
    expectedKw = other.expectedKw;
    steered = other.steered;
    gridLimited = other.gridLimited;
    signalsHotWater = other.signalsHotWater;
    infersHotWater = true;
    inferredKw = movedKw;
    double[] usualKw = new double[24];
    for (int t = 0; t < size; t++) {
      usualKw[features.hour(t)] += movedKw[t] * 24 / size;
    }
    // At an hour that often has a run, one may also hide in a test or in its rebound.
    doubtKw =
        IntStream.range(0, size)
            .mapToDouble(t -> Math.max(movedKw[t], usualKw[features.hour(t)]))
            .toArray();
    omitsHotWater = other.omitsHotWater;
    heatingKw =
        IntStream.range(0, size).mapToDouble(t -> other.heatingKw[t] - movedKw[t]).toArray();
    hotWaterKw =
        IntStream.range(0, size).mapToDouble(t -> other.hotWaterKw[t] + movedKw[t]).toArray();
  }

  /** With some of the heating counted as hot water; itself if that is nothing. */
  TrainingData withHotWater(double[] movedKw) {
    return Arrays.stream(movedKw).allMatch(kw -> kw == 0) ? this : new TrainingData(this, movedKw);
  }

  /** No more of an offset than was asked for in a slot, and none the other way. */
  double withinAsked(int t, double kw) {
    return Ranges.clamp(kw, Math.min(offsetKw[t], 0), Math.max(offsetKw[t], 0));
  }

  double meterKw(int t) {
    return heatingKw[t] + hotWaterKw[t];
  }

  /** Weights that are 1 for the last slot, and halve every so many days before it. */
  double[] recency(double halfLifeDays) {
    double factor = Math.pow(0.5, 1 / (halfLifeDays * WeatherFeatures.SLOTS_PER_DAY));
    double[] weights = new double[size];
    double weight = 1;
    for (int t = size - 1; t >= 0; t--) {
      weights[t] = weight;
      weight *= factor;
    }
    return weights;
  }

  /** For each slot, how many have passed since the last one that was steered: 0 if it was. */
  int[] sinceSteered() {
    return since(t -> steered[t]);
  }

  /** The same for the agent's own steering. */
  int[] sinceOwnSteering() {
    return since(t -> steered[t] && !gridLimited[t]);
  }

  private int[] since(IntPredicate happened) {
    int[] since = new int[size];
    int count = Integer.MAX_VALUE / 2;
    for (int t = 0; t < size; t++) {
      count = happened.test(t) ? 0 : count + 1;
      since[t] = count;
    }
    return since;
  }

  /** The power at which the heating makes its heat while it is left alone; NaN if it never has. */
  double runningKw() {
    double squares = 0;
    double sum = 0;
    for (int t = 0; t < size; t++) {
      double kw = !steered[t] && hotWaterKw[t] == 0 && heatingKw[t] > 0 ? heatingKw[t] : 0;
      squares += kw * kw;
      sum += kw;
    }
    return squares / sum;
  }

  /** Quantiles of the meter's power, which must have been measured. */
  double[] meterQuantilesKw(double... shares) {
    double[] kw =
        IntStream.range(0, size)
            .mapToDouble(this::meterKw)
            .filter(each -> !Double.isNaN(each))
            .sorted()
            .toArray();
    return Arrays.stream(shares).map(share -> kw[(int) (share * (kw.length - 1))]).toArray();
  }
}
