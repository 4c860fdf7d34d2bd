package io.flexpool.protocols.openadr;

import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What all events together ask of one day. Where two of a kind overlap, the higher priority wins,
 * and then the lower value.
 */
public final class DaySignals {
  /**
   * By slot, and NaN where no event speaks. {@code priority} is the highest among those that do.
   */
  public record Asked(SlotValues values, int priority, String currency) {}

  private DaySignals() {}

  /** {@code baselineKw} is the whole pool's, and NaN while it is not known. */
  public static Optional<Asked> of(
      Signal.Kind kind,
      List<Event> events,
      Terms terms,
      LocalDay day,
      Supplier<SlotValues> baselineKw) {
    double[] values = SlotValues.constant(day.slots(), Double.NaN).toArray();
    int[] priorities = new int[values.length];
    String currency = null;
    for (Event event : events.stream().sorted(Comparator.comparingInt(Event::priority)).toList()) {
      for (Signal signal : event.signals()) {
        List<Interval.Piece> pieces =
            signal.type().kind == kind
                ? event.timeline().pieces(signal.type().name(), day)
                : List.of();
        // Prices in two currencies cannot be mixed.
        if (pieces.isEmpty() || (currency != null && !currency.equals(signal.currency()))) {
          continue;
        }
        currency = signal.currency();
        SlotValues own = bySlot(signal, pieces, day, terms, baselineKw);
        for (int t = 0; t < values.length; t++) {
          if (!Double.isNaN(own.get(t))
              && (Double.isNaN(values[t])
                  || (priorities[t] == event.priority() && own.get(t) < values[t]))) {
            values[t] = own.get(t);
            priorities[t] = event.priority();
          }
        }
      }
    }
    String chosen = Objects.requireNonNullElse(currency, "");
    return IntStream.range(0, values.length)
        .filter(t -> !Double.isNaN(values[t]))
        .map(t -> priorities[t])
        .boxed()
        .min(Comparator.naturalOrder())
        .map(priority -> new Asked(SlotValues.of(values), priority, chosen));
  }

  /** A limit holds for each slot that it touches. Offsets and prices are the slot's means. */
  private static SlotValues bySlot(
      Signal signal,
      List<Interval.Piece> pieces,
      LocalDay day,
      Terms terms,
      Supplier<SlotValues> baselineKw) {
    return SlotValues.generate(
        day.slots(),
        t -> {
          double least = Double.POSITIVE_INFINITY;
          double sum = 0;
          long covered = 0;
          for (Interval.Piece piece : pieces) {
            long seconds = piece.secondsIn(day.slotStart(t), day.slotStart(t + 1));
            if (seconds > 0) {
              double value =
                  signal.convert().applyAsDouble(piece.value())
                      - (signal.type() == Signal.Type.DISPATCH_SETPOINT
                          ? baselineKw.get().get(t)
                          : 0);
              least = Math.min(least, value);
              sum += value * (double) seconds;
              covered += seconds;
            }
          }
          if (covered == 0) {
            return Double.NaN;
          }
          double value =
              switch (signal.type().kind) {
                case LIMIT ->
                    least < baselineKw.get().get(t) - terms.maxKw()
                        ? baselineKw.get().get(t) - terms.maxKw()
                        : least;
                case OFFSET ->
                    Math.max(
                        -terms.maxKw(),
                        Math.min(sum / (double) Math.max(covered, Slots.SECONDS), terms.maxKw()));
                case PRICE -> sum / (double) covered;
              };
          return Math.rint(1000 * value) / 1000 + 0.0;
        });
  }
}
