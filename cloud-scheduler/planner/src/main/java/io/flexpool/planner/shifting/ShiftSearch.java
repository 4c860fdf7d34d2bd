package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.planner.problem.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets each asset in turn take the shift, start and share that serve best, under smooth prices that
 * are cooled and learned as in the fast solver. A shift has three flat phases, so its gain and the
 * curvature that sets its share both come from prefix sums.
 */
final class ShiftSearch {
  private static final int SWEEPS = 40;
  private static final double FIRST_TEMPERATURE_SHARE = 0.25;
  private static final double LAST_TEMPERATURE_SHARE = 0.012;
  private static final double LEARNING = 0.4;
  private static final double MAX_OFFSET = 8;

  /** An activation smaller than this is not worth a home's trouble. */
  private static final double MIN_SHARE = 0.15;

  /** A price on all energy moved, against the usual price, so that nothing moves for no gain. */
  private static final double FRICTION = 0.004;

  private final List<Flexibility> assets;
  private final Need need;
  private final double maxShare;
  private final int slots;
  private final @Nullable Pick[] picks;
  private final double[] givenKw;
  private final double[] offset;
  private final double[] prices;
  private final double[] pricePrefix;
  private final double[] slopePrefix;
  private final double[] trialKw;
  private double temperatureKw = 1;
  private double levelKw;

  private List<Pick> best = List.of();
  private double bestLack;
  private double bound;

  /** No asset is asked for more than {@code maxShare} of what it offers. */
  ShiftSearch(List<Flexibility> assets, Need need, double maxShare) {
    this.assets = assets;
    this.need = need;
    this.maxShare = maxShare;
    this.slots = need.kw().size();
    this.picks = new Pick[assets.size()];
    this.givenKw = new double[slots];
    this.offset = new double[slots];
    this.prices = new double[slots];
    this.trialKw = new double[slots];
    this.pricePrefix = new double[slots + 1];
    this.slopePrefix = new double[slots + 1];
    this.bestLack = need.lack(givenKw);
  }

  List<Pick> picks() {
    return best;
  }

  double lack() {
    return bestLack;
  }

  /** Proved: no choice of shifts and shares lacks less. */
  double bound() {
    return Math.min(bound, bestLack);
  }

  /** Stops early once the lack is proved to be within {@code toleranceKw} of the least. */
  ShiftSearch run(double toleranceKw, Deadline deadline) {
    double scaleKw = Math.max(need.kw().max(), 1e-3);
    for (int sweep = 0;
        sweep < SWEEPS && bestLack > 0 && (sweep == 0 || !deadline.hasPassed());
        sweep++) {
      temperatureKw =
          scaleKw
              * Math.max(FIRST_TEMPERATURE_SHARE * Math.pow(0.88, sweep), LAST_TEMPERATURE_SHARE);
      levelKw =
          need.worstSlot()
              ? IntStream.range(0, slots)
                  .mapToDouble(t -> need.kw().get(t) - givenKw[t] + offset[t] * temperatureKw)
                  .max()
                  .orElse(0)
              : 0;
      for (int asset = 0; asset < picks.length; asset++) {
        turn(asset);
      }
      double lack = need.lack(givenKw);
      if (lack < bestLack) {
        bestLack = lack;
        best = Arrays.stream(picks).filter(Objects::nonNull).toList();
      }
      if (sweep % 4 == 3) {
        bound = Math.max(bound, lagrangeBound());
        if (bound > 0 && bestLack - bound <= toleranceKw) {
          break;
        }
      }
      learn();
    }
    return this;
  }

  private void turn(int asset) {
    Pick old = picks[asset];
    if (old != null) {
      old.add(-need.direction(), givenKw);
    }
    reprice();
    Pick chosen = bestAnswer(assets.get(asset));
    // The quadratic estimate can mislead where one asset is large, so the true potential decides.
    double oldRise = old == null ? 0 : rise(old);
    double newRise = chosen == null ? 0 : rise(chosen);
    picks[asset] = Math.min(oldRise, newRise) >= 0 ? null : newRise < oldRise ? chosen : old;
    Pick kept = picks[asset];
    if (kept != null) {
      kept.add(need.direction(), givenKw);
    }
  }

  private @Nullable Pick bestAnswer(Flexibility asset) {
    double friction = friction();
    double bestValue = 0;
    Pick answer = null;
    for (Shift shift : asset.shifts()) {
      int bestStart = -1;
      double bestShare = 0;
      for (int start = shift.leadSlots(); start < slots; start++) {
        double kw = need.direction() * shift.kw().get(start);
        double gain =
            kw <= 0
                ? 0
                : kw
                    * (sum(pricePrefix, shift, start, -shift.leadShare(), -shift.reboundShare())
                        - friction * size(shift));
        if (gain * maxShare > bestValue) {
          double curvature =
              kw
                  * kw
                  * sum(
                      slopePrefix,
                      shift,
                      start,
                      shift.leadShare() * shift.leadShare(),
                      shift.reboundShare() * shift.reboundShare());
          double share =
              gain >= curvature * maxShare
                  ? maxShare
                  : Math.max(gain / curvature, Math.min(MIN_SHARE, need.kw().max() / kw));
          double value = share * (gain - share * curvature / 2);
          if (value > bestValue) {
            bestValue = value;
            bestStart = start;
            bestShare = share;
          }
        }
      }
      answer = bestStart < 0 ? answer : new Pick(asset.asset(), shift, bestStart, bestShare);
    }
    return answer;
  }

  private double sum(
      double[] prefix, Shift shift, int start, double leadWeight, double reboundWeight) {
    int mainEnd = Math.min(start + shift.durationSlots(), slots);
    int end = Math.min(mainEnd + shift.reboundSlots(), slots);
    return leadWeight * (prefix[start] - prefix[start - shift.leadSlots()])
        + (prefix[mainEnd] - prefix[start])
        + reboundWeight * (prefix[end] - prefix[mainEnd]);
  }

  private static double size(Shift shift) {
    return shift.leadSlots() * shift.leadShare() + shift.durationSlots();
  }

  private double friction() {
    return FRICTION * (need.worstSlot() ? pricePrefix[slots] / slots : 1);
  }

  private double rise(Pick pick) {
    pick.add(need.direction(), trialKw);
    double rise = friction() * Math.abs(pick.mainKw()) * size(pick.shift());
    for (int t = 0; t < slots; t++) {
      if (trialKw[t] != 0) {
        double factor = Math.exp(Math.min(-trialKw[t] / temperatureKw, 50)) - 1;
        rise +=
            temperatureKw
                * (need.worstSlot() ? prices[t] * factor : Math.log1p(prices[t] * factor));
        trialKw[t] = 0;
      }
    }
    return rise;
  }

  private double exponent(int slot) {
    return Math.min(
        (need.kw().get(slot) - givenKw[slot] - levelKw) / temperatureKw + offset[slot], 30);
  }

  private void reprice() {
    for (int t = 0; t < slots; t++) {
      double rise = Math.exp(Math.max(exponent(t), -40));
      prices[t] = need.worstSlot() ? rise : rise / (1 + rise);
      pricePrefix[t + 1] = pricePrefix[t] + prices[t];
      slopePrefix[t + 1] =
          slopePrefix[t]
              + (need.worstSlot() ? prices[t] : prices[t] * (1 - prices[t])) / temperatureKw;
    }
  }

  private void learn() {
    Arrays.setAll(offset, t -> offset[t] + LEARNING * (exponent(t) - offset[t]));
    double top = need.worstSlot() ? Arrays.stream(offset).max().orElse(0) : 0;
    Arrays.setAll(offset, t -> Math.max(-MAX_OFFSET, Math.min(offset[t] - top, MAX_OFFSET)));
  }

  /** The priced need, less the most that the assets can earn at these prices. */
  private double lagrangeBound() {
    reprice();
    double lack = IntStream.range(0, slots).mapToDouble(t -> prices[t] * need.kw().get(t)).sum();
    for (Flexibility asset : assets) {
      double earned = 0;
      for (Shift shift : asset.shifts()) {
        for (int start = shift.leadSlots(); start < slots; start++) {
          double kw = need.direction() * shift.kw().get(start);
          earned =
              kw <= 0
                  ? earned
                  : Math.max(
                      earned,
                      kw
                          * sum(
                              pricePrefix,
                              shift,
                              start,
                              -shift.leadShare(),
                              -shift.reboundShare()));
        }
      }
      lack -= maxShare * earned;
    }
    return need.worstSlot() ? lack / pricePrefix[slots] : lack;
  }
}
