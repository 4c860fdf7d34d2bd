package io.flexpool.service.body;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.series.SlotValues;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Makes records of JSON objects, with the same checks and refusals as MQTT messages get. */
public final class Records {
  private Records() {}

  /** What a caller has sent. */
  public static <T> T read(Class<T> type, JsonObject json) {
    return read(type, json, true);
  }

  /** What we wrote ourselves, which may have more fields. */
  public static <T> T readOwn(Class<T> type, String json) {
    return read(type, JsonSource.parseOwn(json), false);
  }

  /** For a field that only some cases need. */
  public static <T> T needed(String name, @Nullable T value) {
    if (value == null) {
      throw new BadInputException(Fault.MALFORMED, name + " is missing");
    }
    return value;
  }

  static List<String> names(Class<?> type) {
    return Arrays.stream(type.getRecordComponents()).map(Records::name).toList();
  }

  static String name(RecordComponent component) {
    return component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
  }

  static boolean isOptional(RecordComponent component) {
    return component.getAnnotatedType().isAnnotationPresent(Nullable.class);
  }

  private static <T> T read(Class<T> type, JsonObject json, boolean strict) {
    if (strict) {
      NearMisses.refuse(json.names(), names(type));
    }
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      String name = name(components[i]);
      values[i] =
          !json.has(name) && isOptional(components[i])
              ? null
              : value(components[i], name, json, strict);
    }
    try {
      return type.getConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof BadInputException refusal
          ? refusal
          : new IllegalStateException(e);
    }
  }

  private static Object value(
      RecordComponent component, String name, JsonObject json, boolean strict) {
    Class<?> type = component.getType();
    if (type == String.class) {
      return json.text(name);
    }
    if (type == double.class || type == Double.class) {
      return json.number(name);
    }
    if (type == int.class || type == Integer.class) {
      return json.integer(name);
    }
    if (type == boolean.class || type == Boolean.class) {
      return json.flag(name);
    }
    if (type == BigDecimal.class) {
      return BigDecimal.valueOf(json.number(name));
    }
    if (type == Instant.class) {
      return json.instant(name);
    }
    if (type == SlotValues.class) {
      return json.values(name);
    }
    if (type == JsonObject.class) {
      return json.object(name);
    }
    if (type.isEnum()) {
      return choice(name, json.text(name), type.getEnumConstants());
    }
    if (type == List.class) {
      Class<?> item =
          (Class<?>) ((ParameterizedType) component.getGenericType()).getActualTypeArguments()[0];
      return json.list(name, each -> read(item, each, strict));
    }
    JsonObject inner = json.object(name);
    return BadInputException.locating(name, () -> read(type, inner, strict));
  }

  /** One of an enum's constants, by its lower-case name. */
  public static <E> E choice(String name, String text, E[] choices) {
    List<String> labels =
        Arrays.stream(choices).map(each -> JsonBuilder.label((Enum<?>) each)).toList();
    Checks.require(
        labels.contains(text), name + " must be one of " + labels + ", not " + Text.quote(text));
    return choices[labels.indexOf(text)];
  }
}
