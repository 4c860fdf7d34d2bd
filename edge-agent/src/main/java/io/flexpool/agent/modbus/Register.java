package io.flexpool.agent.modbus;

import io.flexpool.agent.internal.device.NotAvailableException;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import java.io.IOException;
import java.util.List;

/**
 * Where a number lies on a device, and how it is coded.
 *
 * @param address as on the wire, from zero
 * @param scale what one count is worth
 * @param sentinels values, before scaling, that mean "not available"
 */
public record Register(
    Table table,
    int address,
    Type type,
    boolean lowWordFirst,
    double scale,
    List<Double> sentinels) {
  /** The two tables of 16-bit registers, and that of single bits. */
  public enum Table {
    INPUT,
    HOLDING,
    DISCRETE
  }

  /** Number formats. */
  public enum Type {
    INT16(1, Short.MIN_VALUE, Short.MAX_VALUE),
    UINT16(1, 0, 0xffff),
    INT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
    UINT32(2, 0, 0xffff_ffffL),
    FLOAT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE);

    private final int words;
    private final long min;
    private final long max;

    Type(int words, long min, long max) {
      this.words = words;
      this.min = min;
      this.max = max;
    }
  }

  public Register {
    sentinels = List.copyOf(sentinels);
  }

  public int words() {
    return type.words;
  }

  /** From 16-bit words, in the order of their addresses. */
  public double decode(int[] words) throws IOException {
    int bits =
        words.length == 1
            ? words[0]
            : lowWordFirst ? words[1] << 16 | words[0] : words[0] << 16 | words[1];
    double raw =
        switch (type) {
          case INT16 -> (short) bits;
          case UINT16, INT32 -> bits;
          case UINT32 -> (double) Integer.toUnsignedLong(bits);
          case FLOAT32 -> Float.intBitsToFloat(bits);
        };
    if (!Double.isFinite(raw) || sentinels.contains(raw)) {
      throw new NotAvailableException(
          this + " holds " + Text.number(raw) + ", which means not available", null);
    }
    return raw * scale;
  }

  public int[] encode(double value) throws IOException {
    long counts = Math.round(value / scale);
    if (counts < type.min || counts > type.max) {
      throw new IOException(this + " cannot hold " + Text.number(value));
    }
    int bits = type == Type.FLOAT32 ? Float.floatToIntBits((float) (value / scale)) : (int) counts;
    int low = bits & 0xffff;
    int high = bits >>> 16;
    return type.words == 1
        ? new int[] {low}
        : lowWordFirst ? new int[] {low, high} : new int[] {high, low};
  }

  @Override
  public String toString() {
    return JsonBuilder.label(table) + " register " + address;
  }
}
