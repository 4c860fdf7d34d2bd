package io.flexpool.json;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A parsed array of nothing but numbers. Offers are mostly these, so they are not boxed. */
final class Numbers extends AbstractList<@Nullable Object> {
  private double[] values = new double[0];
  private int size;

  void append(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Math.max(12, 2 * size));
    }
    values[size++] = value;
  }

  double number(int index) {
    return values[Objects.checkIndex(index, size)];
  }

  @Override
  public Object get(int index) {
    return number(index);
  }

  @Override
  public int size() {
    return size;
  }
}
