package io.flexpool.json;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** A parsed object. Each getter refuses an absent or ill-typed field by name. */
public final class JsonObject {
  /** The largest whole number that every JSON reader holds exactly. */
  private static final long MAX_WHOLE = (1L << 53) - 1;

  private final Map<String, Object> fields;

  /** Takes fields as {@link JsonSource#readField} fills them. */
  public JsonObject(Map<String, Object> fields) {
    this.fields = fields;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(fields.keySet());
  }

  public boolean has(String name) {
    return fields.containsKey(name);
  }

  public String text(String name) {
    return get(name, String.class, "text");
  }

  public boolean flag(String name) {
    return get(name, Boolean.class, "true or false");
  }

  public double number(String name) {
    return finite(name, get(name, Double.class, "a number"));
  }

  public double numberOr(String name, double fallback) {
    return has(name) ? number(name) : fallback;
  }

  public long whole(String name) {
    double value = Checks.within(name, number(name), (double) -MAX_WHOLE, (double) MAX_WHOLE);
    Checks.require(value == Math.rint(value), name + " must be a whole number, not " + value);
    return (long) value;
  }

  public int integer(String name) {
    return (int) Checks.within(name, (double) whole(name), Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  public Instant instant(String name) {
    return Times.instant(name, text(name));
  }

  /** An array of numbers, where null stands for a missing one. */
  public SlotValues values(String name) {
    List<?> items = get(name, List.class, "an array of numbers");
    double[] values = new double[items.size()];
    for (int i = 0; i < values.length; i++) {
      if (items instanceof Numbers numbers && Double.isFinite(numbers.number(i))) {
        values[i] = numbers.number(i);
      } else if (items.get(i) instanceof Double number) {
        values[i] = Double.isFinite(number) ? number : finite(name + "[" + i + "]", number);
      } else if (items.get(i) == null) {
        values[i] = Double.NaN;
      } else {
        throw wrongType(name + "[" + i + "]", "a number");
      }
    }
    return SlotValues.of(values);
  }

  /** An array of texts. A number among them is read as its digits. */
  public List<String> texts(String name) {
    List<String> texts = new ArrayList<>();
    List<?> items = get(name, List.class, "an array of texts");
    for (Object item : items) {
      if (item instanceof Double number) {
        texts.add(Text.number(number));
      } else if (item instanceof String text) {
        texts.add(text);
      } else {
        throw wrongType(name + "[" + texts.size() + "]", "text");
      }
    }
    return texts;
  }

  public JsonObject object(String name) {
    return get(name, JsonObject.class, "an object");
  }

  /** An array of objects, each turned into a value. A refusal names the entry. */
  public <T> List<T> list(String name, Function<JsonObject, T> reader) {
    List<?> items = get(name, List.class, "an array of objects");
    List<T> values = new ArrayList<>();
    for (Object item : items) {
      String place = name + "[" + values.size() + "]";
      if (!(item instanceof JsonObject object)) {
        throw wrongType(place, "an object");
      }
      values.add(BadInputException.locating(place, () -> reader.apply(object)));
    }
    return values;
  }

  /** A copy, to add to. Whole numbers stay whole. */
  public JsonBuilder toBuilder() {
    JsonBuilder copy = new JsonBuilder();
    fields.forEach(copy::putParsed);
    return copy;
  }

  /** One of an enum's constants, by its lower-case name. */
  public <E extends Enum<E>> E choice(String name, E[] choices) {
    String text = text(name);
    List<String> labels = Arrays.stream(choices).map(JsonBuilder::label).toList();
    Checks.require(
        labels.contains(text), name + " must be one of " + labels + ", not " + Text.quote(text));
    return choices[labels.indexOf(text)];
  }

  private <T> T get(String name, Class<T> type, String form) {
    Object value = fields.get(name);
    if (value == null) {
      throw new BadInputException(Fault.MALFORMED, name + " is missing");
    }
    if (!type.isInstance(value)) {
      throw wrongType(name, form);
    }
    return type.cast(value);
  }

  private static double finite(String name, double value) {
    return Checks.within(name, value, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  private static BadInputException wrongType(String name, String form) {
    return new BadInputException(Fault.MALFORMED, name + " must be " + form);
  }
}
