package io.flexpool.planner.course;

import io.flexpool.series.SlotValues;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Proves what no courses can undercut. For any weights of the slots, an {@link Aim} costs at least
 * the weighted need plus each asset's least cost at the prices that the weights make.
 */
public final class Bound {
  private static final int SAMPLE = 32;
  private static final int STEPS = 100;

  /** The work is summed in parts of a fixed size, so that the sum is the same on any machine. */
  private static final int PART = 16;

  private record Part(double cost, SlotValues offsetsKw) {}

  private final Aim aim;
  private final List<Bidder> bidders;

  public Bound(Aim aim, List<Bidder> bidders) {
    this.aim = aim;
    this.bidders = bidders;
  }

  /**
   * Seeks good weights on a sample, from those of the slots in which a plan's offsets lack most.
   */
  public double near(SlotValues offsetsKw) {
    double scaleKw = Math.max(offsetsKw.map(Math::abs).max(), 1e-3);
    double[] logits = aim.lackKw(offsetsKw).map(kw -> kw / (0.1 * scaleKw)).toArray();
    double top = aim.worstSlot() ? Arrays.stream(logits).max().orElseThrow() : 0;
    Arrays.setAll(logits, t -> Math.max(-6, Math.min(logits[t] + (top > 0 ? 5 - top : 0), 6)));
    int count = Math.min(bidders.size(), SAMPLE);
    List<Relaxation> sample =
        IntStream.range(0, count)
            .mapToObj(i -> bidders.get((int) ((long) i * bidders.size() / count)).relaxation())
            .toList();
    double factor = (double) bidders.size() / Math.max(count, 1);
    SlotValues best = offsetsKw.map(kw -> 0);
    double most = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < STEPS && aim.lackPrice() > 0; step++) {
      SlotValues weights = weights(logits);
      Part answer = answer(count, sample::get, weights);
      double value = needed(weights) + factor * answer.cost;
      if (value > most) {
        most = value;
        best = weights;
      }
      SlotValues lackKw = aim.lackKw(answer.offsetsKw.map(kw -> factor * kw));
      // Only differences between slots move their shares, and only the mean moves their sum.
      double meanKw = aim.worstSlot() ? Math.max(weighted(weights, lackKw), 0) : 0;
      double rate = 1.5 * Math.pow(0.96, step) / scaleKw;
      Arrays.setAll(
          logits,
          t ->
              logits[t]
                  + Math.max(-2, Math.min(rate * (lackKw.get(t) - meanKw), 2))
                  + rate * meanKw);
    }
    return at(best);
  }

  /** Each weight lies from 0 to 1. For the worst slot, their sum does. */
  public double at(SlotValues weights) {
    return needed(weights) + answer(bidders.size(), i -> bidders.get(i).relaxation(), weights).cost;
  }

  private SlotValues weights(double[] logits) {
    double top = Math.max(Arrays.stream(logits).max().orElseThrow(), 0);
    SlotValues weights =
        SlotValues.generate(
            logits.length,
            t ->
                Double.isInfinite(aim.needKw().get(t))
                    ? 0
                    : aim.worstSlot() ? Math.exp(logits[t] - top) : 1 / (1 + Math.exp(-logits[t])));
    double total = aim.worstSlot() ? weights.stream().sum() + Math.exp(-top) : 1;
    return weights.map(weight -> weight / total);
  }

  private double needed(SlotValues weights) {
    return aim.lackPrice() * weighted(weights, aim.needKw());
  }

  private Part answer(int count, IntFunction<Relaxation> asset, SlotValues weights) {
    double[] prices = new double[weights.size()];
    Arrays.setAll(
        prices, t -> aim.bill().get(t) - aim.lackPrice() * weights.get(t) * aim.direction().get(t));
    List<Part> parts =
        IntStream.range(0, (count + PART - 1) / PART)
            .parallel()
            .mapToObj(
                part -> {
                  double[] sumKw = new double[prices.length];
                  double cost = 0;
                  for (int i = part * PART; i < Math.min((part + 1) * PART, count); i++) {
                    cost += asset.apply(i).leastCost(prices, aim.heatPrice(), sumKw);
                  }
                  return new Part(cost, SlotValues.of(sumKw));
                })
            .toList();
    double[] sumKw = new double[prices.length];
    parts.forEach(part -> Arrays.setAll(sumKw, t -> sumKw[t] + part.offsetsKw.get(t)));
    return new Part(parts.stream().mapToDouble(Part::cost).sum(), SlotValues.of(sumKw));
  }

  private static double weighted(SlotValues weights, SlotValues kw) {
    return IntStream.range(0, weights.size())
        .filter(t -> weights.get(t) > 0)
        .mapToDouble(t -> weights.get(t) * kw.get(t))
        .sum();
  }
}
