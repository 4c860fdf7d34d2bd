package io.flexpool.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.flexpool.series.SlotValues;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds a JSON object, field by field. A missing number (NaN) is written as null. */
public final class JsonBuilder {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private interface Value {
    void write(JsonGenerator out) throws IOException;
  }

  private final Map<String, Value> fields = new LinkedHashMap<>();

  public JsonBuilder put(String name, String text) {
    return add(name, out -> out.writeString(text));
  }

  public JsonBuilder put(String name, boolean flag) {
    return add(name, out -> out.writeBoolean(flag));
  }

  public JsonBuilder put(String name, long number) {
    return add(name, out -> out.writeNumber(number));
  }

  public JsonBuilder put(String name, double number) {
    return add(name, out -> writeNumber(out, number));
  }

  public JsonBuilder put(String name, Instant time) {
    return put(name, time.toString());
  }

  public JsonBuilder put(String name, Enum<?> choice) {
    return put(name, label(choice));
  }

  public JsonBuilder put(String name, JsonBuilder object) {
    return add(name, object::write);
  }

  public JsonBuilder put(String name, SlotValues values) {
    return add(
        name,
        out -> {
          out.writeStartArray();
          for (int slot = 0; slot < values.size(); slot++) {
            writeNumber(out, values.get(slot));
          }
          out.writeEndArray();
        });
  }

  public <T> JsonBuilder put(String name, List<T> items, Function<T, JsonBuilder> writer) {
    return add(
        name,
        out -> {
          out.writeStartArray();
          for (T item : items) {
            writer.apply(item).write(out);
          }
          out.writeEndArray();
        });
  }

  /** Adds every field of another object. */
  public JsonBuilder putAll(JsonBuilder other) {
    fields.putAll(other.fields);
    return this;
  }

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Prints a line without holding it in memory. */
  public void print(PrintWriter to) {
    try (JsonGenerator out =
        FACTORY.createGenerator(to).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    to.println();
  }

  @Override
  public String toString() {
    return new String(toBytes(), UTF_8);
  }

  /** How an enum's constant is spelled in JSON. */
  public static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  void putParsed(String name, Object value) {
    add(name, out -> writeParsed(out, value));
  }

  private static void writeParsed(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof JsonObject object) {
      object.toBuilder().write(out);
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        writeParsed(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Double number && number == (double) number.longValue()) {
      out.writeNumber(number.longValue());
    } else {
      out.writeObject(value);
    }
  }

  private JsonBuilder add(String name, Value value) {
    fields.put(name, value);
    return this;
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeStartObject();
    for (Map.Entry<String, Value> field : fields.entrySet()) {
      out.writeFieldName(field.getKey());
      field.getValue().write(out);
    }
    out.writeEndObject();
  }

  private static void writeNumber(JsonGenerator out, double number) throws IOException {
    long thousandths = Math.round(1000 * number);
    if (Math.abs(number) < 1e6 && thousandths / 1000.0 == number) {
      writeThousandths(out, thousandths);
    } else if (Double.isFinite(number)) {
      out.writeNumber(number);
    } else {
      out.writeNull();
    }
  }

  /** Most numbers are whole watts, for which the search for the shortest digits can be spared. */
  private static void writeThousandths(JsonGenerator out, long thousandths) throws IOException {
    char[] text = new char[12];
    int first = text.length;
    long rest = Math.abs(thousandths);
    for (int digits = 0; digits < 4 || rest > 0; digits++, rest /= 10) {
      if (digits == 3) {
        text[--first] = '.';
      }
      text[--first] = (char) ('0' + rest % 10);
    }
    if (thousandths < 0) {
      text[--first] = '-';
    }
    int zeros = thousandths % 100 == 0 ? 2 : thousandths % 10 == 0 ? 1 : 0;
    out.writeNumber(text, first, text.length - zeros - first);
  }
}
