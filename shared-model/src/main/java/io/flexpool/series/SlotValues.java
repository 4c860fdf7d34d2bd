package io.flexpool.series;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** An immutable run of numbers, one per slot. NaN stands for a missing value. */
public final class SlotValues {
  private final double[] values;

  private SlotValues(double[] values) {
    this.values = values;
  }

  public static SlotValues of(double... values) {
    return normalised(values.clone());
  }

  public static SlotValues generate(int size, IntToDoubleFunction valueOfSlot) {
    double[] values = new double[size];
    Arrays.setAll(values, valueOfSlot);
    return normalised(values);
  }

  /** Adding zero turns -0.0 into 0.0, so equal numbers compare and print alike. */
  private static SlotValues normalised(double[] values) {
    for (int slot = 0; slot < values.length; slot++) {
      values[slot] += 0.0;
    }
    return new SlotValues(values);
  }

  public static SlotValues constant(int size, double value) {
    return generate(size, slot -> value);
  }

  public int size() {
    return values.length;
  }

  public double get(int slot) {
    return values[slot];
  }

  /** The value of a slot, or NaN for a slot outside the run. */
  public double getOrMissing(int slot) {
    return slot >= 0 && slot < values.length ? values[slot] : Double.NaN;
  }

  /** {@code size} slots from {@code first} on; those outside the run are missing. */
  public SlotValues window(int first, int size) {
    return first >= 0 && size >= 0 && first + size <= values.length
        ? new SlotValues(Arrays.copyOfRange(values, first, first + size))
        : generate(size, slot -> getOrMissing(first + slot));
  }

  public SlotValues map(DoubleUnaryOperator change) {
    return generate(values.length, slot -> change.applyAsDouble(values[slot]));
  }

  public DoubleStream stream() {
    return Arrays.stream(values);
  }

  public double[] toArray() {
    return values.clone();
  }

  /** The largest value: NaN if any is missing, or if there is none. */
  public double max() {
    return stream().max().orElse(Double.NaN);
  }

  /** The energy that these powers move, whatever their sign. */
  public double absoluteKwh() {
    return stream().map(Math::abs).sum() * Slots.HOURS;
  }

  /** Refuses missing values and values out of range. */
  public SlotValues requireWithin(String field, double min, double max) {
    for (int slot = 0; slot < values.length; slot++) {
      if (Double.isNaN(values[slot])) {
        throw new BadInputException(Fault.NOT_FINITE, field + "[" + slot + "] is missing or NaN");
      }
    }
    return requireWithinOrMissing(field, min, max);
  }

  public SlotValues requireWithinOrMissing(String field, double min, double max) {
    for (int slot = 0; slot < values.length; slot++) {
      if (values[slot] < min || values[slot] > max) {
        Checks.within(field + "[" + slot + "]", values[slot], min, max);
      }
    }
    return this;
  }

  public SlotValues requireSize(String field, int size) {
    Checks.length(field, values.length, size, size);
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SlotValues that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
