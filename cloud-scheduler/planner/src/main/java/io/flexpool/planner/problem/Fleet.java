package io.flexpool.planner.problem;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The envelopes of a pool, as arrays. Envelopes are numbered through the whole fleet, and both
 * directions are held as magnitudes. Solvers read the rows directly and must not change them.
 */
public final class Fleet {
  private final List<String> names;
  private final int[] firstEnvelope;
  private final int[] durations;
  private final double[][] downKw;
  private final double[][] upKw;
  private final SlotValues baselineKw;

  private Fleet(Builder builder) {
    names = List.copyOf(builder.names);
    firstEnvelope = builder.firstEnvelope.add(builder.downKw.size()).build().toArray();
    durations = builder.durations.build().toArray();
    downKw = builder.downKw.toArray(double[][]::new);
    upKw = builder.upKw.toArray(double[][]::new);
    baselineKw = SlotValues.of(builder.baselineKw);
  }

  /** Starts a fleet for one request. A direction that the request cannot use is not kept. */
  public static Builder builderFor(Request request) {
    int slots = request.slots();
    return switch (request.kind()) {
      case FOLLOW -> {
        SlotValues kw = ((Request.Follow) request).requestKw();
        yield new Builder(slots, kw.stream().anyMatch(each -> each < 0), kw.max() > 0);
      }
      case PEAK, LIMIT -> new Builder(slots, true, false);
      case SELF_CONSUMPTION -> new Builder(slots, false, true);
      case COST -> new Builder(slots, false, false);
    };
  }

  public int size() {
    return names.size();
  }

  public int slots() {
    return baselineKw.size();
  }

  public String name(int asset) {
    return names.get(asset);
  }

  /** An asset's envelopes are those from this number up to that of the next asset. */
  public int firstEnvelope(int asset) {
    return firstEnvelope[asset];
  }

  public int duration(int envelope) {
    return durations[envelope];
  }

  /** The slot after the last one of an activation. The day's end cuts it short. */
  public int end(int envelope, int start) {
    return Math.min(start + durations[envelope], slots());
  }

  /** The most that an envelope gives, by start slot: upwards if {@code up}, else downwards. */
  public double[] limitsKw(int envelope, boolean up) {
    return up ? upKw[envelope] : downKw[envelope];
  }

  /** The sum of the assets' baselines. */
  public SlotValues baselineKw() {
    return baselineKw;
  }

  /** Takes assets one at a time, so that a large file never has to be held whole. */
  public static final class Builder {
    private final Set<String> names = new LinkedHashSet<>();
    private final IntStream.Builder firstEnvelope = IntStream.builder();
    private final IntStream.Builder durations = IntStream.builder();
    private final List<double[]> downKw = new ArrayList<>();
    private final List<double[]> upKw = new ArrayList<>();
    private final double[] baselineKw;
    private final double[] nothing;
    private final boolean keepsDown;
    private final boolean keepsUp;

    private Builder(int slots, boolean keepsDown, boolean keepsUp) {
      this.baselineKw = new double[slots];
      this.nothing = new double[slots];
      this.keepsDown = keepsDown;
      this.keepsUp = keepsUp;
    }

    public void add(Flexibility asset) {
      if (asset.slots() != baselineKw.length) {
        throw new BadInputException(
            Fault.WRONG_LENGTH,
            "%s has %s slots, but the series has %s"
                .formatted(Text.quote(asset.asset()), asset.slots(), baselineKw.length));
      }
      if (!names.add(asset.asset())) {
        throw new BadInputException(
            Fault.INVALID_VALUE, Text.quote(asset.asset()) + " occurs twice");
      }
      firstEnvelope.add(downKw.size());
      for (Envelope envelope : asset.envelopes()) {
        durations.add(envelope.durationSlots());
        downKw.add(keepsDown ? magnitudes(envelope.downKw()) : nothing);
        upKw.add(keepsUp ? envelope.upKw().toArray() : nothing);
      }
      for (int t = 0; t < baselineKw.length; t++) {
        baselineKw[t] += asset.baselineKw().get(t);
      }
    }

    /** Ends the builder. */
    public Fleet build() {
      return new Fleet(this);
    }

    private static double[] magnitudes(SlotValues kw) {
      double[] row = kw.toArray();
      for (int t = 0; t < row.length; t++) {
        row[t] = Math.abs(row[t]);
      }
      return row;
    }
  }
}
