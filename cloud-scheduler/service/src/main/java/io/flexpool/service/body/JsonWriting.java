package io.flexpool.service.body;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.quarkus.jackson.ObjectMapperCustomizer;
import jakarta.inject.Singleton;
import java.io.IOException;

/** Writes answers as messages are written: a missing number is null, and a choice is lower case. */
@Singleton
class JsonWriting implements ObjectMapperCustomizer {
  private interface Writer<T> {
    void write(T value, JsonGenerator out) throws IOException;
  }

  @Override
  public void customize(ObjectMapper mapper) {
    SimpleModule module = new SimpleModule();
    add(module, Double.class, JsonWriting::number);
    add(module, double.class, JsonWriting::number);
    add(
        module,
        JsonObject.class,
        (object, out) -> out.writeRawValue(object.toBuilder().toString()));
    add(
        module,
        SlotValues.class,
        (values, out) -> {
          out.writeStartArray();
          for (int slot = 0; slot < values.size(); slot++) {
            number(values.get(slot), out);
          }
          out.writeEndArray();
        });
    mapper.registerModule(module).configure(EnumFeature.WRITE_ENUMS_TO_LOWERCASE, true);
  }

  private static void number(double value, JsonGenerator out) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumber(value);
    } else {
      out.writeNull();
    }
  }

  private static <T> void add(SimpleModule module, Class<T> type, Writer<T> writer) {
    module.addSerializer(
        type,
        new JsonSerializer<T>() {
          @Override
          public void serialize(T value, JsonGenerator out, SerializerProvider unused)
              throws IOException {
            writer.write(value, out);
          }
        });
  }
}
