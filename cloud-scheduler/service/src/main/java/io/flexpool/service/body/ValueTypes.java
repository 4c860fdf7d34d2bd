package io.flexpool.service.body;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.series.SlotValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.function.BiFunction;

/**
 * Has Jackson read and write single values as messages have them: a missing number is null, and a
 * choice is lower case.
 */
final class ValueTypes extends SimpleModule {
  private static final long serialVersionUID = 1L;

  private interface Writer<T> {
    void write(T value, JsonGenerator out) throws IOException;
  }

  ValueTypes() {
    writes(Double.class, ValueTypes::number);
    writes(double.class, ValueTypes::number);
    writes(JsonObject.class, (object, out) -> out.writeRawValue(object.toBuilder().toString()));
    writes(
        SlotValues.class,
        (values, out) -> {
          out.writeStartArray();
          for (int slot = 0; slot < values.size(); slot++) {
            number(values.get(slot), out);
          }
          out.writeEndArray();
        });

    addDeserializer(Double.class, reader(JsonObject::number));
    addDeserializer(double.class, reader(JsonObject::number));
    addDeserializer(Integer.class, reader(JsonObject::integer));
    addDeserializer(int.class, reader(JsonObject::integer));
    addDeserializer(
        BigDecimal.class, reader((json, name) -> BigDecimal.valueOf(json.number(name))));
    addDeserializer(Instant.class, reader(JsonObject::instant));
    addDeserializer(SlotValues.class, reader(JsonObject::values));
    addDeserializer(JsonObject.class, reader(JsonObject::object));
    setDeserializerModifier(
        new BeanDeserializerModifier() {
          private static final long serialVersionUID = 1L;

          @Override
          public JsonDeserializer<?> modifyEnumDeserializer(
              DeserializationConfig config,
              JavaType type,
              BeanDescription description,
              JsonDeserializer<?> usual) {
            return reader(
                (json, name) ->
                    Fields.choice(name, json.text(name), type.getRawClass().getEnumConstants()));
          }
        });
  }

  private static void number(double value, JsonGenerator out) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumber(value);
    } else {
      out.writeNull();
    }
  }

  private <T> void writes(Class<T> type, Writer<T> writer) {
    addSerializer(type, serializer(writer));
  }

  private static <T> JsonSerializer<T> serializer(Writer<T> writer) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator out, SerializerProvider unused)
          throws IOException {
        writer.write(value, out);
      }
    };
  }

  /**
   * Reads a field's value as the one field of an object, which then has the checks of every
   * message.
   */
  private static <T> JsonDeserializer<T> reader(BiFunction<JsonObject, String, T> field) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser parser, DeserializationContext unused) throws IOException {
        String name = parser.currentName();
        return field.apply(JsonSource.readAs(name, parser), name);
      }
    };
  }
}
