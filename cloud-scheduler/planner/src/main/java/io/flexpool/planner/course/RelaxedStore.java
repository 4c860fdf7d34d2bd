package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.flexibility.Store;
import io.flexpool.time.Slots;

/**
 * A store without its device's rules: any power in its range, and any stored energy that some
 * course could reach. That is a linear program, whose optimum no course can undercut.
 */
final class RelaxedStore implements Relaxation {
  private final StoreModel asset;
  private final Dynamics dynamics;
  private final Position from;

  // By slot: the range of the offset, and that of the stored energy at the slot's end.
  private final double[] leastKw;
  private final double[] mostKw;
  private final double[] lowKwh;
  private final double[] highKwh;

  RelaxedStore(StoreModel asset, Position from) {
    this.asset = asset;
    this.dynamics = asset.dynamics;
    this.from = from;
    this.leastKw = asset.floorKw;
    this.mostKw = new double[asset.horizon];
    this.lowKwh = new double[asset.horizon];
    this.highKwh = new double[asset.horizon];
    reach();
  }

  /**
   * The cost of reaching each stored energy is convex, and is kept as pieces in order of their
   * price. A slot adds its own two; a lower limit buys the cheapest, and an upper one drops the
   * dearest. Energies count as they were before all leaks, so that no piece has to be rescaled.
   */
  @Override
  public double leastCost(double[] prices, double heatPrice, double[] sumKw) {
    Pieces pieces = new Pieces(asset.horizon, sumKw);
    double cost = 0;
    double scale = 1;
    double low = from.charge().storedKwh();
    double high = low;
    for (int t = from.slot(); t < asset.horizon; t++) {
      scale /= 1 - dynamics.leak();
      double downKwh = -dynamics.kwh(leastKw[t]);
      double upKwh = dynamics.kwh(mostKw[t]);
      cost += prices[t] * leastKw[t] + heatPrice * downKwh;
      sumKw[t] += leastKw[t];
      low -= scale * downKwh;
      high += scale * upKwh;
      if (prices[t] < 0) {
        // Power that makes less heat would be bought first, so both ways become one piece.
        pieces.add(t, mostKw[t] - leastKw[t], downKwh + upKwh, prices[t], heatPrice, scale);
      } else {
        pieces.add(t, -leastKw[t], downKwh, prices[t], heatPrice, scale);
        pieces.add(t, mostKw[t], upKwh, prices[t], heatPrice, scale);
      }
      if (low < scale * lowKwh[t]) {
        cost += pieces.buy(scale * lowKwh[t] - low);
        low = scale * lowKwh[t];
      }
      if (high > scale * highKwh[t]) {
        pieces.drop(high - scale * highKwh[t]);
        high = scale * highKwh[t];
      }
    }
    return cost + pieces.buyGains();
  }

  /**
   * Follows the ranges of the stored energy, and of its settled part: the stored less the recent,
   * which follows the stored with a lag.
   */
  private void reach() {
    double[] stored = {from.charge().storedKwh(), from.charge().storedKwh()};
    double firstSettled = stored[0] - from.charge().recentKwh();
    double[] settled = {firstSettled, firstSettled};
    double following = Dynamics.FADING - dynamics.leak();
    for (int t = from.slot(); t < asset.horizon; t++) {
      mostKw[t] = mayUse(1, t) ? asset.ceilingKw[t] : asset.reboundKw[t];
      for (int end = 0; end < 2; end++) {
        int direction = 2 * end - 1;
        double kwh = furthestLeftAlone(direction, t, stored, settled[end]);
        settled[end] =
            (1 - Dynamics.FADING) * settled[end]
                + following * stored[following < 0 ? 1 - end : end];
        if (mayUse(direction, t)) {
          kwh =
              direction
                  * Math.max(direction * kwh, steered(direction, t, stored[end], settled[end]));
        }
        (end == 0 ? lowKwh : highKwh)[t] = kwh;
      }
      stored[0] = lowKwh[t];
      stored[1] = highKwh[t];
    }
  }

  private boolean mayUse(int direction, int t) {
    return asset.isOpen(t)
        && asset.store.side(direction).lever().works()
        && (from.activationsLeft() > 0 || from.stage() != Position.Stage.IDLE);
  }

  /** How far in this direction a steered slot can end. */
  private double steered(int direction, int t, double storedKwh, double settledKwh) {
    Store.Side side = asset.store.side(direction);
    double weight = dynamics.recentWeight();
    double byPower =
        (1 - dynamics.leak()) * storedKwh + dynamics.kwh(direction < 0 ? leastKw[t] : mostKw[t]);
    double byFeeling = (side.feltKwh().get(t) + weight * settledKwh) / (1 + weight);
    return Math.min(
        direction * side.storedKwh().get(t), Math.min(direction * byPower, direction * byFeeling));
  }

  /** It is piecewise linear in the stored energy, so it is furthest at an end or at a kink. */
  private double furthestLeftAlone(int direction, int t, double[] stored, double settledKwh) {
    double recovery = dynamics.recovery() + dynamics.quickRecovery();
    double furthest =
        Math.max(
            direction * leftAlone(t, stored[0], settledKwh),
            direction * leftAlone(t, stored[1], settledKwh));
    for (int kink = 0; kink < 3 && recovery + dynamics.leak() > 1; kink++) {
      double kw = kink == 0 ? asset.floorKw[t] : kink == 1 ? 0 : asset.reboundKw[t];
      double kwh = (dynamics.quickRecovery() * settledKwh - kw * Slots.HOURS) / recovery;
      if (kwh > stored[0] && kwh < stored[1]) {
        furthest = Math.max(furthest, direction * leftAlone(t, kwh, settledKwh));
      }
    }
    return direction * furthest;
  }

  private double leftAlone(int t, double storedKwh, double settledKwh) {
    Charge charge = new Charge(storedKwh, storedKwh - settledKwh);
    return dynamics.next(charge, asset.freeKw(t, charge)).storedKwh();
  }

  /** Energy that may still be bought. */
  private static final class Pieces {
    // By piece, in the order in which they were added.
    private final double[] price;
    private final double[] size;
    private final double[] kwPerSize;
    private final int[] slot;
    private int count;

    /** Those that are left lie from {@code first} until {@code end}, the cheapest first. */
    private final int[] order;

    private final double[] sumKw;
    private int first;
    private int end;

    Pieces(int horizon, double[] sumKw) {
      this.price = new double[2 * horizon];
      this.size = new double[2 * horizon];
      this.kwPerSize = new double[2 * horizon];
      this.slot = new int[2 * horizon];
      this.order = new int[2 * horizon];
      this.sumKw = sumKw;
    }

    void add(int t, double kw, double kwh, double pricePerKw, double heatPrice, double scale) {
      if (kwh <= 0) {
        return;
      }
      int piece = count++;
      price[piece] = (pricePerKw * kw / kwh - heatPrice) / scale;
      size[piece] = scale * kwh;
      kwPerSize[piece] = kw / size[piece];
      slot[piece] = t;
      int at = first < end && price[order[end - 1]] <= price[piece] ? end : first;
      for (int above = end; at < above; ) {
        int middle = (at + above) >>> 1;
        if (price[order[middle]] > price[piece]) {
          above = middle;
        } else {
          at = middle + 1;
        }
      }
      System.arraycopy(order, at, order, at + 1, end++ - at);
      order[at] = piece;
    }

    /** Returns the cost. */
    double buy(double amount) {
      double cost = 0;
      for (double left = amount; left > 0 && first < end; ) {
        int piece = order[first];
        double part = left < size[piece] ? left : size[piece];
        cost += part * price[piece];
        sumKw[slot[piece]] += part * kwPerSize[piece];
        left -= part;
        size[piece] -= part;
        first += size[piece] <= 0 ? 1 : 0;
      }
      return cost;
    }

    double buyGains() {
      double cost = 0;
      while (first < end && price[order[first]] < 0) {
        cost += buy(size[order[first]]);
      }
      return cost;
    }

    void drop(double amount) {
      for (double left = amount; left > 0 && first < end; ) {
        int piece = order[end - 1];
        double part = left < size[piece] ? left : size[piece];
        left -= part;
        size[piece] -= part;
        end -= size[piece] <= 0 ? 1 : 0;
      }
    }
  }
}
