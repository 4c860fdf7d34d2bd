package io.flexpool.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/** A small random pool and request, with the paper's definitions written out plainly. */
record Case(List<Flexibility> assets, Request request) {
  private static final double EPSILON = 1e-5;

  /** Values are quarters of a kW half of the time, so that ties and exact covers occur. */
  static Case random(Random random, int assetCount, int slots, int maxDuration) {
    boolean coarse = random.nextBoolean();
    DoubleUnaryOperator draw =
        max -> {
          double kw = random.nextInt(5) == 0 ? 0 : random.nextDouble() * max;
          return coarse ? Math.rint(kw * 4) / 4 : kw;
        };
    List<Flexibility> assets = new ArrayList<>();
    for (int i = 0; i < assetCount; i++) {
      double size =
          random.nextInt(8) == 0 ? 0 : 0.5 + 3 * random.nextDouble() * random.nextDouble();
      int duration = 1 + random.nextInt(maxDuration);
      List<Envelope> envelopes = new ArrayList<>();
      for (int e = random.nextInt(4) == 0 ? 1 : 0; e >= 0; e--) {
        envelopes.add(
            new Envelope(
                duration + e,
                SlotValues.generate(slots, t -> -draw.applyAsDouble(size)),
                SlotValues.generate(slots, t -> draw.applyAsDouble(size))));
      }
      assets.add(
          new Flexibility(
              "a" + i, SlotValues.generate(slots, t -> draw.applyAsDouble(1)), envelopes));
    }
    double scale = 0.3 + 2 * random.nextDouble();
    double density = Math.min(0.7, 0.5 * assetCount / slots);
    SlotValues offsets =
        SlotValues.generate(
            slots,
            t ->
                random.nextDouble() < density
                    ? draw.applyAsDouble(scale) * (random.nextBoolean() ? 1 : -1)
                    : 0);
    double margin = random.nextInt(3) == 0 ? 0.25 : 0;
    Request request =
        switch (random.nextInt(4)) {
          case 0 -> new Request.Follow(offsets, margin, false);
          case 1 -> new Request.Follow(offsets.map(kw -> 2 * kw), margin, true);
          case 2 -> new Request.SelfConsumption(offsets.map(kw -> 0.4 * assetCount + 3 * kw));
          default ->
              new Request.Peak(offsets.map(kw -> 10 + 2 * kw), 8.5 + 2 * random.nextDouble());
        };
    return new Case(assets, request);
  }

  boolean maximises() {
    return request instanceof Request.SelfConsumption
        || (request instanceof Request.Follow follow && follow.partial());
  }

  double wantedKw(int t) {
    if (request instanceof Request.Peak peak) {
      return Math.min(peak.targetKw() - peak.loadKw().get(t), 0);
    }
    if (request instanceof Request.SelfConsumption self) {
      double baseline = assets.stream().mapToDouble(a -> a.baselineKw().get(t)).sum();
      return Math.max(self.productionKw().get(t) - baseline, 0);
    }
    return ((Request.Follow) request).requestKw().get(t);
  }

  double marginKw() {
    return request instanceof Request.Follow follow ? follow.marginKw() : 0;
  }

  /** The objective of the given capacities; infinite for a request that is not followed. */
  double score(double[] capacityKw, int activations) {
    double energyKwh = 0;
    double peakKw = Double.NEGATIVE_INFINITY;
    boolean covered = true;
    for (int t = 0; t < capacityKw.length; t++) {
      double wanted = Math.abs(wantedKw(t));
      double given = Math.min(wanted, Math.max(capacityKw[t] - marginKw(), 0));
      covered &= given >= wanted - 1e-9;
      energyKwh += given / 4;
      if (request instanceof Request.Peak peak) {
        peakKw = Math.max(peakKw, peak.loadKw().get(t) - given);
      }
    }
    if (request instanceof Request.Peak) {
      return peakKw;
    }
    return maximises() ? energyKwh : covered ? activations : Double.POSITIVE_INFINITY;
  }

  /** Tries every schedule, and hands over its objective and its number of activations. */
  void enumerate(BiConsumer<Double, Integer> each) {
    enumerate(0, new double[request.slots()], 0, each);
  }

  private void enumerate(
      int asset, double[] capacityKw, int activations, BiConsumer<Double, Integer> each) {
    if (asset == assets.size()) {
      each.accept(score(capacityKw, activations), activations);
      return;
    }
    enumerate(asset + 1, capacityKw, activations, each);
    for (Envelope envelope : assets.get(asset).envelopes()) {
      for (int start = 0; start < capacityKw.length; start++) {
        double[] more = capacityKw.clone();
        for (int t = start; t < Math.min(start + envelope.durationSlots(), more.length); t++) {
          more[t] += wantedKw(t) > 0 ? envelope.upKw().get(start) : -envelope.downKw().get(start);
        }
        enumerate(asset + 1, more, activations + 1, each);
      }
    }
  }

  void assertValid(Plan plan) {
    double[] totalKw = new double[request.slots()];
    assertThat(plan.activations()).extracting(Assignment::asset).doesNotHaveDuplicates();
    Map<String, Flexibility> byName =
        assets.stream().collect(Collectors.toMap(Flexibility::asset, a -> a));
    for (Assignment activation : plan.activations()) {
      int start = activation.startSlot();
      SlotValues offsets = activation.offsetsKw();
      assertThat(byName.get(activation.asset()).envelopes())
          .anyMatch(
              e ->
                  offsets.size() <= e.durationSlots()
                      && offsets.stream()
                          .allMatch(
                              kw -> kw >= e.downKw().get(start) && kw <= e.upKw().get(start)));
      for (int i = 0; i < offsets.size(); i++) {
        totalKw[start + i] += offsets.get(i);
      }
    }
    double[] givenKw = new double[totalKw.length];
    for (int t = 0; t < totalKw.length; t++) {
      assertThat(totalKw[t])
          .isCloseTo(plan.committedKw().get(t), within(EPSILON))
          .isBetween(Math.min(wantedKw(t), 0) - EPSILON, Math.max(wantedKw(t), 0) + EPSILON);
      givenKw[t] = Math.abs(plan.committedKw().get(t)) + marginKw();
    }
    assertThat(plan.objective())
        .isCloseTo(score(givenKw, plan.activations().size()), within(EPSILON));
  }
}
