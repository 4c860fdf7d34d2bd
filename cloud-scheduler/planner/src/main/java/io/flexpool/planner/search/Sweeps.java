package io.flexpool.planner.search;

import io.flexpool.planner.problem.Goal;
import io.flexpool.planner.problem.Problem;
import io.flexpool.planner.problem.Schedule;
import java.util.Arrays;

/**
 * Lets each asset in turn move to its best start under the prices of what the others leave open.
 *
 * <p>Prices are too rough in a small pool, where one asset shifts them far. There each asset is cut
 * into pieces that choose on their own, which approaches the linear relaxation and its prices.
 */
final class Sweeps {
  /**
   * Prices are brought up to date once this share of the temperature has moved. Assets differ by
   * little, so a price that is off by more sends them to the wrong starts.
   */
  private static final double STALE_SHARE = 0.01;

  private static final double FIRST_TEMPERATURE_SHARE = 0.4;
  private static final double COOLING = 0.87;
  private static final double LAST_TEMPERATURE_SHARE = 0.018;
  private static final double LAST_TEMPERATURE_PIECES = 6;
  private static final double LEARNING = 0.8;
  private static final double PRICE_MEMORY = 0.7;
  private static final int SWEEPS_BEFORE_AVERAGING = 5;
  private static final int[] STRIDES = {-2, 2, -3, 3, -4, 4, -12, 12};

  private final Problem problem;
  private final Schedule[] layers;
  private final double pieceShare;
  private final double cost;
  private final PriceCurve curve;
  private final Part[] parts;
  private final double lastTemperatureKw;
  private final double[] capacityKw;
  private final double[] meanPrices;
  private double temperatureKw;
  private int sweeps;

  /** Each asset is cut into {@code pieces}. */
  Sweeps(Problem problem, Scale scale, int pieces) {
    this.problem = problem;
    this.layers = new Schedule[pieces];
    Arrays.setAll(layers, layer -> new Schedule(problem));
    this.pieceShare = 1.0 / pieces;
    this.cost = problem.goal() == Goal.FEWEST_ACTIVATIONS ? 1 : 0;
    this.curve =
        new PriceCurve(
            problem, scale.assetKw() * scale.duration(), 0.25 * pieceShare * scale.assetKw());
    this.parts = new Part[ParallelSplit.of(problem.fleet().size())];
    Arrays.setAll(parts, Part::new);
    this.lastTemperatureKw =
        Math.max(
            LAST_TEMPERATURE_SHARE * scale.slotKw(),
            LAST_TEMPERATURE_PIECES * pieceShare * scale.assetKw());
    this.temperatureKw = Math.max(FIRST_TEMPERATURE_SHARE * scale.needKw(), lastTemperatureKw);
    this.capacityKw = new double[problem.slots()];
    this.meanPrices = new double[problem.slots()];
  }

  void sweep() {
    curve.begin(temperatureKw, capacityKw);
    ParallelSplit.run(parts.length, part -> parts[part].sweep());
    double[] prices = new double[capacityKw.length];
    double total = 0;
    for (int t = 0; t < capacityKw.length; t++) {
      double sumKw = 0;
      for (Part part : parts) {
        sumKw += part.seenKw[t];
        prices[t] += part.priceSums[t] / part.priceWeight / parts.length;
      }
      capacityKw[t] = sumKw / parts.length;
      total += prices[t];
    }
    double memory = sweeps < SWEEPS_BEFORE_AVERAGING ? 0 : PRICE_MEMORY;
    double scale = problem.goal() == Goal.LOWEST_PEAK && total > 0 ? 1 / total : 1;
    for (int t = 0; t < prices.length; t++) {
      meanPrices[t] = memory * meanPrices[t] + (1 - memory) * scale * prices[t];
    }
    curve.learn(capacityKw, LEARNING);
    temperatureKw = Math.max(COOLING * temperatureKw, lastTemperatureKw);
    sweeps++;
  }

  /** Recent prices, averaged. They prove a far better bound than those of any one moment. */
  double[] meanPrices() {
    return meanPrices;
  }

  /** The running sum over all pieces. */
  double[] capacityKw() {
    return capacityKw;
  }

  /** A copy of the choices. Of an asset that was cut up, one piece speaks for the whole. */
  Schedule schedule() {
    Schedule schedule = layers[0].copyFor(problem);
    for (int asset = 0; layers.length > 1 && asset < problem.fleet().size(); asset++) {
      Schedule layer = layers[asset % layers.length];
      schedule.activate(asset, layer.envelope(asset), layer.start(asset));
    }
    return schedule;
  }

  /** A share of the fleet with prices of its own. It assumes that the others move as it does. */
  private final class Part {
    private final int first;
    private final int end;
    private final SlotPrices slotPrices = new SlotPrices(problem);
    private final double[] seenKw = new double[problem.slots()];
    private final double[] changeKw = new double[problem.slots()];
    private final double[] pricedAtKw = new double[problem.slots()];
    private final double[] prices = new double[problem.slots()];
    private final double[] slopes = new double[problem.slots()];
    private final double[] priceSums = new double[problem.slots()];
    private double priceWeight;
    private int turnsAtThesePrices;
    private double movedKw;

    Part(int number) {
      int count = ParallelSplit.of(problem.fleet().size());
      first = ParallelSplit.first(number, count, problem.fleet().size());
      end = ParallelSplit.first(number + 1, count, problem.fleet().size());
    }

    void sweep() {
      System.arraycopy(capacityKw, 0, seenKw, 0, seenKw.length);
      Arrays.fill(pricedAtKw, Double.NaN);
      Arrays.fill(priceSums, 0);
      priceWeight = 0;
      reprice();
      double staleKw = STALE_SHARE * curve.temperatureKw();
      for (Schedule layer : layers) {
        for (int asset = first; asset < end; asset++) {
          turn(layer, asset);
          turnsAtThesePrices++;
          if (movedKw > staleKw) {
            reprice();
          }
        }
      }
      turnsAtThesePrices++;
      reprice();
    }

    private void turn(Schedule layer, int asset) {
      int envelope = slotPrices.bestGain(asset) > cost ? slotPrices.bestEnvelope : Schedule.IDLE;
      if (!tryMove(layer, asset, envelope, slotPrices.bestStart) && layer.isActive(asset)) {
        // A step to the side changes few slots, so it can pay where a leap does not.
        if (!tryStep(layer, asset, -1) && !tryStep(layer, asset, 1)) {
          tryStep(layer, asset, STRIDES[(asset + sweeps) % STRIDES.length]);
        }
      }
    }

    private boolean tryStep(Schedule layer, int asset, int slots) {
      int start = layer.start(asset) + slots;
      return start >= 0
          && start < prices.length
          && tryMove(layer, asset, layer.envelope(asset), start);
    }

    private double profit(int envelope, int start) {
      return envelope == Schedule.IDLE ? 0 : slotPrices.gain(envelope, start) - cost;
    }

    private boolean tryMove(Schedule layer, int asset, int envelope, int start) {
      int oldEnvelope = layer.envelope(asset);
      int oldStart = layer.start(asset);
      double advantage = profit(envelope, start) - profit(oldEnvelope, oldStart);
      if (advantage <= 0) {
        return false;
      }
      double weight = pieceShare * parts.length;
      double sizeKw =
          Math.max(
              problem.add(oldEnvelope, oldStart, -weight, changeKw),
              problem.add(envelope, start, weight, changeKw));
      int from =
          Math.min(
              oldEnvelope == Schedule.IDLE ? start : oldStart,
              envelope == Schedule.IDLE ? oldStart : start);
      int to = Math.max(problem.end(oldEnvelope, oldStart), problem.end(envelope, start));
      double costChange =
          weight
              * cost
              * ((envelope == Schedule.IDLE ? 0 : 1) - (oldEnvelope == Schedule.IDLE ? 0 : 1));
      // The move itself lowers the prices that it is after. For a small one, their slopes tell how
      // far.
      boolean pays =
          sizeKw < curve.temperatureKw()
              ? weight * advantage > curvature(from, to)
              : rise(from, to) + costChange < 0;
      for (int t = from; t < to; t++) {
        seenKw[t] += pays ? changeKw[t] : 0;
        changeKw[t] = 0;
      }
      if (pays) {
        layer.activate(asset, envelope, start);
        movedKw += sizeKw;
      }
      return pays;
    }

    private double curvature(int from, int to) {
      double sum = 0;
      for (int t = from; t < to; t++) {
        sum += slopes[t] * changeKw[t] * changeKw[t];
      }
      return sum / 2;
    }

    private double rise(int from, int to) {
      double sum = 0;
      for (int t = from; t < to; t++) {
        if (changeKw[t] != 0) {
          sum += curve.potential(t, seenKw[t] + changeKw[t]) - curve.potential(t, seenKw[t]);
        }
      }
      return sum;
    }

    private void reprice() {
      for (int t = 0; t < prices.length; t++) {
        priceSums[t] += turnsAtThesePrices * prices[t];
        if (pricedAtKw[t] != seenKw[t]) {
          pricedAtKw[t] = seenKw[t];
          prices[t] = curve.price(t, seenKw[t]);
          slopes[t] = curve.slope(t, prices[t]);
        }
      }
      priceWeight += turnsAtThesePrices;
      turnsAtThesePrices = 0;
      movedKw = 0;
      slotPrices.setPrices(prices);
    }
  }
}
