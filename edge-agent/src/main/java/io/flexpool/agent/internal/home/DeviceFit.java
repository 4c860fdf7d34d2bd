package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Lever;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds, on the meter, what each lever does and how the home's own controller catches up. */
final class DeviceFit {

  /** As shares of the highest power. */
  private static final double[] PUSHES = {4, 1.5, 1, 0.7, 0.5, 0.35, 0.25, 0.17, 0.1};

  /** What a lever does changes with the season, so old slots fade. */
  private static final double HALF_LIFE_DAYS = 14;

  /** What is believed beforehand weighs as much as this many slots. */
  private static final double PRIOR_SLOTS = 4;

  /** In each of those slots, the lever moved this share of the highest power. */
  private static final double PRIOR_OFFSET_SHARE = 0.2;

  /** A run shows in a room if it is this long, and moves these hours of the highest power. */
  private static final int MIN_RUN_SLOTS = 2;

  private static final double MIN_RUN_HOURS = 0.1;

  /** An offset of this share of what was possible counts as asking for all of it. */
  private static final double FULLY_SHARE = 0.75;

  private final TrainingData data;
  private final PowerRange range;
  private final Building building;
  private final double[] weights;

  /** The meter less the baseline; NaN if either is missing. */
  final double[] measuredKw;

  DeviceFit(TrainingData data, PowerRange range, Building building) {
    this.data = data;
    this.range = range;
    this.building = building;
    this.weights = data.recency(HALF_LIFE_DAYS);

    this.measuredKw = new double[data.size];
    Arrays.setAll(measuredKw, t -> data.meterKw(t) - range.baselineKw(t));
  }

  /** By slot, the offset that steering caused. */
  double[] offsetsKw(Response.Device device) {
    double[] offsetsKw = new double[data.size];
    Charge charge = Charge.NONE;
    for (int t = 0; t < offsetsKw.length; t++) {
      offsetsKw[t] = range.causedKw(data, t, charge, device);
      charge = device.dynamics().next(charge, offsetsKw[t]);
    }
    return offsetsKw;
  }

  /** Takes the leak and the efficiency of {@code prior} as they are. */
  Response.Device fit(Response.Device prior) {
    Response.Device free =
        new ReboundFit(data, range, measuredKw, weights)
            .fit(
                new Response.Device(
                    prior.dynamics(),
                    prior.down(),
                    prior.up(),
                    hotWaterShare(prior.hotWaterShare())));
    Charge[] charges = new Charge[data.size];
    Charge charge = Charge.NONE;
    for (int t = 0; t < data.size; t++) {
      charges[t] = charge;
      charge = free.dynamics().next(charge, range.causedKw(data, t, charge, free));
    }
    return new Response.Device(
        free.dynamics(), lever(-1, free, charges), lever(1, free, charges), free.hotWaterShare());
  }

  /** The runs in one direction that moved enough energy to show in a room. */
  int runs(int direction) {
    int runs = 0;
    int slots = 0;
    double kwh = 0;
    for (int t = 0; t <= data.size; t++) {
      if (t < data.size
          && direction * data.offsetKw[t] > 0
          && !Double.isNaN(measuredKw[t] + data.indoorC[t])) {
        slots++;
        kwh += direction * measuredKw[t] * Slots.HOURS;
      } else {
        runs += slots >= MIN_RUN_SLOTS && kwh >= MIN_RUN_HOURS * range.highestKw() ? 1 : 0;
        slots = 0;
        kwh = 0;
      }
    }
    return runs;
  }

  private double hotWaterShare(double prior) {
    double expectedKw = range.highestKw();
    double madeKw = prior * expectedKw;
    for (int t = 0; t < data.size; t++) {
      if (isFullyOn(-1, t)) {
        madeKw += weights[t] * data.hotWaterKw[t];
        expectedKw += weights[t] * range.hotWaterKw[t];
      }
    }
    return Math.max(0, Math.min(madeKw / expectedKw, 1));
  }

  private Lever lever(int direction, Response.Device device, Charge[] charges) {
    Lever prior = direction < 0 ? device.down() : device.up();
    if (prior.pushKw() == 0) {
      return prior;
    }

    int[] slots = IntStream.range(0, data.size).filter(t -> isFullyOn(direction, t)).toArray();
    boolean nudges = (direction < 0 ? building.down() : building.up()).movesSetpoint();
    double[] pushesKw =
        nudges && slots.length > PRIOR_SLOTS
            ? Arrays.stream(PUSHES).map(share -> share * range.highestKw()).toArray()
            : new double[] {prior.pushKw()};
    Lever best = prior;
    double leastMisfit = Double.POSITIVE_INFINITY;
    for (double pushKw : pushesKw) {
      double aimed = PRIOR_SLOTS * Math.pow(PRIOR_OFFSET_SHARE * range.highestKw(), 2);
      double both = aimed * prior.share();
      double shown = both * prior.share();
      for (int t : slots) {
        double freeKw = range.freeKw(t, charges[t], device);
        double fullKw =
            device
                .dynamics()
                .offsetKw(
                    charges[t],
                    direction * pushKw,
                    range.floorKw(t, device),
                    direction < 0 ? range.reboundKw(t) : range.ceilingKw(t));
        aimed += weights[t] * (fullKw - freeKw) * (fullKw - freeKw);
        both += weights[t] * (fullKw - freeKw) * (measuredKw[t] - freeKw);
        shown += weights[t] * (measuredKw[t] - freeKw) * (measuredKw[t] - freeKw);
      }
      double share = Math.max(0, Math.min(both / aimed, 1));
      double misfit = shown - 2 * share * both + share * share * aimed;
      if (misfit < leastMisfit) {
        leastMisfit = misfit;
        best = new Lever(prior.switched(), pushKw, share, prior.maxSlots(), prior.restSlots());
      }
    }
    return best;
  }

  /** Whether the slot asked for all that the lever has. */
  private boolean isFullyOn(int direction, int t) {
    if (direction * data.offsetKw[t] <= 0 || Double.isNaN(measuredKw[t])) {
      return false;
    }
    double baselineKw = Double.isNaN(data.expectedKw[t]) ? range.baselineKw(t) : data.expectedKw[t];
    double heatingKw = baselineKw - range.hotWaterKw[t];
    double roomKw =
        direction < 0 ? heatingKw - building.minPowerKw() : building.maxPowerKw() - heatingKw;
    return direction * data.offsetKw[t] >= FULLY_SHARE * roomKw;
  }
}
