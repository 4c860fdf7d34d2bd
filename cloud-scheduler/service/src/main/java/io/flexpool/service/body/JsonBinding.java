package io.flexpool.service.body;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.type.LogicalType;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds JSON to records with Jackson. It converts nothing, and refuses in the words that MQTT
 * messages are refused in.
 */
public final class JsonBinding {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .withCoercionConfig(
              LogicalType.Textual,
              text ->
                  Stream.of(
                          CoercionInputShape.Integer,
                          CoercionInputShape.Float,
                          CoercionInputShape.Boolean)
                      .forEach(shape -> text.setCoercion(shape, CoercionAction.Fail)))
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .addModule(new ValueTypes())
          .build();

  private JsonBinding() {}

  /**
   * What a caller has sent. {@code unknown} hears of each field that the record does not have, by
   * its path.
   */
  static <T> T read(Class<T> type, ObjectNode json, BiConsumer<String, JsonNode> unknown) {
    check(MAPPER.constructType(type), json, unknown, "");
    try {
      return MAPPER.treeToValue(json, type);
    } catch (JsonProcessingException e) {
      throw refusal(e);
    }
  }

  /** What we wrote ourselves, which may have more fields. */
  public static <T> T readOwn(Class<T> type, String json) {
    try {
      return MAPPER.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A body within the limits of a message. */
  static ObjectNode parse(byte[] bytes) throws IOException {
    var unused = JsonSource.parse(bytes, Codec.MAX_BYTES);
    return (ObjectNode) MAPPER.readTree(bytes);
  }

  /** The fields of a record that have a value. */
  public static ObjectNode tree(Record value) {
    ObjectNode json = MAPPER.valueToTree(value);
    json.properties().removeIf(field -> field.getValue().isNull());
    return json;
  }

  /** A record from its {@link #tree}, in which some fields were changed. */
  public static <T extends Record> T changed(Class<T> type, ObjectNode json) {
    return read(type, json, (path, value) -> {});
  }

  static List<String> names(Class<?> type) {
    return Arrays.stream(type.getRecordComponents()).map(Fields::name).toList();
  }

  /** Looks at the names before anything is bound, so that a slip in one is named as such. */
  private static void check(
      JavaType type, JsonNode json, BiConsumer<String, JsonNode> unknown, String path) {
    if (type.isCollectionLikeType() && type.getContentType().isRecordType() && json.isArray()) {
      for (int i = 0; i < json.size(); i++) {
        int index = i;
        Checks.require(json.get(i).isObject(), last(path) + "[" + i + "] must be an object");
        BadInputException.locating(
            last(path) + "[" + i + "]",
            () ->
                checked(
                    type.getContentType(), json.get(index), unknown, path + "[" + index + "]."));
      }
    } else if (type.isRecordType() && json.isObject()) {
      if (path.isEmpty()) {
        checked(type, json, unknown, "");
      } else {
        BadInputException.locating(last(path), () -> checked(type, json, unknown, path + "."));
      }
    }
  }

  private static JsonNode checked(
      JavaType type, JsonNode json, BiConsumer<String, JsonNode> unknown, String prefix) {
    json.properties().removeIf(field -> field.getValue().isNull());
    List<String> known = names(type.getRawClass());
    NearMisses.refuse(
        json.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet()), known);
    json.properties().stream()
        .filter(field -> !known.contains(field.getKey()))
        .forEach(field -> unknown.accept(prefix + field.getKey(), field.getValue()));
    for (RecordComponent component : type.getRawClass().getRecordComponents()) {
      String name = Fields.name(component);
      if (json.has(name) || !Fields.isOptional(component)) {
        check(
            MAPPER.constructType(component.getGenericType()),
            Fields.needed(name, json.get(name)),
            unknown,
            prefix + name);
      }
    }
    return json;
  }

  private static String last(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private static BadInputException refusal(JsonProcessingException failure) {
    List<String> path = new ArrayList<>();
    for (JsonMappingException.Reference step :
        failure instanceof JsonMappingException mapping
            ? mapping.getPath()
            : List.<JsonMappingException.Reference>of()) {
      path.add(
          step.getFieldName() != null || path.isEmpty()
              ? String.valueOf(step.getFieldName())
              : path.remove(path.size() - 1) + "[" + step.getIndex() + "]");
    }
    BadInputException refusal;
    if (failure.getCause() instanceof BadInputException own) {
      refusal = own;
      // A value's own reader has named its field already.
      if (!(failure instanceof ValueInstantiationException) && !path.isEmpty()) {
        path.remove(path.size() - 1);
      }
    } else {
      refusal =
          new BadInputException(
              Fault.MALFORMED,
              (path.isEmpty() ? "the body" : path.remove(path.size() - 1))
                  + " must be "
                  + form(
                      failure instanceof MismatchedInputException mismatch
                          ? mismatch.getTargetType()
                          : null));
    }
    return path.isEmpty() ? refusal : refusal.in(String.join(": ", path));
  }

  private static String form(@Nullable Class<?> type) {
    if (type == String.class) {
      return "text";
    }
    if (type == boolean.class || type == Boolean.class) {
      return "true or false";
    }
    return type != null && Collection.class.isAssignableFrom(type)
        ? "an array of objects"
        : "an object";
  }
}
